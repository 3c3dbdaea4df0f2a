/* SPDX-License-Identifier: GPL-2.0-only */
/* The text in which users describe a bus's sensors, such as "7=msa510-1,label=fence". */
#ifndef SIKOCTL_SENSOR_TEXT_H
#define SIKOCTL_SENSOR_TEXT_H

#include "../../../drivers/portable/models.h"
#include "../../../drivers/sikonetz3/uapi.h"

enum key { KEY_LABEL, KEY_SCALE, KEY_STEPS, KEY_CHECK_STATUS, KEY_CALIBRATION_REQUIRED, KEYS };

extern const char * const key_names[KEYS];
/* The keys that take no value, each with its flag in the ioctl */
extern const u32 key_flags[KEYS + 1];

/* Find a model by its name or by the name on its type plate. Return NULL if there is none. */
const struct sikonetz3_model *model_named(const char *name);

/* The next four functions return NULL, or what is wrong. */
const char *parse_sensor(const char *text, struct sikonetz3_ldisc_bus *bus);
/* Parse "7=fence" or "7=fence,8=lift" into @labels, which is indexed by address. */
const char *parse_labels(const char *text, const char **labels);
const char *set_label(struct sikonetz3_ldisc_sensor *sensor, const char *label);
/* Check that no label of @bus could be taken for the name of another of its sensors. */
const char *check_labels(const struct sikonetz3_ldisc_bus *bus);

/* Return the label that the driver will give @sensor, such as "sensor7" if it has none. */
const char *label_of(const struct sikonetz3_ldisc_sensor *sensor);
char *format_sensor(const struct sikonetz3_ldisc_sensor *sensor);
/* The sensor at @address, which is added if @bus has none there */
struct sikonetz3_ldisc_sensor *sensor_at(struct sikonetz3_ldisc_bus *bus, u32 address);

#endif
