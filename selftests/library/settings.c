// SPDX-License-Identifier: GPL-2.0-only
/* siko_get(), siko_set(), siko_calibrate(), siko_save() and siko_restore(). */
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <siko.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "../lib/rig.h"

#define FOLDER		"/etc/sikoctl"
#define BOOT_FILE	FOLDER "/settings.conf"
#define OTHER_FILE	FOLDER "/other.conf"
#define LOCK_FILE	"/run/sikoctl/settings.lock"
#define RISING		"events/in_distance7_thresh_rising_"

#define CHECK_FAILS(call, error, message) do {			\
	CHECK_EQ(call, error);					\
	CHECK_HAS(siko_context_error(context), message);	\
} while (0)

static struct siko_context *context;
static struct siko_axis *fence, *lift, *table;
static char notes[4096];

static void collect_note(enum siko_note kind, const char *note, void *data)
{
	size_t len = strlen(data);

	snprintf((char *)data + len, sizeof(notes) - len, "%s: %s\n",
		 kind == SIKO_NOTE_RESULT ? "result" : "warning", note);
}

static void clean_up(void)
{
	siko_context_free(context);
	unlink(BOOT_FILE);
	unlink(BOOT_FILE ".bak");
	unlink(OTHER_FILE);
	unlink(OTHER_FILE ".bak");
	unlink(FOLDER "/calibrations.conf");
	rmdir(FOLDER);
}

/* Return the board's first axis. */
static struct siko_axis *open_board(void)
{
	struct siko_axis *axis;

	context = siko_context_new(NULL);
	siko_context_set_note_handler(context, collect_note, notes);
	mkdir(FOLDER, 0755);
	atexit(clean_up);
	CHECK(siko_list(context, &axis, 1) > 0);

	return axis;
}

static void open_machine(void)
{
	add_three();
	ENCODER("position=-12000");
	try_plug("three; msa510-ssi");
	CHECK(select_device("three"));
	open_board();
	CHECK_EQ(siko_find(context, "saw-fence", &fence), 0);
	CHECK_EQ(siko_find(context, "lift", &lift), 0);
	CHECK_EQ(siko_find(context, "table", &table), 0);
}

/* The value, or the message if there is none */
static const char *value_of(struct siko_axis *axis, const char *name)
{
	char value[64];
	int ret = siko_get(axis, name, value, sizeof(value));

	return text("%s", ret ? siko_context_error(context) : value);
}

static void set(struct siko_axis *axis, const char *name, const char *value)
{
	if (siko_set(axis, name, value, 0))
		FAIL("%s '%s': %s", name, value, siko_context_error(context));
}

/* siko_set() is given @typed, and siko_get() returns @shown. A NULL @shown means @typed. */
struct value {
	const char *name, *typed, *shown;
};

/* Together these axes have every setting. */
static const struct {
	const char *name, *sensor;
	struct value values[10];
} axes[] = {
	{ "msa510", "msa510-1", {
		{ "rising_limit", "1.2 m", "1200.00 mm" },
		{ "falling_limit", "OFF", "off" },
		{ "rising_hysteresis", "50 counts", "0.50 mm" },
		{ "falling_hysteresis", "0", "0.00 mm" },
		{ "resolution", "0,1mm", "0.1 mm" },
		{ "count_direction", "down" },
		{ "calibration_value", "-1 in", "-25.4 mm" },
		{ "speed_limit", "2 m/s", "2000 mm/s" },
		{ "sampling_frequency", "12.5", "12.5 Hz" },
	} },
	{ "ma10-incremental", "ma10-4-incremental", {
		{ "configuration_bits", "0x1234", "0x001234" },
		{ "display_per_revolution", "7" },
		{ "pulses_per_revolution", "8" },
		{ "display_divisor", "100" },
		{ "decimal_places", "3" },
		{ "index_type", "long-positive" },
		{ "reference_switch", "normally-closed" },
		{ "calibbias", "-0.06 mm" },
		{ "scale", "0.01 mm" },
	} },
	{ "ma501", "ma501", { { "target", "45mm", "45.0 mm" } } },
	{ "msac501-unscaled", "msac501", {
		{ "calibration_value", "12", "12 counts" },
		{ "speed_limit", "500 counts/s" },
	} },
	{ "turn-32", NULL, {
		{ "range_start", "-180 deg", "-180.00000000000 deg" },
		{ "calibbias", "1 count", "0.00000008382 deg" },
		{ "speed_limit", "3000 rpm", "18000 deg/s" },
		/* In degrees, this would come back as one count more. */
		{ "speed_limit", "1000000003 counts/s" },
		{ "speed_limit", "0", "off" },
	} },
};

