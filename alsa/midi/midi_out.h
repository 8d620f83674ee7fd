/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Feeds an outbox to the device's MIDI OUT, and never blocks. Times are in seconds. */
#ifndef SEQ_MIDI_OUT_H
#define SEQ_MIDI_OUT_H

#include "alsa/core/loop.h"
#include "alsa/device/device.h"
#include "alsa/midi/outbox.h"

struct midi_out {
	struct outbox outbox;
	double gap; /* after each F7 */

	struct device *device; /* NULL while closed */
	struct pollfd poll;    /* what to wait for; its fd is negative if nothing */
	double wire_free;      /* when all that was written should have left */
	double gap_end;
	double status_end; /* when running status lapses */
	double last_urgent;
};

int midi_out_init(struct midi_out *out, size_t limit, struct error *error);
void midi_out_free(struct midi_out *out);

/* Returns 0, or a negative errno value with a message. */
int midi_out_open(struct midi_out *out, struct device *device, struct error *error);

/* What still waits is counted as lost. */
void midi_out_close(struct midi_out *out);

/* Writes what it can. Returns when to call again, or INFINITY. */
double midi_out_run(struct midi_out *out, double now);

/* When the wire will be quiet, or INFINITY while bytes wait. */
double midi_out_done_at(const struct midi_out *out);

/* Sends for up to patience, and drops the rest. Then ends all notes, and closes. */
void midi_out_finish(struct midi_out *out, const struct loop *loop, double patience);

#endif
