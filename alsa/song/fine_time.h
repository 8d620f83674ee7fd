/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Goes by the host's time where the device's ticks cannot tell when an event is due: between two
 * ticks, and within a master's first clock, whose ticks the device spaces by the length of the
 * pause before it. Times are in seconds. All zeroes has heard nothing.
 */
#ifndef SEQ_FINE_TIME_H
#define SEQ_FINE_TIME_H

#include <stdbool.h>
#include <stdint.h>

/* A clock or an alarm */
struct moment {
	double time;
	uint64_t tick;
	unsigned int ticks_per_clock;
	double usual_period; /* of a clock, to assume while none has been heard */
};

struct fine_time {
	bool restarts; /* with the next clock */
	double last_clock;
	double period; /* of the last whole clock, or 0 */

	/* From this moment until end_tick, the host's time counts. */
	struct moment from;
	uint64_t end_tick;
};

/* The transport has moved. */
void fine_time_restart(struct fine_time *fine);

/* Takes each clock of an outside master. True if that has moved end_tick. */
bool fine_time_hear_clock(struct fine_time *fine, struct moment clock, bool runs);
void fine_time_hear_alarm(struct fine_time *fine, struct moment alarm);

/* When a position in ticks is due, or INFINITY if it takes another alarm to tell. */
double fine_time_due(const struct fine_time *fine, double position);

#endif
