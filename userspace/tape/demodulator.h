/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns one channel of audio into the times of its pulses and of its losses of carrier. */
#ifndef TAPE_DEMODULATOR_H
#define TAPE_DEMODULATOR_H

#include "common/array.h"
#include "tape/tones.h"

struct time_span {
	double start, end;
};

struct pulse_train {
	ARRAY_OF(double) pulses; /* when the low tone gave way to the high one */
	ARRAY_OF(struct time_span) losses;
	struct tones tones; /* averaged over the recording */
};

struct demodulator;

struct demodulator *demodulator_new(unsigned int rate);
void demodulator_free(struct demodulator *demodulator);

/* Takes up to BANDPASS_MAX_INPUT samples that lie stride apart. False when memory runs out. */
bool demodulator_feed(struct demodulator *demodulator, const float *samples, size_t count,
		      size_t stride);

/* Ends the audio. The result belongs to the demodulator, and is NULL when memory ran out. */
const struct pulse_train *demodulator_finish(struct demodulator *demodulator);

#endif