TEST_EACH(what_get_gives_can_be_set_again, axes)
{
	struct siko_axis *axis;

	if (row->sensor)
		LINE("add %s@7", row->sensor);
	plug(row->name);
	axis = open_board();

	for (const struct value *value = row->values; value->name; value++) {
		const char *shown = value->shown ?: value->typed;

		set(axis, value->name, value->typed);
		CHECK_TEXT(value_of(axis, value->name), shown);
		set(axis, value->name, shown);
		CHECK_TEXT(value_of(axis, value->name), shown);
	}
}

TEST(get_gives_no_value_that_is_cut_short_or_untrue)
{
	char value[9];

	open_machine();
	CHECK_EQ(siko_get(fence, "position", value, 9), 0);
	CHECK_TEXT(value, "70.00 mm");
	CHECK_FAILS(siko_get(fence, "position", value, 8), -EOVERFLOW, "needs 9 bytes");
	CHECK_TEXT(value, "");
	CHECK_FAILS(siko_get(lift, "index_type", value, 9), -EINVAL, "has no index_type");

	LINE("set 7 power=0");
	CHECK_FAILS(siko_get(fence, "position", value, 9), -ETIMEDOUT, "saw-fence: no-reply");
	try_plug("none");
	CHECK_FAILS(siko_get(table, "calibbias", value, 9), -ENOENT, "table: gone");
}

TEST(bad_input_is_named_and_changes_nothing)
{
	struct siko_context *other = siko_context_new(NULL);
	const char *value = "calibration_value";

	open_machine();
	CHECK_FAILS(siko_set(fence, value, "100", 0), -EINVAL, "a unit is needed");
	CHECK_FAILS(siko_set(fence, value, "100 m", 0), -EINVAL, "out of the range");
	CHECK_FAILS(siko_set(fence, "colour", "red", 0), -EINVAL, "has no colour");
	CHECK_FAILS(siko_set(fence, "rising_enabled", "1", 0), -EINVAL, "has no rising_enabled");
	CHECK_FAILS(siko_set(fence, "position", "1 mm", 0), -EINVAL, "calibrate");
	CHECK_FAILS(siko_calibrate(fence, NAN, 0), -EINVAL, "not a number");
	CHECK_FAILS(siko_calibrate(fence, 100, 0), -EINVAL, "'100000.00 mm': out of the range");

	CHECK_FAILS(siko_set(fence, value, "1 mm", SIKO_DRY_RUN), -EINVAL, "flags 0x4");
	CHECK_FAILS(siko_calibrate(fence, 1, SIKO_SAVE | 256), -EINVAL, "flags 0x100");
	CHECK_FAILS(siko_save(context, NULL, NULL, 0, SIKO_KEEP_ZERO), -EINVAL, "flags 0x8");
	CHECK_FAILS(siko_restore(context, NULL, NULL, 0, SIKO_SAVE), -EINVAL, "flags 0x1");

	CHECK_EQ(siko_save(other, NULL, &fence, 1, 0), -EINVAL);
	CHECK_HAS(siko_context_error(other), "saw-fence belongs to another context");
	siko_context_free(other);

	CHECK_EQ(line_state("7.eeprom-writes"), 0);
	CHECK_FILE(BOOT_FILE, "ENOENT");
}

TEST(calibrating_takes_metres_and_rounds_to_a_count)
{
	open_machine();
	CHECK_EQ(siko_calibrate(fence, 0.250006, 0), 0);
	CHECK_FILE("in_distance7_raw", "25001");
	CHECK_TEXT(notes, "result: saw-fence now reads 250.01 mm\n");

	CHECK_EQ(siko_calibrate(table, -1.000004, 0), 0);
	CHECK_TEXT(value_of(table, "position"), "-1000.00 mm");
	CHECK_HAS(notes, "warning: table: this is not stored");

	LINE("set 8 off-tape");
	CHECK_FAILS(siko_calibrate(lift, 0, 0), -EIO, "lift is not calibrated");
	CHECK_EQ(line_state("8.eeprom-writes"), 0);
}

TEST(calibrating_takes_radians)
{
	ENCODER("bits=13 gray=0 position=1");
	plug("binary-13");
	CHECK_EQ(siko_calibrate(open_board(), M_PI / 2, 0), 0);
	CHECK_FILE("in_angl0_raw", "2048");
}

TEST(calibrating_allows_for_an_offset_in_the_sensor)
{
	LINE("add ma10-4-incremental@7 position=515 offset=-6");
	plug("ma10-incremental");
	CHECK_EQ(siko_calibrate(open_board(), 0.1, 0), 0);
	CHECK_FILE("in_distance7_raw", "10000");
}

