// SPDX-License-Identifier: GPL-2.0-only
/*
 * No program may see an axis half-way through a change.
 *
 * Each round runs a few random sikoctl commands at once, and kills some of them. The axes stand
 * still meanwhile, so the valid positions and limits are known beforehand: the values from before
 * the round, and the values that its commands ask for. Observer processes check single readings, a
 * stream and the settings file against those values.
 *
 * SEED picks the commands, and SOAK says how many there are. Lengths are in micrometres.
 */

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "../lib/library.h"
#include "../lib/soak.h"

#define SETTINGS	"/etc/sikoctl/settings.conf"
#define LOG		"/tmp/interleavings.log"
#define MM		1000
#define MOST_AT_ONCE	4

/* Every scale holds a multiple of 127 mm exactly. All positions are below all limits. */
#define STROKE		(508 * MM)
#define TOP_SPEED	(127000 * MM)
/* The encoder's uncalibrated position is so large that a half-made change would pass a limit. */
#define ENCODER_OWN	(3000 * MM)
#define ENCODER_STEP	10

static const char * const scales[] = { "0.01mm", "0.1mm", "1mm", "0.01in" };
static const char * const directions[] = { "up", "down" };
static const s64 limits[] = { 762 * MM, 1016 * MM, 1270 * MM };
static const s64 places[] = { 40 * MM, 75 * MM, -130 * MM };

#define ANY(array)	((array)[random() % ARRAY_SIZE(array)])

struct values {
	s64 each[4 * MOST_AT_ONCE];
	int count;
};

/* What an axis may show or store in this round. The first value is from before the round. */
struct meaning {
	struct values positions, limits;
};

static struct axis {
	const char *label, *set_up, *model;
	int address;
	/* The travel for one count of the emulator */
	int step;
	bool rescales;

	struct siko_axis *handle;
	s64 travel;
	struct meaning live, stored;
	bool gets_calibrated;
} axes[] = {
	{ "saw-fence", "rescalable", "msa510-1", 7, 10, true },
	{ "stop", "rescalable", "msa510-1", 8, 10, true },
	{ "lift", "rescalable", "msa111c", 9, 1 },
	{ "table", "msa510-ssi", "msa510-1-ssi", 0, ENCODER_STEP },
};

#define for_each_axis(a)	for (struct axis *(a) = axes; (a) < axes + ARRAY_SIZE(axes); (a)++)

struct command {
	char line[128];
	struct axis *axis;
	/* The limit that the command asks for, or 0 */
	s64 limit;
	s64 start_after;
	/*
	 * When to kill the command, or 0 to let it run. The time counts from the command's start
	 * or, with waits_for_fault, from a change of its axis's fault.
	 */
	s64 kill_after;
	bool waits_for_fault;
	int status;
};

/* Shared by all processes */
static struct {
	struct command commands[MOST_AT_ONCE];
	int count, number;
	atomic_bool is_over;
	atomic_llong positions, faults, files;
} *this_round;

static struct siko_context *context;

/* Checks */

static void __noreturn fail_round(const char *message)
{
	printf("# round %d:\n", this_round->number);
	CHECK_EQ(system("sed 's/^/#   /' " LOG), 0);
	FAIL("%s", message);
}

static bool is_among(const struct values *values, s64 value)
{
	for (int i = 0; i < values->count; i++) {
		if (values->each[i] == value)
			return true;
	}

	return false;
}

static void allow(struct values *values, s64 value)
{
	if (!is_among(values, value))
		values->each[values->count++] = value;
}

static void allow_all(struct values *values, const struct values *others)
{
	for (int i = 0; i < others->count; i++)
		allow(values, others->each[i]);
}

static struct values only(s64 value)
{
	return (struct values){ { value }, 1 };
}

static s64 check(const struct axis *axis, const char *what, s64 value, struct values allowed)
{
	if (!is_among(&allowed, value))
		fail_round(text("%s: its %s is %lld um; the first of %d right values is %lld",
				axis->label, what, value, allowed.count, allowed.each[0]));

	return value;
}

