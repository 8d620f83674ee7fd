/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the pulses in a record of tones: each is a change from the leader's tone to the other. */
#ifndef TAPE_PULSES_H
#define TAPE_PULSES_H

#include "tape/audio.h"
#include "tape/demodulator.h"

#define PULSE_UNIT 0.0001 /* seconds */

/* Lengths are in PULSE_UNIT, and stop at UINT16_MAX. */
struct pulse_shape {
	uint16_t width;
	uint16_t lead; /* the unbroken tone before it */
	bool low;      /* on the low tone, since the leader is high */
};

struct pulse_train {
	ARRAY_OF(double) pulses;
	ARRAY_OF(struct pulse_shape) shapes; /* one for each */
	ARRAY_OF(struct time_span) losses;   /* of the carrier */
	const struct tone_record *record;    /* without its segments */
};

/* Silences what is far fainter than a stripe near it. Returns the seconds that held pulses. */
double pulses_remove_echoes(struct tone_record *record);

/* Whether a span is short, and mostly much fainter than a stripe near it: a loud echo. */
bool pulses_are_an_echo(const struct tone_record *record, struct time_span span);

void pulses_remove_span(struct tone_record *record, struct time_span span);

/* Uses up the record's segments. False when memory runs out. Free the train either way. */
bool pulses_find(struct tone_record *record, struct pulse_train *train);
void pulse_train_free(struct pulse_train *train);

#endif
