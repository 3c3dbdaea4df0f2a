/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * libsiko: positions from the drivers for SIKONETZ3 sensors and SSI and BiSS-C encoders.
 *
 * A program starts with siko_context_new() and gets an axis from siko_find(). It then takes single
 * readings with siko_read(), or a steady series with siko_stream_open(). A reading has either a
 * position or a fault, which is the reason why there is no position.
 *
 * Terms.    A board is a computer that runs the drivers. An axis is one sensor. A device is one
 *           IIO device: a SIKONETZ3 bus with all its sensors, or one SSI or BiSS-C encoder.
 *           A sensor reports counts, and its scale is the size of one count. A position is
 *           latched at the instant when the sensor captures it.
 * Errors.   A function that returns int gives a negative errno when it fails, and
 *           siko_context_error() then has a message that names the cause.
 * Units.    Positions are in metres or radians, and speeds in metres or radians a second.
 *           Times are nanoseconds on CLOCK_BOOTTIME. A stream from a remote board uses
 *           the remote board's clock.
 * Waiting.  A time-out is in milliseconds. 0 does not wait, and -1 waits for ever.
 * Threads.  Only one thread at a time may use a context and the objects that came from it.
 *           Separate threads may use separate contexts at the same time.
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
struct siko_stream;	/* a series of scans, each with a reading of every chosen axis */
struct siko_limits;	/* a watch on the limits of one axis */
struct siko_recipe;	/* a watch on the board's active recipe */
struct siko_target;	/* the position that a recipe asks of one axis */

/* Contexts */

/**
 * siko_context_new() - make a context
 * @uri: NULL for this board, or a libiio URI such as "ip:press3" for a board that runs iiod
 *
 * The library first contacts a remote board when you look for an axis. libiio itself may print to
 * standard error when a connection fails.
 *
 * Return: the context, or NULL if memory has run out.
 */
struct siko_context *siko_context_new(const char *uri);

/*
 * Free a context and its axes. Close its streams, limit watches and recipe watches first. @context
 * may be NULL.
 */
void siko_context_free(struct siko_context *context);

/* Return the message for the last failure. It is valid until the next call on this context. */
const char *siko_context_error(const struct siko_context *context);

/*
 * Set the time-out for calls that take no time-out of their own. The default is 30 seconds.
 *
 * The time-out applies to each wait separately: for a sensor's turn on a busy bus, for a remote
 * board, and for another program to finish a change. A read that times out on a busy bus fails with
 * -ETIME. A write to a sensor is never abandoned once it has begun.
 */
void siko_context_set_timeout(struct siko_context *context, int timeout_ms);

enum siko_note {
	SIKO_NOTE_RESULT,	/* what was done: "lift: count_direction up -> down" */
	SIKO_NOTE_WARNING,	/* what the user should know: "lift: this is not stored, ..." */
};

/*
 * A note is a sentence for the user from a stream, a recipe or a change of settings. The library
 * calls @handler with each note, and passes @data on. With a @handler of NULL, which is the
 * default, notes are discarded. The handler must not call the library.
 */
void siko_context_set_note_handler(struct siko_context *context,
				   void (*handler)(enum siko_note kind, const char *text,
						   void *data),
				   void *data);

/* Axes */

/**
 * siko_find() - find an axis
 * @context: the board. The axis is valid until this context is freed.
 * @name: a label or a bus address, in any spelling that sikoctl takes
 * @axis: receives the axis
 *
 * The axis stays valid when its device is unplugged and plugged in again, or when its driver is
 * unbound and bound again.
 *
 * Return: 0; -ENXIO if no axis has that name; -EINVAL if several axes have that name; or -ENODEV if
 * the board has no axis at all.
 */
int siko_find(struct siko_context *context, const char *name, struct siko_axis **axis);

/*
 * Put the board's axes into the array @axes, which has space for @room elements. Return how many
 * axes the board has, which may be more than @room. If @room is 0, @axes may be NULL.
 */