static void check_reading(const struct axis *axis, const struct siko_reading *reading)
{
	if (siko_reading_fault(reading)) {
		this_round->faults++;
	} else {
		check(axis, "position", micro(reading), axis->live.positions);
		this_round->positions++;
	}
}

static const char *file_of(const struct axis *axis, const char *folder, const char *name)
{
	CHECK(select_device(axis->set_up));

	return text("%s/%sin_distance%d_%s", device_path(), folder, axis->address, name);
}

static s64 length_of(const char *counts, const char *scale)
{
	return llround(atoll(counts) * atof(scale) * 1000000);
}

static s64 live_length(const struct axis *axis, const char *folder, const char *name)
{
	const char *scale = get(file_of(axis, "", "scale"));

	return length_of(get(file_of(axis, folder, name)), scale);
}

/* Return the text of @file, starting at the value of the axis's setting @name. */
static const char *entry(const char *file, const struct axis *axis, const char *name)
{
	const char *section = strstr(file, text("\n[%s]\n", axis->label));
	const char *found = section ? strstr(section, text("\n%s = ", name)) : NULL;
	const char *next = section ? strstr(section + 1, "\n[") : NULL;

	if (!found || (next && found > next))
		fail_round(text("%s: the settings file has no %s", axis->label, name));

	return strchr(found, '=') + 2;
}

/* With @is_final, what the file holds becomes the only right value. */
static void check_file(bool is_final)
{
	const char *file = get(SETTINGS);

	if (strlen(file) < 4 || strcmp(file + strlen(file) - 4, "\nend"))
		fail_round("the settings file is not whole");

	for_each_axis(axis) {
		const char *scale = entry(file, axis, "scale");
		s64 limit = length_of(entry(file, axis, "rising_limit"), scale), position = 0;

		check(axis, "stored limit", limit, axis->stored.limits);
		check(axis, "stored speed_limit",
		      length_of(entry(file, axis, "speed_limit"), scale), only(TOP_SPEED));
		if (!axis->address) {
			bool up = *entry(file, axis, "count_direction") == 'u';

			position = (up ? ENCODER_OWN : -ENCODER_OWN) +
				   length_of(entry(file, axis, "calibbias"), scale);
			check(axis, "stored position", position, axis->stored.positions);
		}
		if (is_final)
			axis->stored = (struct meaning){ only(position), only(limit) };
	}
	this_round->files++;
}

/* A limit that was set with success has replaced the one from before the round. */
static void check_limit_was_set(const struct axis *axis, s64 limit)
{
	struct values asked = { };
	bool was_set = false;

	for (int i = 0; i < this_round->count; i++) {
		const struct command *command = &this_round->commands[i];

		if (!command->axis) {
			allow_all(&asked, &axis->live.limits);
		} else if (command->axis == axis && command->limit) {
			allow(&asked, command->limit);
			was_set |= !command->status;
		}
	}
	if (was_set)
		check(axis, "newly set limit", limit, asked);
}

static s64 check_limits(const struct axis *axis)
{
	if (number(file_of(axis, "", "limit_count")))
		fail_round(text("%s: it has sent a false limit event", axis->label));
	if (!number(file_of(axis, "events/", "thresh_rising_en")))
		fail_round(text("%s: its limit is off", axis->label));
	check(axis, "speed_limit", live_length(axis, "", "speed_limit"), only(TOP_SPEED));

	return check(axis, "limit", live_length(axis, "events/", "thresh_rising_value"),
		     axis->live.limits);
}

/* Observers */

