/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A context's connection to a board that runs iiod. */
#ifndef SIKO_REMOTE_H
#define SIKO_REMOTE_H

#include "../context.h"

#define IIOD_IS_STATIC	"iiod shows only the devices that were there when it started; restart it after a change"

/* Call these only while context->remote is set. */
void remote_apply_timeout(struct siko_context *context);
void remote_disconnect(struct siko_context *context);

#endif