int siko_list(struct siko_context *context, struct siko_axis **axes, size_t room);

/* The axis's name, such as "saw-fence" */
const char *siko_axis_label(const struct siko_axis *axis);

/* The sensor's model as sikoctl shows it, such as "msa510-1" */
const char *siko_axis_model(const struct siko_axis *axis);

/*
 * The IIO device on which the axis was last found, such as "iio:device3". All axes of a bus are on
 * the same device.
 */
const char *siko_axis_device(const struct siko_axis *axis);

/*
 * The unit of the axis's positions: "m" or "rad". A position display may also measure in "m/s",
 * "rad/s" or "pcs" (pieces).
 */
const char *siko_axis_unit(const struct siko_axis *axis);

/*
 * Set the window: the time over which siko_read() and streams average the axis's speed. The default
 * is 0.1 seconds. If the previous reading is older than the window, the speed is the average since
 * that reading.
 *
 * A sensor at rest may flicker by a count either way. So the speed is 0 if the axis has moved by
 * two counts or less during the window, unless it has crept steadily in one direction over the last
 * six counts. With a window of 0, the speed is always the average since the previous reading, and
 * flicker shows as speed.
 */
void siko_axis_set_speed_window(struct siko_axis *axis, double seconds);

/* Readings */

/**
 * siko_read() - take one reading
 * @axis: the axis
 * @reading: receives a reading even if the call fails. The reading is valid until the next call
 *	with this axis.
 *
 * Any user may call this. The position is latched during the call, and the reading's time is an
 * estimate of that instant. Use a stream if you need the exact time.
 *
 * Return: 0 if the reading has a position. Otherwise the reading has a fault, and the result is the
 * negative errno for that fault.
 */
int siko_read(struct siko_axis *axis, const struct siko_reading **reading);

/*
 * Put the position into @position and return true. If the reading has a fault, put NAN there and
 * return false.
 */
SIKO_MUST_CHECK bool siko_reading_position(const struct siko_reading *reading, double *position);

/*
 * Put the speed into @speed and return true. If the speed is unknown, put NAN there and return
 * false.
 *
 * The speed is unknown until the readings span a whole window with no fault, lost scan or
 * calibration in it. On an axis that wraps (its position starts again after each turn), the speed
 * is also unknown if the axis could have made half a turn between two readings.
 */
SIKO_MUST_CHECK bool siko_reading_speed(const struct siko_reading *reading, double *speed);

/*
 * Put the position in counts into @counts and return true. This also works for an axis without a
 * scale, whose fault is "no-scale". With any other fault, put INT64_MIN there and return false.
 */
SIKO_MUST_CHECK bool siko_reading_counts(const struct siko_reading *reading, int64_t *counts);

/* The size of one count in the axis's unit, or NAN if there is no position */
double siko_reading_resolution(const struct siko_reading *reading);

/* The time at which the position was latched, or at which the fault was found */
int64_t siko_reading_time(const struct siko_reading *reading);

/*
 * Return NULL if the reading has a position, and otherwise the name of its fault. The fault comes
 * from a driver, such as "no-reply" or "uncalibrated", or it is one of the library's four:
 *
 *   "gone"        the axis's device has been removed, or its board cannot be reached
 *   "no-scan"     in a stream of several devices, this device had no scan at that time
 *   "no-scale"    the size of a count is not known, so there are only counts
 *   "unreadable"  any other failure, such as a time-out
 *
 * Later releases may add faults. The string is a constant, so you may keep the pointer.
 */
const char *siko_reading_fault(const struct siko_reading *reading);

/* Whether the encoder sent a warning with this position. The position is still good. */
bool siko_reading_warns(const struct siko_reading *reading);

/*
 * Return a number for @fault that stays the same in later releases. The number is 0 for NULL, and
 * the driver's own number for a driver's fault. "gone" is 100, "no-scan" is 101, "no-scale" is 102
 * and "unreadable" is 103.
 */
int siko_fault_code(const char *fault);

/* Return a sentence for the user that says what @fault means and what to check. */
const char *siko_fault_advice(const char *fault);

