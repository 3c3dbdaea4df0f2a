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
	char outlet[32];	/* which of its ports */
};

/* False for a tty that is absent, or not on USB */
bool adapter_of(const char *tty, struct adapter *adapter);
/* Is another plugged in, with the same product and serial number? */
bool adapter_has_twin(const struct adapter *adapter);
/* Does its serial number tell it from others? If not, only its socket does. */
bool adapter_is_unique(const struct adapter *adapter);
/* Look for it under every name that the kernel may have given it. */
bool adapter_find(const struct adapter *wanted, bool by_serial, char tty[PATH_MAX]);
/* Do both paths lead to one device that is present? */
bool same_port(const char *one, const char *other);

#endif
