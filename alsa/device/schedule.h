/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cues that the card's driver has been given ahead of their time, for the chip to send. */
#ifndef SEQ_SCHEDULE_H
#define SEQ_SCHEDULE_H

#include <ym3802.h>

#include "alsa/device/cue.h"

/* Start with all zeroes. */
struct schedule {
	struct ym3802 *chip; /* NULL until it has begun */
	uint64_t next;	     /* the number of the next cue */
	double last_time;    /* of a cue */
};

/* Returns false if the driver is too old. */
bool schedule_begin(struct schedule *schedule, struct ym3802 *chip);

/*
 * Returns 0 or a negative errno value, which is -ENOSPC while too many wait. If the program dies,
 * the driver stops the song, unless it has a successor.
 */
int schedule_add(struct schedule *schedule, const struct cue *cue, bool has_successor);

/* Takes back the cues that have not gone. */
void schedule_withdraw(struct schedule *schedule);

/* Lets those go that are about to. Closing the card then leaves the song as it is. */
void schedule_end(struct schedule *schedule);

#endif
