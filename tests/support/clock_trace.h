/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Seeded MIDI clock traces, and the six figures by which a clock follower is judged. */
#ifndef TESTS_CLOCK_TRACE_H
#define TESTS_CLOCK_TRACE_H

#include <stddef.h>
#include <stdint.h>

#define TRACE_MAX_CLOCKS 2400
#define TRACE_CHANGE 600 /* the clock at which a step or a ramp begins */

/* From 0 to 1, without either. Any seed will do. */
double random_uniform(uint64_t *seed);
double random_gaussian(uint64_t *seed);

enum trace_shape {
	TRACE_STEADY, /* 120 BPM */
	TRACE_STEP,   /* from 120 to 140 */
	TRACE_RAMP,   /* from 120 to 80 in 8 s */
};

struct trace {
	size_t count;
	double time[TRACE_MAX_CLOCKS], bpm[TRACE_MAX_CLOCKS];
};

void trace_make(struct trace *trace, enum trace_shape shape);
void trace_add_jitter(struct trace *trace, double rms, uint64_t seed);

/* Reads only heard->time, and fills in estimate. */
typedef void clock_follower(const struct trace *heard, struct trace *estimate);

void follow_with_estimator(const struct trace *heard, struct trace *estimate);

enum figure {
	FIGURE_TEMPO_RMS,
	FIGURE_PHASE_RMS,
	FIGURE_LOCK,
	FIGURE_SETTLE,
	FIGURE_STEP_PHASE,
	FIGURE_RAMP_PHASE,
	FIGURES
};

struct figure_info {
	const char *name;
	double target;
	int decimals;
};

extern const struct figure_info figure_info[FIGURES];

/* Medians over 101 seeds, with 1 ms of Gaussian jitter. */
void follower_measure(clock_follower *follow, double figures[FIGURES]);

#endif
