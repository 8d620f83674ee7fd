/* SPDX-License-Identifier: GPL-2.0-only */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM ym3802

#if !defined(YM3802_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define YM3802_TRACE_H

#include <linux/tracepoint.h>

DECLARE_EVENT_CLASS(ym3802_cycle,
		    TP_PROTO(int card, u8 reg, u8 value),
		    TP_ARGS(card, reg, value),
		    TP_STRUCT__entry(__field(int, card) __field(u8, reg) __field(u8, value)),
		    TP_fast_assign(__entry->card = card;
				   __entry->reg = reg;
				   __entry->value = value;),
		    TP_printk("card=%d R%02x=%02x", __entry->card, __entry->reg, __entry->value)
);

DEFINE_EVENT(ym3802_cycle, ym3802_read,
	     TP_PROTO(int card, u8 reg, u8 value),
	     TP_ARGS(card, reg, value)
);

DEFINE_EVENT(ym3802_cycle, ym3802_write,
	     TP_PROTO(int card, u8 reg, u8 value),
	     TP_ARGS(card, reg, value)
);

TRACE_EVENT(ym3802_interrupt,
	    TP_PROTO(int card, u8 causes, s64 latency_ns),
	    TP_ARGS(card, causes, latency_ns),
	    TP_STRUCT__entry(__field(int, card) __field(u8, causes) __field(s64, latency_ns)),
	    TP_fast_assign(__entry->card = card;
			   __entry->causes = causes;
			   __entry->latency_ns = latency_ns;),
	    TP_printk("card=%d causes=%02x latency_ns=%lld",
		      __entry->card, __entry->causes, __entry->latency_ns)
);

#endif

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH chip
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
