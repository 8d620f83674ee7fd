/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Signals that have two tones and an even pulse, and yet are no stripe. */
#ifndef TAPE_IMPOSTOR_H
#define TAPE_IMPOSTOR_H

#include "tape/pulses.h"

enum impostor {
	IMPOSTOR_NONE,
	IMPOSTOR_DATA,	  /* one byte over and over, whose start or stop bit is the pulse */
	IMPOSTOR_TIMECODE /* whose sync word is */
};

/* Judges the pulses from `first` to `last`; led tells whether a leader comes before them. */
enum impostor impostor_find(const struct pulse_train *train, size_t first, size_t last, bool led);

#endif
