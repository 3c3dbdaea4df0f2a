/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which USB adapter a tty belongs to, from sysfs. */
#ifndef SIKO_ADAPTER_H
#define SIKO_ADAPTER_H

#include <limits.h>

#include "../../common/types.h"

struct adapter {
	char socket[PATH_MAX];	/* the USB device's directory */
	char product[16];
	char serial[256];
	char outlet[32];	/* which port, on an adapter that has several */
};

/* Fill in @adapter. Return false if @tty is absent or is not on USB. */
bool adapter_of(const char *tty, struct adapter *adapter);
/* Whether another adapter with the same product id and serial number is plugged in */
bool adapter_has_twin(const struct adapter *adapter);
/* Whether the serial number identifies the adapter. If not, only its USB socket does. */
bool adapter_is_unique(const struct adapter *adapter);
/*
 * Find the tty that the @wanted adapter has now. With @by_serial, the adapter may also be in
 * another socket, unless it has a twin.
 */
bool adapter_find(const struct adapter *wanted, bool by_serial, char tty[PATH_MAX]);
/* Do both paths lead to one device that is present? */
bool same_port(const char *one, const char *other);

#endif
