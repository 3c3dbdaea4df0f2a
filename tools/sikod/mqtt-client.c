// SPDX-License-Identifier: GPL-2.0-only
/*
 * Publishing to an MQTT broker. sikod never sends DISCONNECT, so however sikod ends, the broker
 * publishes its last will: the status "offline".
 */

#include <errno.h>
#include <math.h>
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../common/clock.h"
#include "formats.h"
#include "log.h"
#include "servers.h"
#include "threads.h"

#define KEEP_ALIVE_SECONDS	5
#define RETRY_INTERVAL		SECOND
/* Positions are not retained, so they are repeated for new subscribers, even at rest. */
#define REPEAT_INTERVAL		SECOND
#define ONLINE			"online"
#define OFFLINE			"offline"

static const struct config *config;
static struct mosquitto *client;
static struct log_subject broker_log;
static struct pool topics = TEXT_POOL;
static const char *status_topic, *recipe_topic, *axis_topics[MOST_SLOTS];
static bool is_connected;
/* Why the broker or TLS has refused this attempt to connect, or empty */
static char refusal[LOG_SIZE];

/* What was published last, and when */
static struct entry sent_entries[MOST_SLOTS];
static struct recipe_state sent_recipe;
static s64 entry_sent_at[MOST_SLOTS], recipe_sent_at;

/*
 * Return the topic for @label. A byte is written as %XX if it would end the topic's level, be a
 * wildcard, or be refused by the broker. So is % itself.
 */
static const char *axis_topic(const char *label)
{
	bool is_valid = !mosquitto_validate_utf8(label, strlen(label));
	const char *topic = pool_format(&topics, "%s/axis/", config->mqtt.prefix);
	char *level = pool_alloc(&topics, strlen(label) + 1, strlen("%XX")), *end = level;

	for (const u8 *at = (const u8 *)label; *at; at++) {
		bool is_plain = *at < 0x80 ? *at >= ' ' && !strchr("/+#%\x7f", *at) : is_valid;

		end += sprintf(end, is_plain ? "%c" : "%%%02X", *at);
	}

	return pool_format(&topics, "%s%s", topic, level);
}

/* An @index of -1 stands for the recipe. */
static void publish(const char *topic, const struct snapshot *snapshot, int index)
{
	char *text;
	size_t len;
	FILE *out = open_memstream(&text, &len);

	if (!out)
		out_of_memory();
	if (index < 0)
		json_print_recipe(out, snapshot);
	else
		json_print_axis(out, snapshot, index);
	if (fclose(out))
		out_of_memory();

	mosquitto_publish(client, NULL, topic, len, text, 0, false);
	free(text);
}

static bool has_news(const struct entry *sent, const struct entry *now)
{
	const struct sample *a = &sent->sample, *b = &now->sample;

	return fault_code(a->fault) != fault_code(b->fault) || a->warns != b->warns ||
	       a->is_past_a_limit != b->is_past_a_limit || a->is_in_position != b->is_in_position ||
	       fabs(a->position - b->position) > now->slot->dead_band + b->scale.step / 1000;
}

static void publish_news(void)
{
	const struct recipe_state *recipe;
	struct snapshot snapshot;
	bool is_new_recipe;

	state_take(&snapshot);
	recipe = &snapshot.recipe;
	is_new_recipe = recipe->number != sent_recipe.number ||
			strcmp(recipe->name, sent_recipe.name);

	for (int i = 0; i < snapshot.slot_count; i++) {
		if (!axis_topics[i] || (snapshot.time - entry_sent_at[i] < REPEAT_INTERVAL &&
					!is_new_recipe &&
					!has_news(&sent_entries[i], &snapshot.entries[i])))
			continue;
		publish(axis_topics[i], &snapshot, i);
		sent_entries[i] = snapshot.entries[i];
		entry_sent_at[i] = snapshot.time;
	}

	if (is_new_recipe || recipe->reached != sent_recipe.reached ||
	    snapshot.time - recipe_sent_at >= REPEAT_INTERVAL) {
		publish(recipe_topic, &snapshot, -1);
		sent_recipe = *recipe;
		recipe_sent_at = snapshot.time;
	}
}

