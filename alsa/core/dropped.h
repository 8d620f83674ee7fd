/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Counts what is lost, and reports it at most once a second, so that a flood makes no flood. */
#ifndef SEQ_LOSS_H
#define SEQ_LOSS_H

#include <stdint.h>

enum loss {
	LOSS_BUFFER_FULL,
	LOSS_UNFINISHED_SYSEX,
	LOSS_UNSENT,
	LOSS_NO_CARD,
	LOSS_PORT_OVERFLOW,
	LOSS_SLOW_READER,
	LOSS_CARD_EVENTS,
	LOSS_OVERRUN,
	LOSS_SYNC,
	LOSSES
};

void loss_count(enum loss loss, uint64_t count);
uint64_t loss_total(enum loss loss);

/* Returns when to call again, or INFINITY. A time of INFINITY reports all that is left. */
double loss_report(double now);

#endif