/* The guest has one CPU. Only a real-time observer gets to run between two writes of a command. */
static void preempt_commands(void)
{
	CHECK(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
}

static void observe_readings(void)
{
	const struct siko_reading *reading;

	preempt_commands();
	while (!this_round->is_over) {
		struct axis *axis = &ANY(axes);

		siko_read(axis->handle, &reading);
		check_reading(axis, reading);
		sleep_ns(random() % (4 * MS));
	}
}

static void observe_file(void)
{
	preempt_commands();
	while (!this_round->is_over) {
		check_file(false);
		sleep_ns(random() % (100 * MS));
	}
}

/* A stream on the bus refuses every new scale, so most rounds stream only the encoder. */
static void observe_stream(void)
{
	struct axis *axis = random() % 4 ? &axes[ARRAY_SIZE(axes) - 1] : &ANY(axes);
	SCOPED_STREAM *stream = open_stream(context, axis->label, axis->address ? 0 : 100);

	while (!this_round->is_over)
		check_reading(axis, next_reading(stream));
}

static void (* const observers[])(void) = { observe_readings, observe_stream, observe_file };

/* Commands */

static void __printf(2, 3) spell(struct command *command, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(command->line, sizeof(command->line), format, args);
	va_end(args);
}

static void allow_reversal(struct axis *axis)
{
	allow(&axis->live.positions, -axis->live.positions.each[0]);
}

/* Restore a file for one axis, with a direction, a limit, and a scale or a bias. */
static void choose_restore(struct command *command)
{
	const char *path = text("/tmp/%d.conf", (int)(command - this_round->commands));
	struct axis *axis = command->axis;
	int down = random() % 2;
	FILE *file;

	spell(command, "restore %s", path);
	command->limit = ANY(limits);
	file = fopen(path, "w");
	fprintf(file, "sikoctl-settings 2\n[%s]\nmodel = %s\n", axis->label, axis->model);
	if (axis->rescales)
		fprintf(file, "scale = %s\n", ANY(scales));
	fprintf(file, "count_direction = %s\nrising_limit = %lld um\n", directions[down],
		command->limit);
	if (axis->address) {
		allow_reversal(axis);
	} else {
		s64 place = ANY(places);

		fprintf(file, "calibbias = %lld um\n", place + (down ? ENCODER_OWN : -ENCODER_OWN));
		allow(&axis->live.positions, place);
	}
	fprintf(file, "end\n");
	CHECK(!fclose(file));
}

static void choose_restore_of_all(struct command *command)
{
	spell(command, "restore");
	command->axis = NULL;
	for_each_axis(axis) {
		allow(&axis->live.limits, axis->stored.limits.each[0]);
		if (axis->address)
			allow_reversal(axis);
		else
			allow(&axis->live.positions, axis->stored.positions.each[0]);
	}
}

/* An MSA510/1 keeps its calibration value in counts, so only 0 means the same at every scale. */
static void choose_calibrate(struct command *command, const char *save)
{
	struct axis *axis = command->axis;
	s64 place = axis->rescales ? 0 : ANY(places);

	spell(command, "calibrate %s %lldum%s", axis->label, place, save);
	allow(&axis->live.positions, place);
	axis->gets_calibrated = true;
}

/* Short and long times are as likely as each other: from 16 us to a quarter of a second. */
static s64 any_time(void)
{
	s64 least = 16 * US << random() % 14;

	return least + random() % least;
}

/* Half of the commands are for the round's @favourite, so that they meet. */
static void choose(struct command *command, struct axis *favourite)
{
	struct axis *axis = random() % 2 ? favourite : &ANY(axes);
	const char *save = random() % 2 ? " --save" : "";
	int kind = random() % 16;

	*command = (struct command){ .axis = axis, .start_after = any_time() / 4 };
	if (random() % 3 == 0) {
		command->kill_after = any_time();
		command->waits_for_fault = random() % 2;
	}

	if (kind < 5 && axis->rescales) {
		spell(command, "set %s scale %s%s", axis->label, ANY(scales), save);
	} else if (kind < 3 || kind == 5 || kind == 6) {
		choose_restore(command);
	} else if (kind < 10) {
		command->limit = ANY(limits);
		spell(command, "set %s rising_limit %lldum%s", axis->label, command->limit, save);
	} else if (kind < 12) {
		choose_calibrate(command, save);
	} else if (kind < 14) {
		spell(command, "save");
	} else if (kind < 15) {
		choose_restore_of_all(command);
	} else {
		spell(command, "uncalibrate %s", axis->label);
	}
	if (command->limit)
		allow(&axis->live.limits, command->limit);
}

static pid_t start(const char *line)
{
	char *words[8] = { "sikoctl" };
	pid_t child = fork();

	CHECK(child >= 0);
	if (child)
		return child;

	words[1] = strtok(strdup(line), " ");
	for (int i = 1; words[i]; i++)
		words[i + 1] = strtok(NULL, " ");
	dup2(open(LOG, O_WRONLY | O_APPEND), STDOUT_FILENO);
	dup2(STDOUT_FILENO, STDERR_FILENO);
	execvp(words[0], words);
	_exit(127);
}

static void log_line(const char *line)
{
	int fd = open(LOG, O_WRONLY | O_APPEND);

	dprintf(fd, "%s\n", line);
	close(fd);
}

static void await_change_of_fault(const struct axis *axis)
{
	int fd = open(file_of(axis, "", "fault"), O_RDONLY);
	char fault[32];

	CHECK(read(fd, fault, sizeof(fault)) > 0);
	poll(&(struct pollfd){ fd, POLLPRI }, 1, 300);
	close(fd);
}

static struct command *next_command;

static void run_next_command(void)
{
	struct command *command = next_command;
	pid_t child;

	sleep_ns(command->start_after);
	log_line(text("started: %s", command->line));
	child = start(command->line);
	if (command->kill_after) {
		preempt_commands();
		if (command->waits_for_fault && command->axis)
			await_change_of_fault(command->axis);
		sleep_ns(command->kill_after);
		kill(child, SIGKILL);
	}
	CHECK_EQ(waitpid(child, &command->status, 0), child);
	log_line(text("%s: %s", WIFSIGNALED(command->status) ? strsignal(command->status) :
		      text("status %d", WEXITSTATUS(command->status)), command->line));
	if (WIFSIGNALED(command->status) && WTERMSIG(command->status) != SIGKILL)
		fail_round("a command has crashed");
}

/* The machine */

static void set(const struct axis *axis, const char *name, const char *value)
{
	if (siko_set(axis->handle, name, value, 0))
		fail_round(siko_context_error(context));
}

static void move(struct axis *axis, s64 by)
{
	axis->travel += by;
	if (axis->address)
		LINE("set %d position=%lld", axis->address, axis->travel / axis->step);
	else
		ENCODER("position=%lld", axis->travel / axis->step);
}

/* Return the travel that makes the axis's position grow by @by. */
static s64 travel_for(const struct axis *axis, s64 by)
{
	return strcmp(get(file_of(axis, "", "count_direction")), "up") ? -by : by;
}

/* An instant move gives the fault "jump" at first, so read until that fault has gone. */
static s64 steady_position(const struct axis *axis)
{
	const struct siko_reading *reading;

	do {
		siko_read(axis->handle, &reading);
	} while (!strcmp(fault_of(reading), "jump"));

	return siko_reading_fault(reading) ? INVALID : micro(reading);
}

/* Calibrate to 0. Then move a bus axis away, as a wrong scale or direction would not show at 0. */
static void calibrate(struct axis *axis)
{
	s64 stroke = axis->travel > 0 ? -STROKE : STROKE;

	if (siko_calibrate(axis->handle, 0, 0))
		fail_round(siko_context_error(context));
	if (axis->address)
		move(axis, stroke);
	axis->live.positions = only(axis->address ? travel_for(axis, stroke) : 0);
	check(axis, "calibrated position", steady_position(axis), axis->live.positions);
}

static void plug_all(void)
{
	plug("rescalable");
	plug("msa510-ssi");
}

/* The drivers forget all, and udev restores each device. The sensors keep their settings. */
static void reboot(void)
{
	PUT(RIG "plug", "none");
	plug_all();
	log_line("rebooted");
	for (int i = 0; i < 2; i++)
		waitpid(start(text("restore --boot --device iio:device%d", i)), NULL, 0);

	for_each_axis(axis) {
		axis->live.limits = axis->stored.limits;
		if (!axis->address)
			axis->live.positions = axis->stored.positions;
	}
}

/* Give each axis a position again, and take its present values as the start of the next round. */
static void settle(void)
{
	for_each_axis(axis) {
		s64 position = steady_position(axis);

		if (position != INVALID)
			axis->live.positions = only(check(axis, "final position", position,
							  axis->live.positions));
		if (position == INVALID || (axis->address && axis->gets_calibrated))
			calibrate(axis);
		axis->gets_calibrated = false;
		axis->live.limits = only(check_limits(axis));
	}
}

static void commission(void)
{
	CHECK_EQ(system("rm -rf /etc/sikoctl; : >" LOG), 0);
	for_each_axis(axis) {
		if (axis->address)
			LINE("add %s@%d write-ms=30", axis->model, axis->address);
		else
			move(axis, ENCODER_OWN);
	}
	plug_all();

	for_each_axis(axis) {
		axis->handle = find(context, axis->label);
		set(axis, "sampling_frequency", "25Hz");
		calibrate(axis);
		set(axis, "rising_limit", text("%lldum", limits[0]));
		set(axis, "speed_limit", text("%dum/s", TOP_SPEED));
		axis->live.limits = only(limits[0]);
		axis->stored = axis->live;
	}
	CHECK_EQ(siko_save(context, NULL, NULL, 0, 0), 0);
}

static void play_round(void)
{
	pid_t observing[ARRAY_SIZE(observers)], running[MOST_AT_ONCE];
	struct axis *favourite = &ANY(axes);

	CHECK(!truncate(LOG, 0));
	this_round->number++;
	this_round->is_over = false;
	this_round->count = 2 + random() % (MOST_AT_ONCE - 1);
	for (int i = 0; i < this_round->count; i++)
		choose(&this_round->commands[i], favourite);
	for_each_axis(axis) {
		allow_all(&axis->stored.positions, &axis->live.positions);
		allow_all(&axis->stored.limits, &axis->live.limits);
	}

	for (size_t i = 0; i < ARRAY_SIZE(observers); i++)
		observing[i] = background(observers[i]);
	for (int i = 0; i < this_round->count; i++) {
		next_command = &this_round->commands[i];
		running[i] = background(run_next_command);
	}
	for (int i = 0; i < this_round->count; i++)
		finish(running[i]);
	this_round->is_over = true;
	for (size_t i = 0; i < ARRAY_SIZE(observers); i++)
		finish(observing[i]);

	check_file(true);
	for_each_axis(axis)
		check_limit_was_set(axis, check_limits(axis));
	if (random() % 8 == 0)
		reboot();
	settle();
}

/* Check that the limit still trips at its place, and not a millimetre before. */
static void run_into_limit(struct axis *axis)
{
	s64 limit = axis->live.limits.each[0];

	move(axis, travel_for(axis, limit - MM - axis->live.positions.each[0]));
	CHECK_RANGE(steady_position(axis), limit - 2 * MM, limit - 1);
	CHECK_EQ(number(file_of(axis, "", "limit_count")), 0);
	move(axis, travel_for(axis, MM));
	CHECK_EQ(steady_position(axis), limit);
	CHECK_EQ(number(file_of(axis, "", "limit_count")), 1);
}

TEST(no_interleaving_gives_a_wrong_position_or_limit)
{
	s64 wanted = atoll(getenv("SOAK") ?: "60"), commands = 0, killed = 0, succeeded = 0;

	printf("# SEED=%lld\n", soak_seed());
	srandom(soak_seed());
	this_round = mmap(NULL, sizeof(*this_round), PROT_READ | PROT_WRITE,
			  MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	context = siko_context_new(NULL);
	commission();

	while (commands < wanted) {
		play_round();
		for (int i = 0; i < this_round->count; i++, commands++) {
			killed += WIFSIGNALED(this_round->commands[i].status);
			succeeded += !this_round->commands[i].status;
		}
	}
	for_each_axis(axis)
		run_into_limit(axis);
	CHECK_EQ(system("rm -r /etc/sikoctl"), 0);

	printf("# %lld commands, of which %lld succeeded and %lld were killed\n", commands,
	       succeeded, killed);
	printf("# %lld positions, %lld readings without one, %lld looks at the file\n",
	       this_round->positions, this_round->faults, this_round->files);
	/* Refusing every command, or giving no position, would pass all other checks. */
	CHECK_RANGE(succeeded, commands / 3, commands);
	CHECK_RANGE(this_round->positions, this_round->faults, INT64_MAX);
}