static void on_connect(struct mosquitto *unused, void *data, int code)
{
	is_connected = !code;
	if (code) {
		snprintf(refusal, sizeof(refusal), "%s", mosquitto_connack_string(code));
		return;
	}

	log_news(&broker_log, "MQTT: connected to %s", config->mqtt.at.address);
	mosquitto_publish(client, NULL, status_topic, strlen(ONLINE), ONLINE, 0, true);
}

/* libmosquitto says what is wrong with a certificate only in its log, so keep the first error. */
static void on_log(struct mosquitto *unused, void *data, int level, const char *text)
{
	if (level == MOSQ_LOG_ERR && !*refusal)
		snprintf(refusal, sizeof(refusal), "%s", text);
}

/* Return the error that ends the connection. */
static int stay_connected(void)
{
	s64 next = now_ns(), deadline = next + KEEP_ALIVE_SECONDS * SECOND;
	int ret = 0;

	while (!ret) {
		if (!is_connected && now_ns() > deadline) {
			errno = ETIMEDOUT;
			return MOSQ_ERR_ERRNO;
		}
		if (now_ns() >= next) {
			/* Positions must not pile up, and grow old, behind a slow broker. */
			if (is_connected && !mosquitto_want_write(client))
				publish_news();
			next = now_ns() + SECOND / config->mqtt.rate;
		}
		ret = mosquitto_loop(client, fmin(fmax(0, next - now_ns()), SECOND) / MS + 1, 1);
	}

	return ret;
}

static void *run(void *unused)
{
	const struct endpoint *broker = &config->mqtt.at;

	for (;; sleep_ns(RETRY_INTERVAL)) {
		int ret;

		is_connected = false;
		*refusal = 0;
		ret = mosquitto_connect(client, broker->address, broker->port, KEEP_ALIVE_SECONDS);
		ret = ret ?: stay_connected();
		log_news(&broker_log, "MQTT: %s, port %d: %s", broker->address, broker->port,
			 *refusal ? refusal : mosquitto_strerror(ret));
	}

	return NULL;
}

static void check(int error, const char *what)
{
	if (!error)
		return;

	log_line("MQTT: %s: %s", what, mosquitto_strerror(error));
	_exit(EXIT_USAGE);
}

void mqtt_client_start(const struct config *given)
{
	config = given;
	status_topic = pool_format(&topics, "%s/status", config->mqtt.prefix);
	recipe_topic = pool_format(&topics, "%s/recipe", config->mqtt.prefix);
	for (int i = 0; i < config->slot_count; i++) {
		if (config->slots[i].axis)
			axis_topics[i] = axis_topic(config->slots[i].axis);
	}

	/*
	 * The client's ID is fixed. The broker therefore ends an old connection of ours, with its
	 * "offline", before the new connection publishes "online".
	 */
	mosquitto_lib_init();
	client = mosquitto_new(pool_format(&topics, "sikod-%s", config->mqtt.prefix), true, NULL);
	check(client ? 0 : MOSQ_ERR_ERRNO, "prefix");
	mosquitto_connect_callback_set(client, on_connect);
	mosquitto_log_callback_set(client, on_log);
	check(mosquitto_will_set(client, status_topic, strlen(OFFLINE), OFFLINE, 1, true),
	      "prefix");
	check(mosquitto_username_pw_set(client, config->mqtt.user, config->mqtt.password), "user");
	if (config->mqtt.ca_file)
		check(mosquitto_tls_set(client, config->mqtt.ca_file, NULL, NULL, NULL, NULL),
		      "ca-file");

	if (!spawn(run, NULL))
		out_of_memory();
}
