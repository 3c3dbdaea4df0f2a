/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libsiko: positions from the drivers for SIKONETZ3 sensors and SSI and BiSS-C encoders.
 *
 * Errors.   A function that returns int gives a negative errno when it fails, and
 *           siko_context_error() then has a message that names the cause.
 * Units.    Positions are in metres or radians, and speeds in those per second.
 *           Times are nanoseconds on CLOCK_BOOTTIME; in a remote stream, on that board's.
 * Waiting.  A time-out is in milliseconds. 0 does not wait, and -1 waits for ever.
 * Threads.  A context, with all that came from it, serves one thread at a time.
 *           Separate contexts work from separate threads.
 *
 * The library never prints, exits or handles a signal, and has no global state.
 */
#ifndef SIKO_H
#define SIKO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define SIKO_MUST_CHECK	__attribute__((__warn_unused_result__))
#else
#define SIKO_MUST_CHECK
#endif

struct siko_context;	/* one board */
struct siko_axis;	/* one sensor of that board */
struct siko_reading;	/* an axis's position at one instant, or why there is none */
struct siko_stream;	/* scans of a set of axes */
struct siko_limits;	/* a watch on the limits of one axis */
struct siko_recipe;	/* a watch on the board's active recipe */
struct siko_target;	/* where that recipe wants one axis */

/* Contexts */

/**
 * siko_context_new() - make a context
 * @uri: NULL for this board, or a libiio URI such as "ip:press3" for a board that runs iiod
 *
 * A remote board is contacted only when an axis is looked for. libiio itself may print
 * to standard error when a connection fails.
 *
 * Return: the context, or NULL if memory has run out.
 */
struct siko_context *siko_context_new(const char *uri);

/* Free a context and its axes. Close its streams and limit watches first. NULL is allowed. */
void siko_context_free(struct siko_context *context);

/* The message for the context's last failure. It is valid until the next call. */
const char *siko_context_error(const struct siko_context *context);

/*
 * Set the time-out for each wait of the calls that have no time-out of their own: for a
 * sensor's turn on a busy bus, for a remote board, and for another program's change to end.
 * It starts as 30 seconds. A read that it ends fails with -ETIME. A write to a sensor is
 * never abandoned once it has begun.
 */
void siko_context_set_timeout(struct siko_context *context, int timeout_ms);

enum siko_note {
	SIKO_NOTE_RESULT,	/* what was done: "lift: count_direction up -> down" */
	SIKO_NOTE_WARNING,	/* what the user should know: "lift: this is not stored, ..." */
};

/*
 * Streams, recipes and changes of settings give notes for the user. Have @handler called with
 * each note, or with none if @handler is NULL. It must not call the library.
 */
void siko_context_set_note_handler(struct siko_context *context,
				   void (*handler)(enum siko_note kind, const char *text,
						   void *data),
				   void *data);

/* Axes */

/**
 * siko_find() - find an axis
 * @context: owns the axis, which is valid until the context is freed
 * @name: a label or a bus address, in any spelling that sikoctl takes
 * @axis: gets the axis
 *
 * The axis outlives a replug or a rebind of its device.
 *
 * Return: 0, -ENXIO if no axis has that name, -EINVAL if several have, or -ENODEV if
 * the board has no axis at all.
 */
int siko_find(struct siko_context *context, const char *name, struct siko_axis **axis);

/*
 * Return how many axes the board has now, and put up to @room of them into @axes.
 * With a @room of 0, @axes may be NULL.
 */
int siko_list(struct siko_context *context, struct siko_axis **axes, size_t room);

const char *siko_axis_label(const struct siko_axis *axis);

/* As sikoctl shows it, for example "msa510-1" */
const char *siko_axis_model(const struct siko_axis *axis);

/* Its IIO device when it was last found, such as "iio:device3". The axes of a bus share one. */
const char *siko_axis_device(const struct siko_axis *axis);

/* The unit of its positions: "m" or "rad"; for a display also "m/s", "rad/s" or "pcs" */
const char *siko_axis_unit(const struct siko_axis *axis);

