/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Ranges of keys, as a user writes them. */
#ifndef SEQ_KEYS_H
#define SEQ_KEYS_H

#include "alsa/midi/channel.h"
#include "common/report.h"

#define OCTAVE 12

struct key_range {
	uint8_t low, high;
};

static inline bool key_range_has(struct key_range range, uint8_t key)
{
	return key >= range.low && key <= range.high;
}

/* text is like "0-59" or "C-1-Bb3", where C4 is 60. */
int key_range_parse(const char *text, struct key_range *range, struct error *error);

#endif
