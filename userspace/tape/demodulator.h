/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns one channel of audio into a record of which tone sounded when. */
#ifndef TAPE_DEMODULATOR_H
#define TAPE_DEMODULATOR_H

#include "tape/slicer.h"

/* What one block of TONES_BLOCK_SECONDS held. */
struct block {
	enum tones_found found;
	struct tones tones;
	float power;
	bool keyed;  /* between tones, perhaps too fast for them to be found */
	bool framed; /* like time code that has lost its treble */
};

struct tone_record {
	struct segments segments; /* the last has SYMBOL_NONE */
	ARRAY_OF(struct block) blocks;
	double block_seconds;
};

struct demodulator;

struct demodulator *demodulator_new(unsigned int rate);
void demodulator_free(struct demodulator *demodulator);

/* Takes up to BANDPASS_MAX_INPUT samples that lie stride apart. False when memory runs out. */
bool demodulator_feed(struct demodulator *demodulator, const float *samples, size_t count,
		      size_t stride);

/* In the last whole block. */
bool demodulator_hears_two_tones(const struct demodulator *demodulator);

/* Ends the audio. The result belongs to the demodulator, and is NULL when memory ran out. */
struct tone_record *demodulator_finish(struct demodulator *demodulator);

/* The mean of the blocks with two tones that reach into a span. False if there is none. */
bool tone_record_mean(const struct tone_record *record, double start, double end,
		      struct tones *tones);

#endif