/*
 * Set the time over which the axis's speed is averaged, in siko_read() and in streams.
 * It starts as 0.1 seconds. An axis that stays within one count either way for that time
 * has the speed 0, unless it has crept steadily over the last six counts. Where the reading before
 * is older than the window, the speed is the average since that reading. A window of 0 always
 * gives that average, and hides no jitter.
 */
void siko_axis_set_speed_window(struct siko_axis *axis, double seconds);

/* Readings */

/**
 * siko_read() - take one reading
 * @axis: the axis
 * @reading: always gets a reading, which is valid until the next call with this axis
 *
 * Any user may call this. The position is latched during the call, and the reading's
 * time is an estimate of that instant. A stream has the exact time.
 *
 * Return: 0 if the reading has a position. Otherwise the reading has a fault, and the
 * result is that fault's errno.
 */
int siko_read(struct siko_axis *axis, const struct siko_reading **reading);

/* Return whether there is a position. If there is none, @position gets NAN. */
SIKO_MUST_CHECK bool siko_reading_position(const struct siko_reading *reading, double *position);

/*
 * Return whether the speed is known. If not, @speed gets NAN. The speed is unknown until
 * there is a whole window of readings with no fault, lost scan or calibration among them.
 * For an axis that wraps, it is also unknown if half a turn could have passed unseen.
 */
SIKO_MUST_CHECK bool siko_reading_speed(const struct siko_reading *reading, double *speed);

/* The same for the driver's own count, which an axis without a scale has too */
SIKO_MUST_CHECK bool siko_reading_counts(const struct siko_reading *reading, int64_t *counts);

/* The size of one count in the axis's unit, or NAN if there is no position */
double siko_reading_resolution(const struct siko_reading *reading);

/* When the position was latched, or when the fault was found */
int64_t siko_reading_time(const struct siko_reading *reading);

/*
 * NULL if there is a position, and otherwise why there is none. That is one of the
 * drivers' faults, such as "no-reply" or "uncalibrated", or one of these:
 *
 *   "gone"        the axis's device has been removed, or its board cannot be reached
 *   "no-scan"     in a stream of several devices, this device had no scan at that time
 *   "no-scale"    the size of a count is not known, so there are only counts
 *   "unreadable"  any other failure, such as a time-out
 *
 * Later releases may add faults. The text is constant.
 */
const char *siko_reading_fault(const struct siko_reading *reading);

/* Whether the encoder sent a warning with this position, which is good all the same */
bool siko_reading_warns(const struct siko_reading *reading);

/*
 * A number for the fault, which stays the same in later releases. It is 0 for NULL, the driver's
 * own number for a fault of a driver, and 100 to 103 for the four faults that are listed above.
 */
int siko_fault_code(const char *fault);

/* What a fault means and what to check, in a sentence for the user */
const char *siko_fault_advice(const char *fault);

/* Streams */

/**
 * siko_stream_open() - start to scan some axes
 * @axes: of one context, on any of its devices
 * @count: how many; at least one
 * @rate: scans a second, or 0 for the device's sampling_frequency. Several devices then get
 *	the lowest of theirs, or less if a short trial shows that one of them cannot hold it.
 * @stream: gets the stream
 *
 * This needs root or the group siko. Seven streams can share a device, each with its
 * own axes and rate. A remote device serves one stream.
 *
 * Each scan has the positions of one tick of the devices' clocks, or of one edge or trigger.
 * A device that has missed it gives the fault "no-scan". A device that has a trigger is paced
 * by the trigger, whatever @rate is; see siko_set().
 *
 * Devices cannot be in step if they have different triggers, an older driver or a remote board.
 * A device on a pin, or else the slowest device, then makes the scans, and each other device adds
 * its nearest scan. The first scan whose positions were not latched together gives a warning note.
 *
 * Return: 0, -ERANGE for a rate that a device does not offer, or -EBUSY if other programs
 * are in the way. The message names those programs.
 */
int siko_stream_open(struct siko_axis *const *axes, size_t count, double rate,
		     struct siko_stream **stream);

/* NULL is allowed. */
void siko_stream_close(struct siko_stream *stream);