/* Streams. A stream delivers scans. A scan is one reading of each of the stream's axes. */

/**
 * siko_stream_open() - start to scan some axes
 * @axes: the axes to scan. They may be on different devices, but must belong to one context.
 * @count: the number of axes, at least 1
 * @rate: scans a second, or 0 for the device's sampling_frequency. With 0 and several devices, the
 *	rate is the lowest of their sampling_frequency values. It is lowered further if a short
 *	trial shows that a device cannot keep up.
 * @stream: receives the stream
 *
 * This needs root or the group siko. Up to seven streams can share a device, each with its own axes
 * and rate. A device on a remote board serves only one stream.
 *
 * The devices normally run in step: all positions in a scan belong to the same tick of the devices'
 * clocks, or to the same trigger event, such as an edge on a pin. If a device misses the tick or
 * the event, its axes have the fault "no-scan" in that scan. A device that has a trigger ignores
 * @rate; siko_set() explains triggers.
 *
 * Devices cannot run in step if they have different triggers, if a driver is too old, or if the
 * board is remote. One device then sets the pace: a device that a pin triggers, or else the slowest
 * device. Each other device contributes the scan that is nearest in time.
 *
 * The first time that the positions in a scan were not latched together, you get a warning note.
 *
 * Return: 0; -ERANGE if a device does not offer the rate; or -EBUSY if other programs hold the
 * device or all its buffers. The message then names those programs.
 */
int siko_stream_open(struct siko_axis *const *axes, size_t count, double rate,
		     struct siko_stream **stream);

/* Stop the stream and free it. @stream may be NULL. */
void siko_stream_close(struct siko_stream *stream);

/**
 * siko_stream_next() - step to the next scan
 * @stream: the stream
 * @timeout_ms: how long to wait for the scan
 *
 * Scans that you have not fetched are queued in order, for about four seconds. When the queue is
 * full, new scans are lost; siko_stream_lost() counts them.
 *
 * When a device goes away, the scans go on at the same rate, and the device's axes have the fault
 * "gone" until it is back. An encoder that comes back without its calibration has the fault
 * "uncalibrated" until it is restored or calibrated. While a remote board cannot be reached, a call
 * can overrun its time-out by the five seconds that libiio takes to give up.
 *
 * Return: 0, -ETIMEDOUT, or -EINTR after a signal. The stream stays usable in each case.
 */
int siko_stream_next(struct siko_stream *stream, int timeout_ms);

/*
 * Return one reading of the current scan. @index is the axis's place in the array that was given to
 * siko_stream_open(), and the result is NULL if @index is too large. The reading is valid until the
 * next siko_stream_next(). After that function has failed, every reading has the fault "no-scan".
 */
const struct siko_reading *siko_stream_reading(const struct siko_stream *stream, size_t index);

/* The time of the current scan. If several devices share a trigger, this is the trigger's time. */
int64_t siko_stream_time(const struct siko_stream *stream);

/* How many scans have been lost because the stream was read too slowly, summed over its devices */
uint64_t siko_stream_lost(const struct siko_stream *stream);

/*
 * Return a file descriptor for poll(). The stream owns the descriptor, so do not close it. Whenever
 * it is readable, call siko_stream_next() with a time-out of 0. That call may still return
 * -ETIMEDOUT, because the descriptor is sometimes readable without a scan.
 */
int siko_stream_fd(struct siko_stream *stream);

/*
 * Limits. An axis can have a rising (upper) and a falling (lower) limit, which you set with
 * siko_set(). Limits are not a safety function, and are not available on a remote board.
 */

enum siko_limit_state {
	SIKO_LIMIT_RISING = 1,		/* the axis is past its rising limit now */
	SIKO_LIMIT_FALLING = 2,		/* the axis is past its falling limit now */
	SIKO_LIMIT_UNKNOWN = 4,		/* the axis has no position, or no limit is on */
	SIKO_LIMIT_CROSSED = 8,		/* it reached a limit since the last result */
};

