/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Sets the card's clock source. For tape and for reclocking it stands between that source and the
 * card's outputs. Either way, the card's ordinary events then tell of the result.
 */
#ifndef SEQ_FOLLOWER_H
#define SEQ_FOLLOWER_H

#include "alsa/device/card.h"
#include "alsa/settings.h"
#include "alsa/sync/chase.h"
#include "alsa/sync/reclock.h"

struct follower {
	struct card *card;
	snd_rawmidi_t *sync; /* open while it is needed */
	bool chases, reclocks;
	bool knows_tone; /* a dropout has begun or ended */
	struct chase chase;
	struct reclock reclock;
};

/* Call follower_end() afterwards, even on failure. */
int follower_begin(struct follower *follower, struct card *card, const struct clock_settings *clock,
		   struct error *error);

/* Stops a transport whose clock is about to go away. The card gives the settings back. */
void follower_end(struct follower *follower);

/* Frees the Sync device for other programs, as no more is expected for follower_hear(). */
void follower_rest(struct follower *follower);

/* Whether the source is one that this program has set. */
bool follower_owns_source(const struct follower *follower);

/* The types of event that it needs. */
uint32_t follower_events(const struct follower *follower);

/* Returns true if the event was for the follower alone. */
bool follower_take_event(struct follower *follower, const struct ym3802_event *event);

/* A cue_handler, for the messages of the source. Its context is a struct follower. */
void follower_hear(void *context, const struct cue *message);

/* Sends what is due. Returns when to call again, or INFINITY. */
double follower_run(struct follower *follower, double now);

#endif