/**
 * siko_stream_next() - step to the next scan
 * @stream: the stream
 * @timeout_ms: how long to wait for the scan
 *
 * Scans wait for you in order, for about four seconds. After that, new scans are lost.
 *
 * When a device goes away, the scans go on at the same rate, and its axes have the fault
 * "gone" until it is back. An encoder that comes back without its calibration has the fault
 * "uncalibrated" until it is restored or calibrated. While a remote board cannot be reached,
 * a call can overrun its time-out by the five seconds that libiio takes to give up.
 *
 * Return: 0, -ETIMEDOUT, or -EINTR after a signal. The stream goes on in each case.
 */
int siko_stream_next(struct siko_stream *stream, int timeout_ms);

/*
 * The present scan's reading of the axis at @index in siko_stream_open(), or NULL if there
 * is no such index. It is valid until the next siko_stream_next(). If that call failed,
 * every reading has the fault "no-scan".
 */
const struct siko_reading *siko_stream_reading(const struct siko_stream *stream, size_t index);

/* The time of the present scan. For several devices on a trigger, it is that of the trigger. */
int64_t siko_stream_time(const struct siko_stream *stream);

/* How many scans of the devices have been lost so far because the stream was read too slowly */
uint64_t siko_stream_lost(const struct siko_stream *stream);

/*
 * Return a descriptor for poll(), which stays the stream's. Whenever it is readable, call
 * siko_stream_next() with a time-out of 0. It is sometimes readable when there is no scan.
 */
int siko_stream_fd(struct siko_stream *stream);

/* Limits. Set them with siko_set(). They are no safety function, and not on a remote board. */

enum siko_limit_state {
	SIKO_LIMIT_RISING = 1,		/* the axis is past its rising limit now */
	SIKO_LIMIT_FALLING = 2,		/* or past its falling limit */
	SIKO_LIMIT_UNKNOWN = 4,		/* it has no position, or no limit is on */
	SIKO_LIMIT_CROSSED = 8,		/* it has reached a limit, even if it has gone back since */
};

/* Start to watch. Any user may, and any number of programs. */
int siko_limits_open(struct siko_axis *axis, struct siko_limits **limits);

/* NULL is allowed. */
void siko_limits_close(struct siko_limits *limits);

/*
 * Wait until the state differs from the one that was returned last, or a limit is reached.
 * The first call returns at once unless the axis is within its limits.
 *
 * Return: the bits of enum siko_limit_state, which are 0 within the limits; -ETIMEDOUT; or
 * -EINTR. The watch outlives a replug, but the limits come back only if they were saved.
 * Until a limit is on again, the state is SIKO_LIMIT_UNKNOWN.
 */
int siko_limits_wait(struct siko_limits *limits, int timeout_ms);

/* As siko_stream_fd(), for siko_limits_wait() */
int siko_limits_fd(const struct siko_limits *limits);

/*
 * Settings. Only root may change them. Names and values are those of sikoctl.
 *
 * A flag that a call does not take gives -EINVAL. Calls on one device take turns, also between
 * programs, but not on a remote board. A call that has to wait gives a note; if the wait ends
 * with -ETIMEDOUT or -EINTR, nothing has changed. During a change of several writes, the axis
 * has the fault "uncalibrated", and it keeps that fault if the change fails half-way.
 *
 * -ECANCELED means that the library declined to store, for example over a good calibration.
 * After siko_set() or siko_calibrate(), the axis then has the change all the same.
 */

enum siko_flag {
	SIKO_SAVE = 1,		/* set, calibrate, trim: also store the axis for the next boot */
	SIKO_FORCE = 2,		/* go ahead where a message asks for --force */
	SIKO_DRY_RUN = 4,	/* restore, recipe: only give notes of what would change */
	SIKO_KEEP_ZERO = 8,	/* restore: leave the zero points as they are */
};

/*
 * Put a setting or another attribute into @value, as text that siko_set() takes: "1200.00 mm",
 * "off" or "down". Return 0, or -EOVERFLOW if the text and its end do not fit @size bytes.
 */
int siko_get(struct siko_axis *axis, const char *name, char *value, size_t size);