/* Start to watch the axis's limits. Any user may, and any number of programs at once. */
int siko_limits_open(struct siko_axis *axis, struct siko_limits **limits);

/* End the watch and free it. @limits may be NULL. */
void siko_limits_close(struct siko_limits *limits);

/*
 * Wait until the state differs from the state that this function returned last, or until the axis
 * reaches a limit. The first call waits only if the axis is within its limits.
 *
 * The watch continues after the device is unplugged and plugged in again, but only saved limits
 * come back. Until a limit is on again, the state is SIKO_LIMIT_UNKNOWN.
 *
 * Return: the state as bits of enum siko_limit_state, which is 0 within the limits; -ETIMEDOUT; or
 * -EINTR after a signal.
 */
int siko_limits_wait(struct siko_limits *limits, int timeout_ms);

/*
 * Return a file descriptor for poll(), which the watch owns. Whenever it is readable, call
 * siko_limits_wait() with a time-out of 0.
 */
int siko_limits_fd(const struct siko_limits *limits);

/*
 * Settings. Only root may change settings. Their names and values are the same as in sikoctl. A
 * flag that a call does not take gives -EINVAL.
 *
 * Calls that change the same device run one after another, even from different programs. A remote
 * board has no such locking. A call that has to wait says so in a note. If the wait ends with
 * -ETIMEDOUT or -EINTR, nothing has changed.
 *
 * Some changes take several writes. The axis has the fault "uncalibrated" during those writes, and
 * keeps that fault if the change fails half-way.
 *
 * -ECANCELED means that the library refused to save, for example because saving would overwrite a
 * good calibration. If siko_set() or siko_calibrate() returns -ECANCELED, the change has been made
 * but is not saved.
 */

enum siko_flag {
	SIKO_SAVE = 1,		/* set, calibrate, trim, correct: save for the next boot */
	SIKO_FORCE = 2,		/* go ahead where a message asks for --force */
	SIKO_DRY_RUN = 4,	/* restore, recipe: only give notes of what would change */
	SIKO_KEEP_ZERO = 8,	/* restore: leave the zero points as they are */
};

/*
 * Read a setting or another attribute of the axis into the buffer @value, which has @size bytes.
 * The text is in the form that siko_set() takes, such as "1200.00 mm", "off" or "down". Return 0,
 * -EOVERFLOW if the text and its final NUL do not fit, or another negative errno.
 */
int siko_get(struct siko_axis *axis, const char *name, char *value, size_t size);

/*
 * Change a setting. A position needs a unit: siko_set(axis, "rising_limit", "1200 mm", 0). A
 * position between two counts is rounded to the nearest count, and a note says so.
 *
 * The name "trigger" chooses what starts each scan of the axis's device: "clock" for the built-in
 * clock, "pin" for the device's own trigger pin, or the name of an IIO trigger. The trigger is
 * never saved, and cannot be changed while the device is streamed.
 *
 * Return: 0; -EINVAL or -ERANGE for bad input, which changes nothing; or another negative errno. A
 * result above 0 means that a new scale was set, and that this many limits were switched off
 * because they could not be converted to the new scale.
 */
int siko_set(struct siko_axis *axis, const char *name, const char *value, unsigned int flags);

/*
 * Make the axis read @position, to the nearest count, at the place where it stands now. An axis
 * without a scale can be calibrated only to 0.
 *
 * Return: 0 or a negative errno. -EBUSY means that the call had to wait for another program and the
 * axis may have moved meanwhile; nothing has changed.
 */
int siko_calibrate(struct siko_axis *axis, double position, unsigned int flags);

/*
 * Measure an encoder's scale from two known places. Calibrate the axis at the first place, move it
 * to the second, and call this with the true @position there. The axis then reads correctly at both
 * places. This does not work on a remote board.
 *
 * Return: 0 or a negative errno. -ERANGE means that the places are too close together, or that the
 * scale would differ by more than 10% from the scale in the encoder's description. -EINVAL means
 * that the calibration has changed since the first place. -EBUSY means that the axis is being
 * streamed, or that it may have moved while the call waited for another program.
 */
