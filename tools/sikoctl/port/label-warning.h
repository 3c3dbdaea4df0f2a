/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A label may contain commas and semicolons, so it swallows a mistyped key or comment
 * that follows it. Such a label stays valid, but gets a warning.
 */
#ifndef SIKOCTL_LABEL_WARNING_H
#define SIKOCTL_LABEL_WARNING_H

/* Return the warning for @label, or NULL. @typed is the text that the label was taken from. */
const char *label_warning(const char *label, const char *typed);
/* Print that warning, if there is one. */
void warn_of_label(const char *label, const char *typed);

#endif