/*
 * Change a setting. A position needs a unit: siko_set(axis, "rising_limit", "1200 mm", 0).
 * A position between two counts is rounded to the nearest, with a note.
 * Return 0; -EINVAL or -ERANGE for bad input, which changes nothing; or another errno. A result
 * above 0 is the number of limits that a new scale could not keep, and that are now off.
 *
 * "trigger" is what paces the streams of the axis's device: "clock" for its built-in clock, "pin"
 * for its own pin, or the name of an IIO trigger. It is never saved, and a stream keeps it fixed.
 */
int siko_set(struct siko_axis *axis, const char *name, const char *value, unsigned int flags);

/*
 * Make the axis read @position where it stands now, to the nearest count. An axis without
 * a scale takes only 0. Return -EBUSY, and change nothing, if the call had to wait for its turn
 * and the axis may have moved meanwhile.
 */
int siko_calibrate(struct siko_axis *axis, double position, unsigned int flags);

/*
 * Find an encoder's scale. Calibrate the axis at one known place, move it to another, and give the
 * true @position there; both places then read true. Return -ERANGE if they are too close or the
 * scale would be over 10% off its description, -EINVAL if the calibration has been changed since,
 * or -EBUSY as siko_calibrate() does and while the axis is streamed. Not on a remote board.
 */
int siko_trim(struct siko_axis *axis, double position, unsigned int flags);

/*
 * Take the axis's position away until it is calibrated again, also over a reboot. Call this
 * before its sensor is replaced. For an encoder, the new calibration must then be saved.
 * An encoder keeps its trimmed scale, and loses its correction table.
 */
int siko_uncalibrate(struct siko_axis *axis);

/**
 * siko_correct() - correct an encoder by measured errors, in place of any table that it has
 * @axis: an encoder, which must be calibrated unless @path is NULL
 * @path: a spreadsheet's CSV with the columns "shown" and "true"; NULL removes the table
 * @flags: SIKO_SAVE, SIKO_FORCE or 0
 *
 * "shown" is what the axis shows without a table. A note gives the largest error.
 *
 * Return: 0; -EINVAL for a file that is refused, with its line and the cause in the message;
 * -ENODATA if the axis is not calibrated; or another errno. After a refusal, the old table stays.
 */
int siko_correct(struct siko_axis *axis, const char *path, unsigned int flags);

/**
 * siko_save() - store settings in a file, and keep the rest of that file
 * @context: the board
 * @path: NULL for /etc/sikoctl/settings.conf, which is restored at each boot
 * @axes: the axes to save
 * @count: how many, or 0 for all axes
 * @flags: SIKO_FORCE or 0
 *
 * Return: how many axes were left out, each with a note; or a negative errno if nothing
 * was saved.
 */
int siko_save(struct siko_context *context, const char *path, struct siko_axis *const *axes,
	      size_t count, unsigned int flags);

/*
 * Bring back what siko_save() stored. Nothing is written unless the file fits the axes.
 * An axis whose calibration is void, such as one with a spare sensor, is left without a position
 * and gets a note. Return how many settings were changed.
 */
int siko_restore(struct siko_context *context, const char *path, struct siko_axis *const *axes,
		 size_t count, unsigned int flags);

/*
 * Recipes. A recipe is a row of /etc/sikoctl/recipes.csv, with a target for each axis that it
 * moves. One recipe is active for all programs of the board. On a remote board, these calls
 * fail with -EOPNOTSUPP.
 */

/*
 * Call @visit for each recipe in the file, unless it is NULL. It must not call the library.
 * Recipes are numbered from 1 in the order of their rows. Return how many there are.
 */
int siko_recipe_list(struct siko_context *context,
		     void (*visit)(int number, const char *name, void *data), void *data);

/**
 * siko_recipe_load() - make a recipe the active one, also over a reboot
 * @context: the board
 * @name: in any letter case
 * @flags: SIKO_DRY_RUN to only check it, SIKO_FORCE to accept a target past a limit, or 0
 *
 * This needs root or the group siko. The recipe is copied, so a later change to the file has
 * no effect until the next load. Each MA501 gets its target, and no stored setting is written.
 *
 * Return: how many displays did not get their target, each with a note; or a negative errno,
 * and then the active recipe stays. -EINVAL and -ERANGE come with a row and a column in the
 * message, and -ENXIO means that there is no such recipe.
 */
