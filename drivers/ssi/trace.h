/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ssi_encoder

#if !defined(SSI_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define SSI_TRACE_H

#include <linux/string.h>
#include <linux/tracepoint.h>

#define SSI_TRACE_NAME	16

TRACE_EVENT(ssi_frame,
	    TP_PROTO(const char *device, const u8 *bytes, size_t len, const char *fault,
		     s64 position),
	    TP_ARGS(device, bytes, len, fault, position),
	    TP_STRUCT__entry(__array(char, device, SSI_TRACE_NAME)
			     __array(char, fault, SSI_TRACE_NAME)
			     __field(s64, position)
			     __dynamic_array(u8, bytes, len)),
	    TP_fast_assign(strscpy(__entry->device, device, SSI_TRACE_NAME);
			   strscpy(__entry->fault, fault, SSI_TRACE_NAME);
			   __entry->position = position;
			   memcpy(__get_dynamic_array(bytes), bytes, len);),
	    TP_printk("%s: %s fault=%s position=%lld", __entry->device,
		      __print_hex(__get_dynamic_array(bytes), __get_dynamic_array_len(bytes)),
		      __entry->fault, __entry->position)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
