// SPDX-License-Identifier: GPL-2.0-only
/*
 * The HTTP server, for the operator's page, JSON and metrics. Each client has its own thread,
 * because loading a recipe may take a while.
 */

#include <errno.h>
#include <microhttpd.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "../lib/text/quote.h"
#include "clients.h"
#include "formats.h"
#include "page.h"
#include "recipe.h"
#include "servers.h"

/* libmicrohttpd refuses a request whose header does not fit this. */
#define CONNECTION_MEMORY	(16 * 1024)
#define IDLE_SECONDS		30

#define PLAIN_TEXT	"text/plain; charset=utf-8"
#define JSON		"application/json"
#define BEARER		"Bearer "
#define CONTENT_POLICY	"default-src 'self'; img-src data:; frame-ancestors 'none'"

/**
 * struct exchange - one request and its answer
 * @connection: the connection in libmicrohttpd
 * @body: the request's body, which is at most a recipe's name
 * @body_len: its length
 * @out: the answer's body
 * @type: the answer's media type
 */
struct exchange {
	struct MHD_Connection *connection;
	char body[NAME_SIZE];
	size_t body_len;
	FILE *out;
	const char *type;
};

static struct clients clients = { PTHREAD_MUTEX_INITIALIZER };
static const char *recipe_token;

