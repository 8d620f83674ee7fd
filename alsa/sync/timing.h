/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * sync/ keeps time. A source (source.h) says where the song is, the follower takes that to the
 * device, and the outputs pass on what the device then does, so any source leads any output.
 * The commands use this header and settings.h, and get the device's events through it.
 */
#ifndef SEQ_TIMING_H
#define SEQ_TIMING_H

#include "alsa/core/loop.h"
#include "alsa/midi/ports.h"
#include "alsa/sync/messages.h"
#include "alsa/sync/outputs.h"
#include "alsa/sync/queue.h"
#include "alsa/sync/source.h"
#include "smf/tempo_map.h"

/* Start with all zeroes. Only the first two fields are the command's. */
struct timing {
	const struct tempo_map *song; /* of what is played, or NULL; set it before timing_begin() */
	double lap;		      /* its length in quarter notes if it loops, or else 0 */

	struct ports *ports; /* NULL unless serving */
	struct queue queue;

	struct device *device; /* NULL between timing_end() and timing_begin() */
	struct timing_settings settings;
	struct song_time song_time;
	struct source source;
	struct follower follower;
	struct outputs outputs;
	struct messages from_wire, from_port;
	bool listens;

	uint32_t wanted; /* the command's events */
	bool device_is_ready;
	event_handler *handler;
	void *context;
};

/* For the daemon, once: makes the queue, and feeds it and the Clock port from now on. */
int timing_serve(struct timing *timing, struct ports *ports, struct error *error);

/* Sets the source and the outputs going. Call timing_end() afterwards, even on failure. */
int timing_begin(struct timing *timing, struct device *device,
		 const struct timing_settings *settings, struct error *error);

/* Stops a transport that nobody else uses. Close the device next, which gives settings back. */
void timing_end(struct timing *timing);

/* These two return 0 or a negative errno value. The first may precede timing_begin(). */
int timing_subscribe(struct timing *timing, uint32_t types);
int timing_start(struct timing *timing);

/* Whether the device's source is one that this program has set. */
bool timing_owns_source(const struct timing *timing);

/* Whether MIDI OUT has the device's clock and transport, so that no others may join them. */
bool timing_is_on_wire(const struct timing *timing);

/* Takes bytes that came to the Clock port. */
void timing_hear_port(struct timing *timing, const uint8_t *bytes, size_t size);

/* Does what is due. Call it before each wait. Returns when to call again, or INFINITY. */
double timing_run(struct timing *timing, double now);

/* loop_wait(), for up to LOOP_MAX_FDS - TIMING_FDS descriptors beside the timing's own */
#define TIMING_FDS (SOURCE_FDS + 1)
int timing_wait(struct timing *timing, const struct loop *loop, struct pollfd *fds, size_t count,
		double deadline);

/*
 * Call it after each wait. Gives handler the events that were subscribed to, alarms and gaps.
 * Returns how many the device had, or a negative errno value.
 */
int timing_dispatch(struct timing *timing, event_handler *handler, void *context);

#endif