TEST(without_a_scale_only_0_is_a_position)
{
	struct siko_axis *axis;

	LINE("add msac501@7 position=515");
	plug("msac501-unscaled");
	axis = open_board();
	CHECK_FAILS(siko_calibrate(axis, 1, 0), -EINVAL, "has no scale");
	CHECK_EQ(siko_calibrate(axis, 0, 0), 0);
	CHECK_TEXT(value_of(axis, "position"), "0 counts");
}

TEST(saved_settings_come_back_after_a_rebind)
{
	open_machine();
	CHECK_EQ(siko_calibrate(table, 0.25, SIKO_SAVE), 0);
	CHECK_EQ(siko_set(lift, "rising_limit", "1200 mm", SIKO_SAVE), 0);
	CHECK_TEXT(value_of(table, "position"), "250.00 mm");
	try_plug("none; three; msa510-ssi");

	*notes = 0;
	CHECK_EQ(siko_restore(context, NULL, NULL, 0, SIKO_DRY_RUN), 3);
	CHECK_HAS(notes, "result: table: position -120.00 mm -> 250.00 mm\n");
	CHECK_HAS(notes, "warning: " BOOT_FILE " has nothing for press\n");
	CHECK_TEXT(value_of(lift, "rising_limit"), "off");

	CHECK_EQ(siko_restore(context, NULL, NULL, 0, SIKO_KEEP_ZERO), 1);
	CHECK_TEXT(value_of(lift, "rising_limit"), "1200.000 mm");
	CHECK_HAS(value_of(table, "position"), "table: uncalibrated");

	CHECK_FAILS(siko_save(context, NULL, &table, 1, 0), -ECANCELED, "nothing is saved");
	CHECK_HAS(notes, "warning: table is not saved: its calibbias is back at 0");
	CHECK_EQ(siko_restore(context, NULL, &table, 1, 0), 2);
	CHECK_TEXT(value_of(table, "position"), "250.00 mm");
}

TEST(saving_counts_the_axes_that_it_leaves_out)
{
	struct stat file;

	open_machine();
	LINE("set 8 power=0");
	umask(027);
	CHECK_EQ(siko_save(context, OTHER_FILE, NULL, 0, 0), 1);
	CHECK_HAS(notes, "warning: lift is not saved");
	CHECK_HAS(notes, "result: saved 3 axes in " OTHER_FILE "\n");
	CHECK(!stat(OTHER_FILE, &file));
	CHECK_EQ(file.st_mode & 0777, 0640);
}

TEST(a_file_that_cannot_be_used_is_named)
{
	open_machine();
	CHECK_FAILS(siko_restore(context, NULL, NULL, 0, 0), -ENOENT, BOOT_FILE ": No such file");
	CHECK_FAILS(siko_save(context, FOLDER, NULL, 0, 0), -EISDIR, "is no plain file");

	close(creat(BOOT_FILE, 0644));
	PUT(BOOT_FILE, "sikoctl-settings 1\n[table]\ncalibbias\nend\n");
	CHECK_FAILS(siko_restore(context, NULL, NULL, 0, 0), -EINVAL, BOOT_FILE ":3: expected");
	CHECK_FAILS(siko_calibrate(table, 1, SIKO_SAVE), -EINVAL, "mend the file");
	CHECK_TEXT(value_of(table, "position"), "-120.00 mm");
}

static void ignore(int signal)
{
}

TEST(the_wait_for_the_lock_ends_and_then_nothing_is_changed)
{
	int lock;
	s64 start;

	open_machine();
	CHECK_EQ(siko_save(context, NULL, NULL, 0, 0), 0);
	lock = open(LOCK_FILE, O_RDONLY);
	CHECK(!flock(lock, LOCK_EX));

	siko_context_set_timeout(context, 300);
	start = now_ns();
	CHECK_FAILS(siko_calibrate(table, 1, SIKO_SAVE), -ETIMEDOUT, "holds the lock on " FOLDER);
	CHECK_HAS(notes, "warning: waiting for another program");
	CHECK(now_ns() - start >= 300 * MS);

	siko_context_set_timeout(context, -1);
	signal(SIGALRM, ignore);
	ualarm(200000, 200000);
	CHECK_EQ(siko_set(table, "calibbias", "1 mm", SIKO_SAVE), -EINTR);
	ualarm(0, 0);
	CHECK_TEXT(value_of(table, "position"), "-120.00 mm");

	CHECK(!flock(lock, LOCK_UN));
	CHECK_EQ(siko_calibrate(table, 1, SIKO_SAVE), 0);
	CHECK(!flock(lock, LOCK_EX | LOCK_NB));
}

