/* SPDX-License-Identifier: GPL-2.0-only */
/* The drivers' faults and errnos, and what to do about each. */
#ifndef SIKOCTL_FAULTS_H
#define SIKOCTL_FAULTS_H

#define WARNING_ADVICE	"the encoder warns, though its position is good; its manual says of what"

/* The name of the fault that gave @error, where the fault attribute has read @last since */
const char *fault_name_behind(int error, const char *last);
const char *explain_fault(const char *fault);
/* For a negative errno from an attribute */
const char *explain_error(int error);

#endif
