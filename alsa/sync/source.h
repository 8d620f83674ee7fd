/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What each source of clock and transport does. It tells the follower what it finds. */
#ifndef SEQ_SOURCE_H
#define SEQ_SOURCE_H

#include "alsa/sync/follower.h"

#define SOURCE_FDS 3

struct source {
	const struct source_type *type;
	const struct timing_settings *settings;
	const struct song_time *song_time;
	struct device *device;
	struct follower *follower;
	void *state;			 /* type->state_size bytes, all zeroes at first */
	struct pollfd polls[SOURCE_FDS]; /* run() is called when one is ready */
	size_t poll_count;
};

/* Any function may be NULL. Times are in seconds of CLOCK_MONOTONIC. */
struct source_type {
	enum ym3802_source device_source; /* what the device is set to */
	bool always_listens;		  /* the device cannot follow it alone */
	uint32_t events;		  /* that take_event() needs */
	size_t state_size;

	/* Returns 0, or -1 with a message. end() follows either way. */
	int (*begin)(struct source *source, struct error *error);
	void (*end)(struct source *source);

	void (*take_event)(struct source *source, const struct ym3802_event *event);

	/* A Quarter Frame or short SysEx from MIDI IN or the Clock port, and when it began */
	void (*take_message)(struct source *source, const uint8_t *bytes, size_t size, double time);

	/* Someone else has started, stopped or moved the device, as ym3802ctl does. */
	void (*obey)(struct source *source, bool running, int64_t next_clock);

	/* Called at each wake-up. Returns when to call again, or INFINITY. */
	double (*run)(struct source *source, double now);
};

/* The device follows by itself, and the program has nothing to do. */
extern const struct source_type unheard_source;

extern const struct source_type internal_source, midi_source, tape_source, host_source, mtc_source,
	audio_input_source, jack_source, link_source;

#endif
