/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Makes Start, MIDI clocks and Stop out of bare pulses, of which a quarter note has any number.
 * Each clock is foretold from the last pulse. Times are in seconds.
 */
#ifndef SEQ_PULSE_CLOCK_H
#define SEQ_PULSE_CLOCK_H

#include "alsa/device/cue.h"

/* Start with all zeroes but for the first five. */
struct pulse_clock {
	unsigned int ppq;
	double period; /* of the pulses; at first a guess */
	double notice; /* how long before its time a clock is passed on */
	cue_handler *handler;
	void *context;

	bool running;
	int64_t pulse;	   /* the number of the last, from 0 at Start */
	double time;	   /* of that */
	int64_t last_step; /* the periods that lay before it */
	int64_t next_clock;
	double last_cue;
};

void pulse_clock_hear(struct pulse_clock *clock, double time);
void pulse_clock_stop(struct pulse_clock *clock, double time);

/* Sends what is due. Returns when to call again, or INFINITY. */
double pulse_clock_run(struct pulse_clock *clock, double now);

#endif