static const char *header(const struct exchange *exchange, const char *name)
{
	return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

/* This and the handlers below return the HTTP status. */
static int refuse(struct exchange *exchange, int status, const char *why)
{
	exchange->type = PLAIN_TEXT;
	fprintf(exchange->out, "%s\n", why);

	return status;
}

static int get_axes(struct exchange *exchange)
{
	struct snapshot snapshot;

	state_take(&snapshot);
	json_print_all(exchange->out, &snapshot, recipe_token);

	return MHD_HTTP_OK;
}

static int get_metrics(struct exchange *exchange)
{
	struct snapshot snapshot;

	state_take(&snapshot);
	metrics_print(exchange->out, &snapshot);
	exchange->type = "text/plain; version=0.0.4; charset=utf-8";

	return MHD_HTTP_OK;
}

static int refuse_for(struct exchange *exchange, int error, const char *message)
{
	return refuse(exchange, error == -EBUSY ? MHD_HTTP_SERVICE_UNAVAILABLE :
				error == -ENXIO ? MHD_HTTP_NOT_FOUND : MHD_HTTP_CONFLICT, message);
}

static void print_name(int number, const char *name, void *out)
{
	SCOPED_POOL pool = TEXT_POOL;

	fprintf(out, "%s%s", number == 1 ? "[" : ", ", quote_json(&pool, name));
}

static int get_recipes(struct exchange *exchange)
{
	char message[LOG_SIZE];
	int ret = recipe_list(print_name, exchange->out, message);

	if (ret)
		return refuse_for(exchange, ret, message);
	fputs(ftell(exchange->out) ? "]\n" : "[]\n", exchange->out);

	return MHD_HTTP_OK;
}

static int post_recipe(struct exchange *exchange)
{
	char message[LOG_SIZE];
	int ret = recipe_choose(exchange->body, 0, message);

	return ret ? refuse_for(exchange, ret, message) : get_axes(exchange);
}

static const struct route {
	const char *method, *path;
	int (*handle)(struct exchange *exchange);
	bool needs_token;
} routes[] = {
	{ "GET", "/api/axes", get_axes },
	{ "GET", "/metrics", get_metrics },
	{ "GET", "/api/recipes", get_recipes, true },
	{ "POST", "/api/recipe", post_recipe, true },
};

/*
 * Return whether another site's page has made the request. A browser then names that site in the
 * header Origin. The scheme is not compared, because a proxy in front of sikod may add TLS.
 */
static bool is_from_another_origin(const struct exchange *exchange)
{
	const char *origin = header(exchange, MHD_HTTP_HEADER_ORIGIN);
	const char *host = header(exchange, MHD_HTTP_HEADER_HOST);

	if (!origin)
		return false;
	origin = strstr(origin, "://");

	return !origin || !host || strcasecmp(origin + strlen("://"), host);
}

/* The comparison takes the same time wherever the tokens differ, so timing gives nothing away. */
static bool has_token(const struct exchange *exchange)
{
	const char *given = header(exchange, MHD_HTTP_HEADER_AUTHORIZATION) ?: "";
	volatile char difference = 0;

	if (strncasecmp(given, BEARER, strlen(BEARER)) ||
	    strlen(given) != strlen(BEARER) + strlen(recipe_token))
		return false;
	for (size_t i = 0; recipe_token[i]; i++)
		difference |= recipe_token[i] ^ given[strlen(BEARER) + i];

	return !difference;
}

static int follow_route(struct exchange *exchange, const struct route *route, const char *method)
{
	if (strcmp(method, route->method))
		return refuse(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "wrong method for this path");
	if (route->needs_token && !recipe_token)
		return refuse(exchange, MHD_HTTP_FORBIDDEN,
			      "choosing a recipe is off; sikod.conf has no recipe-token");
	if (route->needs_token && !has_token(exchange))
		return refuse(exchange, MHD_HTTP_UNAUTHORIZED, "the token is missing or wrong");

	return route->handle(exchange);
}

static int answer(struct exchange *exchange, const char *method, const char *path)
{
	const struct page_file *file = page_file_at(path);

	if (exchange->body_len >= sizeof(exchange->body))
		return refuse(exchange, MHD_HTTP_CONTENT_TOO_LARGE, "a body may have 255 bytes");
	if (is_from_another_origin(exchange))
		return refuse(exchange, MHD_HTTP_FORBIDDEN, "this request is from another origin");

	/* Answer HEAD like GET. libmicrohttpd leaves the body out. */
	if (!strcmp(method, "HEAD"))
		method = "GET";
	for (size_t i = 0; i < ARRAY_SIZE(routes); i++) {
		if (!strcmp(path, routes[i].path))
			return follow_route(exchange, &routes[i], method);
	}
	if (!file || strcmp(method, "GET"))
		return refuse(exchange, MHD_HTTP_NOT_FOUND, "there is no such page");

	exchange->type = file->type;
	fputs(file->text, exchange->out);

	return MHD_HTTP_OK;
}

static int socket_of(struct MHD_Connection *connection)
{
	return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

static enum MHD_Result respond(struct exchange *exchange, const char *method, const char *path)
{
	struct MHD_Response *response;
	enum MHD_Result result;
	char *text;
	size_t len;
	int status;

	clients_note_request(&clients, socket_of(exchange->connection));
	exchange->out = open_memstream(&text, &len);
	if (!exchange->out)
		out_of_memory();
	status = answer(exchange, method, path);
	if (fclose(exchange->out))
		out_of_memory();

	response = MHD_create_response_from_buffer(len, text, MHD_RESPMEM_MUST_FREE);
	if (!response)
		out_of_memory();
	MHD_add_response_header(response, "Content-Type", exchange->type);
	MHD_add_response_header(response, "Cache-Control", "no-store");
	MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
	MHD_add_response_header(response, "Content-Security-Policy", CONTENT_POLICY);
	if (status == MHD_HTTP_UNAUTHORIZED)
		MHD_add_response_header(response, "WWW-Authenticate", "Bearer");
	result = MHD_queue_response(exchange->connection, status, response);
	MHD_destroy_response(response);

	return result;
}

/* If Content-Length is too large, refuse the request without reading its body. */
static enum MHD_Result begin_exchange(struct MHD_Connection *connection, const char *method,
				      const char *path, void **data)
{
	struct exchange *exchange = malloc(sizeof(*exchange));

	if (!exchange)
		out_of_memory();
	*exchange = (struct exchange){ connection, .type = JSON };
	*data = exchange;

	if (strtoull(header(exchange, MHD_HTTP_HEADER_CONTENT_LENGTH) ?: "", NULL, 10) <
	    sizeof(exchange->body))
		return MHD_YES;
	exchange->body_len = sizeof(exchange->body);

	return respond(exchange, method, path);
}

/* libmicrohttpd calls this after the header, for each piece of the body, and at the end. */
static enum MHD_Result on_request(void *unused, struct MHD_Connection *connection, const char *path,
				  const char *method, const char *version, const char *piece,
				  size_t *piece_len, void **data)
{
	struct exchange *exchange = *data;

	if (!exchange)
		return begin_exchange(connection, method, path, data);
	if (!*piece_len)
		return respond(exchange, method, path);
	if (exchange->body_len + *piece_len >= sizeof(exchange->body))
		return MHD_NO;

	memcpy(exchange->body + exchange->body_len, piece, *piece_len);
	exchange->body_len += *piece_len;
	*piece_len = 0;

	return MHD_YES;
}

static void on_request_end(void *unused, struct MHD_Connection *connection, void **data,
			   enum MHD_RequestTerminationCode why)
{
	free(*data);
	*data = NULL;
}

static void on_connection(void *unused, struct MHD_Connection *connection, void **data,
			  enum MHD_ConnectionNotificationCode what)
{
	if (what == MHD_CONNECTION_NOTIFY_STARTED)
		clients_add(&clients, socket_of(connection));
	else
		clients_remove(&clients, socket_of(connection));
}

void http_server_start(const struct config *config)
{
	unsigned int flags = MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD |
			     MHD_USE_ITC;

	recipe_token = config->http.recipe_token;
	/* The higher limit leaves room for dropped clients whose threads have not ended yet. */
	if (MHD_start_daemon(flags, 0, NULL, NULL, on_request, NULL,
			     MHD_OPTION_LISTEN_SOCKET, listen_at(&config->http.at, "HTTP"),
			     MHD_OPTION_CONNECTION_LIMIT, 2 * MOST_CLIENTS,
			     MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS,
			     MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
			     MHD_OPTION_THREAD_STACK_SIZE, (size_t)THREAD_STACK,
			     MHD_OPTION_NOTIFY_CONNECTION, on_connection, NULL,
			     MHD_OPTION_NOTIFY_COMPLETED, on_request_end, NULL, MHD_OPTION_END))
		return;

	log_line("HTTP: the server does not start");
	_exit(EXIT_FAILED);
}
