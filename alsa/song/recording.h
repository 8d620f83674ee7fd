/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Makes the track of a recording from stamped messages, clocks and transport. Positions that come
 * in are the song's, in the take's ticks. Times are in seconds.
 */
#ifndef SEQ_TAKE_H
#define SEQ_TAKE_H

#include "alsa/midi/notes.h"
#include "alsa/sync/estimator.h"
#include "smf/writer.h"

#define TAKE_SYSEX_PACKET ((size_t)1 << 20) /* a longer SysEx goes on in further packets */

struct take {
	struct smf_writer writer;
	size_t messages;
	size_t skipped; /* notes that came while stopped */
	bool out_of_memory;

	struct meter meter;
	unsigned int count_in; /* bars */
	bool started, running;
	int64_t shift;	  /* from the song's ticks to the take's */
	int64_t begin;	  /* the take's tick at which the count-in ends */
	uint64_t reached; /* the take's latest tick */
	struct notes sounding, left_out;

	/* A beat's tempo stands before its messages, but is known only after them. */
	ARRAY_OF(struct smf_event) held;
	ARRAY_OF(uint8_t) held_data;
	double held_since;

	ARRAY_OF(uint8_t) sysex;
	uint64_t sysex_tick;
	bool sysex_goes_on; /* a packet of it has been stored */

	struct estimator estimator;
	bool timed;	     /* the next three are valid */
	uint64_t clock_tick; /* of the last clock */
	uint64_t beat_tick;  /* up to which the tempo has been written */
	double beat_time;    /* when that tick comes by the written tempos */
	uint32_t tempo;	     /* the last one written, or 0 */
};

void take_init(struct take *take, unsigned int ticks_per_quarter, struct meter meter,
	       unsigned int count_in);
void take_free(struct take *take);

/* Start, Continue, or a jump while running. A jump back goes on at the take's next bar line. */
void take_set_off(struct take *take, uint64_t position);
void take_stop(struct take *take);
void take_clock(struct take *take, uint64_t position, double time);
void take_message(struct take *take, uint64_t position, const struct midi_message *message);

/* Hands the writer what has been held for too long. Call about once a second. */
void take_age(struct take *take, double now);

/* Ends all notes, and hands the writer everything. */
void take_finish(struct take *take);

#endif