static void check_limit(const char *counts)
{
	CHECK_FILE(RISING "en", "1");
	CHECK_FILE(RISING "value", counts);
	CHECK_FILE("events/in_distance8_thresh_falling_en", "1");
	CHECK_FILE("events/in_distance8_thresh_rising_en", "0");
}

TEST(limits_stay_on_after_a_new_scale_and_after_a_failure)
{
	open_machine();
	set(fence, "rising_limit", "1200 mm");
	set(lift, "falling_limit", "0");
	CHECK_EQ(siko_save(context, OTHER_FILE, &fence, 1, 0), 0);
	set(fence, "scale", "0.1 mm");
	check_limit("12000");

	/* From now on the sensor does not hear the command that writes its scale. */
	LINE("fault deaf on=0x2e count=1000");
	CHECK_FAILS(siko_set(fence, "scale", "0.01 mm", 0), -ETIMEDOUT, "saw-fence: scale: ");
	check_limit("12000");
	CHECK_FAILS(siko_restore(context, OTHER_FILE, &fence, 1, 0), -ETIMEDOUT, "stopped after 0");
	check_limit("12000");
	CHECK_TEXT(value_of(fence, "position"), "70.0 mm");
}

TEST(an_uncalibrated_axis_gets_no_position_from_a_restore)
{
	open_machine();
	CHECK_EQ(siko_calibrate(table, 0.25, SIKO_SAVE), 0);
	CHECK_TEXT(notes, "result: table now reads 250.00 mm\n"
			  "result: table: stored in " BOOT_FILE "\n");
	CHECK_EQ(siko_uncalibrate(table), 0);
	CHECK_EQ(siko_restore(context, NULL, &table, 1, 0), 0);
	CHECK_HAS(notes, "warning: table: it was marked as uncalibrated");
	CHECK_HAS(value_of(table, "position"), "table: uncalibrated");
}

static int count_descriptors(void)
{
	int count = 0;

	for (int fd = 0; fd < 64; fd++)
		count += fcntl(fd, F_GETFD) >= 0;

	return count;
}

TEST(nothing_is_printed_and_no_descriptor_stays_open)
{
	int output = memfd_create("output", 0), screen = dup(STDOUT_FILENO);
	int descriptors, results[6];

	open_machine();
	siko_context_set_note_handler(context, NULL, NULL);
	descriptors = count_descriptors();

	dup2(output, STDOUT_FILENO);
	dup2(output, STDERR_FILENO);
	results[0] = siko_calibrate(table, 1, SIKO_SAVE);
	results[1] = siko_save(context, NULL, NULL, 0, 0);
	results[2] = siko_set(fence, "scale", "0.1 mm", 0);
	results[3] = siko_restore(context, NULL, NULL, 0, 0);
	results[4] = siko_set(table, "count_direction", "down", SIKO_SAVE);
	results[5] = siko_restore(context, FOLDER, NULL, 0, 0);
	fflush(NULL);
	dup2(screen, STDOUT_FILENO);
	dup2(screen, STDERR_FILENO);

	CHECK_EQ(results[0] | results[1] | results[2], 0);
	CHECK_EQ(results[3], 1);
	CHECK_EQ(results[4], -ECANCELED);
	CHECK_EQ(results[5], -EISDIR);
	CHECK_EQ(lseek(output, 0, SEEK_END), 0);
	CHECK_EQ(count_descriptors(), descriptors);
}

TEST(a_scale_is_trimmed_between_two_places)
{
	open_machine();
	CHECK_FAILS(siko_trim(table, 1, 0), -EINVAL, "where it was calibrated");
	CHECK_EQ(siko_calibrate(table, 0.1, 0), 0);
	ENCODER("position=88000");
	CHECK_FAILS(siko_trim(table, NAN, 0), -EINVAL, "not a number");
	CHECK_FAILS(siko_trim(table, 1.12, SIKO_DRY_RUN), -EINVAL, "flags");
	CHECK_FAILS(siko_trim(table, 1.3, 0), -ERANGE, "more than 10% off");

	CHECK_EQ(siko_trim(table, 1.12, SIKO_SAVE), 0);
	CHECK_TEXT(value_of(table, "scale"), "0.0102 mm");
	CHECK_HAS(notes, "result: table: scale 0.01 mm -> 0.0102 mm (+2.0000%)");
	CHECK_HAS(notes, "stored in " BOOT_FILE);

	set(table, "correction", "(0 1, 500 -2)");
	CHECK_TEXT(value_of(table, "correction"), "(0 1, 500 -2)");
}