int siko_recipe_load(struct siko_context *context, const char *name, unsigned int flags);

/* The same for the recipe that has this @number in siko_recipe_list() */
int siko_recipe_load_number(struct siko_context *context, int number, unsigned int flags);

/* Have no recipe active. The displays keep their targets. */
int siko_recipe_unload(struct siko_context *context);

/**
 * siko_recipe_save() - write the present positions into the file as a recipe
 * @context: the board
 * @name: of a new recipe, or of one that is to be changed. If that is active, it is loaded anew.
 * @axes: the axes whose targets are set
 * @count: how many. With 0, a recipe keeps its set of axes, and a new recipe gets each axis that
 *	has a column. If there is no file yet, that is each axis of the board.
 * @tolerance: such as "0.2 mm", for these axes in all recipes. With NULL, an axis keeps its
 *	tolerance, or gets one count if it has none.
 *
 * Only root may. The file keeps its other rows, its separator and its encoding, and the file
 * before is kept as recipes.csv.bak. Nothing is saved unless each axis has a position.
 *
 * Return: 0 or a negative errno.
 */
int siko_recipe_save(struct siko_context *context, const char *name, struct siko_axis *const *axes,
		     size_t count, const char *tolerance);

/*
 * Start to watch whichever recipe is active. Any user may. An MA501 forgets its target when its
 * power fails, so this call sends the targets again if the user may load recipes.
 */
int siko_recipe_open(struct siko_context *context, struct siko_recipe **recipe);

/* NULL is allowed. Close a recipe before its context. */
void siko_recipe_close(struct siko_recipe *recipe);

/*
 * Follow what other programs have loaded. Call this before each look at the targets. It never
 * waits for a sensor. About once a second, it has a thread check the displays' targets.
 *
 * Return: 1 if the recipe has changed, which ends its name and its targets; 0 if it has not;
 * or a negative errno, after which the watch has no recipe until a later call succeeds.
 */
int siko_recipe_update(struct siko_recipe *recipe);

/* NULL and 0 while no recipe is active. The number is the one that it had when it was loaded. */
const char *siko_recipe_name(const struct siko_recipe *recipe);
int siko_recipe_number(const struct siko_recipe *recipe);

/*
 * Update the recipe, and take a reading of each of its axes as siko_read() does. Return 1 if a
 * recipe is active and each of its axes is in position, 0 if not, or a negative errno.
 */
int siko_recipe_check(struct siko_recipe *recipe);

/* The recipe's targets, counted from 0; NULL after the last */
const struct siko_target *siko_recipe_target(const struct siko_recipe *recipe, size_t index);

/* NULL if the recipe does not move @axis */
const struct siko_target *siko_recipe_target_of(const struct siko_recipe *recipe,
						const struct siko_axis *axis);

/* The label of the target's axis, with a question mark for each control character */
const char *siko_target_label(const struct siko_target *target);

/* NULL while the board has no axis with that label and the target's unit, or has several */
struct siko_axis *siko_target_axis(const struct siko_target *target);

/* As siko_axis_unit(). The position, the tolerance and the distance are in this unit. */
const char *siko_target_unit(const struct siko_target *target);
double siko_target_position(const struct siko_target *target);
double siko_target_tolerance(const struct siko_target *target);

/*
 * Give the way from @reading to the target, which is above 0 if the position must rise. An angle
 * that wraps goes the short way. Return false, with NAN, if @reading is NULL or has no position.
 * @reading must be of the target's axis, but may come from another context.
 */
SIKO_MUST_CHECK bool siko_target_distance(const struct siko_target *target,
					  const struct siko_reading *reading, double *distance);

/* Whether @reading has a position within the tolerance of the target. @reading may be NULL. */
bool siko_target_reached(const struct siko_target *target, const struct siko_reading *reading);

#ifdef __cplusplus
}
#endif

#endif