int siko_trim(struct siko_axis *axis, double position, unsigned int flags);

/*
 * Give the axis the fault "uncalibrated" until it is calibrated again, even after a reboot. Call
 * this before the sensor is replaced. An encoder keeps its trimmed scale and loses its correction
 * table, and its new calibration must be saved.
 */
int siko_uncalibrate(struct siko_axis *axis);

/**
 * siko_correct() - give an encoder a table of measured errors, replacing any old table
 * @axis: an encoder, which must be calibrated unless @path is NULL
 * @path: a spreadsheet's CSV with the columns "shown" and "true"; NULL removes the table
 * @flags: SIKO_SAVE, SIKO_FORCE or 0
 *
 * Each row has the position that the axis shows without a table, and the true position at the same
 * place. A note gives the largest error.
 *
 * Return: 0; -EINVAL if the file is refused, with the line and the cause in the message; -ENODATA
 * if the axis is not calibrated; or another negative errno. If the file is refused, the old table
 * stays.
 */
int siko_correct(struct siko_axis *axis, const char *path, unsigned int flags);

/**
 * siko_save() - save the settings of some axes in a file, and keep the rest of the file
 * @context: the board
 * @path: the file, or NULL for /etc/sikoctl/settings.conf, which is restored at each boot
 * @axes: the axes to save
 * @count: the number of axes, or 0 to save all axes
 * @flags: SIKO_FORCE or 0
 *
 * Return: 0 if all axes were saved; the number of axes that could not be saved, each with a note
 * that says why; or a negative errno if nothing was saved.
 */
int siko_save(struct siko_context *context, const char *path, struct siko_axis *const *axes,
	      size_t count, unsigned int flags);

/*
 * Restore the settings that siko_save() wrote. @path, @axes and @count are as in siko_save().
 * @flags may have SIKO_FORCE, SIKO_DRY_RUN and SIKO_KEEP_ZERO.
 *
 * Nothing is written unless the file fits the axes. If a saved calibration is void, for example
 * because the sensor was replaced by a spare, the axis is left without a position and a note says
 * so.
 *
 * Return: the number of settings that were changed, or a negative errno.
 */
int siko_restore(struct siko_context *context, const char *path, struct siko_axis *const *axes,
		 size_t count, unsigned int flags);

/*
 * Recipes. A recipe is a named set of target positions, such as the set-up for one product. Each
 * recipe is a row of /etc/sikoctl/recipes.csv. At most one recipe is active, and it is the same for
 * all programs on the board. On a remote board, these calls fail with -EOPNOTSUPP.
 */

/*
 * Call @visit for each recipe in the file, and return the number of recipes. They are numbered from
 * 1 in the order of their rows. @visit may be NULL, and must not call the library.
 */
int siko_recipe_list(struct siko_context *context,
		     void (*visit)(int number, const char *name, void *data), void *data);

/**
 * siko_recipe_load() - make a recipe the active one; it stays active after a reboot
 * @context: the board
 * @name: the recipe's name, in any letter case
 * @flags: SIKO_DRY_RUN to only check it, SIKO_FORCE to accept a target past a limit, or 0
 *
 * This needs root or the group siko. The recipe is copied, so a later change to the file has no
 * effect until the next load. Each MA501 display is sent its target. No stored setting is written.
 *
 * Return: the number of displays that did not get their target, each with a note; or a negative
 * errno, in which case the previous recipe stays active. -ENXIO means that there is no such recipe.
 * With -EINVAL and -ERANGE, the message names the row and the column.
 */
int siko_recipe_load(struct siko_context *context, const char *name, unsigned int flags);

/* Like siko_recipe_load(), for the recipe that has this @number in siko_recipe_list() */
int siko_recipe_load_number(struct siko_context *context, int number, unsigned int flags);

/* Deactivate the active recipe. The displays keep their targets. */
int siko_recipe_unload(struct siko_context *context);

