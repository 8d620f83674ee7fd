/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the two tones of an FSK signal in a short stretch of audio. */
#ifndef TAPE_TONES_H
#define TAPE_TONES_H

#include "tape/bandpass.h"

#define TONES_BLOCK_SECONDS 0.5

struct tone {
	float hz;
	float amplitude;
};

struct tones {
	struct tone low, high;
	float unsteadiness; /* relative deviation of the power, which stands for the noise */
	bool sure;	    /* else they may be a chance pattern in noise */
};

/* False unless the block, of at most TONES_BLOCK_SECONDS, switches between two steady tones. */
bool tones_find(const struct phasor *block, size_t size, double rate, struct tones *tones);

bool tones_agree(const struct tones *first, const struct tones *second);

#endif
