/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a sync stripe from audio in one pass, keeping only the times of its pulses. */
#ifndef TAPE_DECODE_H
#define TAPE_DECODE_H

#include "common/report.h"
#include "tape/stripe.h"

#define STRIPE_MIN_RATE 8000
#define STRIPE_MAX_RATE 384000
#define STRIPE_MAX_CHANNELS 64
#define STRIPE_MAX_HOURS 12
#define STRIPE_DEFAULT_MAX_DROPOUT 2.0

struct decode_options {
	unsigned int channel; /* from 1; 0 to search them all */
	double max_dropout;   /* seconds; a longer silence ends the song */
};

struct audio_source {
	unsigned int rate, channels;
	/* Gives up to that many interleaved frames; 0 at the end, or -1 with an error. */
	long (*read)(void *context, float *samples, size_t frames, struct error *error);
	void *context;
};

/* Audio without a stripe is a failure. After success, call stripe_free(). */
int stripe_decode(const struct audio_source *source, const struct decode_options *options,
		  struct stripe *stripe, struct error *error);

/* The same for any file that libsndfile reads, or "-" for standard input. */
int stripe_decode_file(const char *path, const struct decode_options *options,
		       struct stripe *stripe, struct error *error);

#endif
