/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Measures the tempo and the jitter of the latest clocks. */
#ifndef CTL_STEADINESS_H
#define CTL_STEADINESS_H

#include <stdbool.h>
#include <stddef.h>

#define STEADINESS_CLOCKS 48

/* All zeroes has seen no clock. */
struct steadiness {
	double times[STEADINESS_CLOCKS]; /* seconds */
	size_t count;
};

void steadiness_add(struct steadiness *steadiness, double time);

/* The jitter is in seconds, peak to peak, around the best even grid. False with too few clocks. */
bool steadiness_measure(const struct steadiness *steadiness, double *bpm, double *jitter);

#endif
