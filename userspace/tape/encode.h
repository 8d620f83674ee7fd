/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Makes the audio of a stripe in the YM3802's format. */
#ifndef TAPE_ENCODE_H
#define TAPE_ENCODE_H

#include "smf/tempo_map.h"

struct encode_job {
	const struct tempo_map *map;
	double quarters; /* the length of the song */
	double leader;	 /* seconds before the first clock */
	double level;	 /* peak, in dB below full scale */
	unsigned int rate;
	const char *path; /* its ending chooses WAV, AIFF or FLAC */
	bool force;
};

struct encode_result {
	size_t clocks;
	double first_clock, duration; /* seconds */
};

/* Returns libsndfile's code for the format that the path's ending names, or -1. */
int stripe_choose_format(const char *path, struct error *error);

int stripe_encode(const struct encode_job *job, struct encode_result *result, struct error *error);

#endif