/**
 * siko_recipe_save() - write the present positions into the file as a recipe
 * @context: the board
 * @name: the recipe to add or to change. If that recipe is active, it is loaded again.
 * @axes: the axes whose targets are set
 * @count: the number of axes. With 0, an existing recipe keeps its set of axes, and a new recipe
 *	gets every axis that has a column. With no file yet, it gets all of the board's axes.
 * @tolerance: text such as "0.2 mm", which applies to these axes in all recipes. With NULL, each
 *	axis keeps its tolerance, or gets a tolerance of one count if it has none.
 *
 * Only root may call this. The file keeps its other rows, its separator and its encoding. The
 * previous file is kept as recipes.csv.bak. Nothing is saved unless every axis has a position.
 *
 * Return: 0 or a negative errno.
 */
int siko_recipe_save(struct siko_context *context, const char *name, struct siko_axis *const *axes,
		     size_t count, const char *tolerance);

/*
 * Start to watch whichever recipe is active. Any user may call this. An MA501 display forgets its
 * target when its power fails, so this call also sends the targets again if the user is allowed to
 * load recipes.
 */
int siko_recipe_open(struct siko_context *context, struct siko_recipe **recipe);

/* End the watch and free it, before you free its context. @recipe may be NULL. */
void siko_recipe_close(struct siko_recipe *recipe);

/*
 * Find out whether another recipe has been loaded. Call this each time before you look at the
 * targets. It never waits for a sensor. About once a second, if the user is allowed to load
 * recipes, it starts a thread that sends a display its target again if the display has lost it.
 *
 * Return: 0 if the recipe is unchanged. 1 if it has changed, in which case the pointers to the old
 * name and targets are invalid. After a negative errno those pointers are invalid too, and the
 * watch has no recipe until a later call succeeds.
 */
int siko_recipe_update(struct siko_recipe *recipe);

/*
 * The active recipe's name, and the number that it had when it was loaded. They are NULL and 0
 * while no recipe is active.
 */
const char *siko_recipe_name(const struct siko_recipe *recipe);
int siko_recipe_number(const struct siko_recipe *recipe);

/*
 * Call siko_recipe_update(), and read each axis of the recipe with siko_read(). Return 1 if a
 * recipe is active and every axis is within the tolerance of its target, 0 if not, or a negative
 * errno.
 */
int siko_recipe_check(struct siko_recipe *recipe);

/* Return the target at @index, counted from 0, or NULL if @index is too large. */
const struct siko_target *siko_recipe_target(const struct siko_recipe *recipe, size_t index);

/* Return the target for @axis, or NULL if the recipe has none for that axis. */
const struct siko_target *siko_recipe_target_of(const struct siko_recipe *recipe,
						const struct siko_axis *axis);

/* The label of the target's axis, with a question mark for each control character */
const char *siko_target_label(const struct siko_target *target);

/*
 * Return the target's axis. The result is NULL if no axis has the target's label, if several axes
 * have it, or if the axis measures in another unit than the target.
 */
struct siko_axis *siko_target_axis(const struct siko_target *target);

/* The unit of the target's position, tolerance and distance; see siko_axis_unit(). */
const char *siko_target_unit(const struct siko_target *target);
double siko_target_position(const struct siko_target *target);
double siko_target_tolerance(const struct siko_target *target);

/*
 * Put the distance from @reading to the target into @distance, and return true. The distance is
 * above 0 if the position must rise. For an angle that wraps, it is the shorter way round. If
 * @reading is NULL or has no position, put NAN there and return false.
 *
 * @reading must be a reading of the target's axis, but may come from another context.
 */
SIKO_MUST_CHECK bool siko_target_distance(const struct siko_target *target,
					  const struct siko_reading *reading, double *distance);

/* Whether @reading has a position within the tolerance of the target. @reading may be NULL. */
bool siko_target_reached(const struct siko_target *target, const struct siko_reading *reading);

#ifdef __cplusplus
}
#endif

#endif
