// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/midi_out.h"

#include <math.h>
#include <sys/param.h>

#include "alsa/core/dropped.h"

#define BYTE_TIME 320e-6
#define CHIP_BUFFER 17	   /* its FIFO and its shift register */
#define CLOCK_SHARE 1.2	   /* the chip's own clock takes its part of the wire */
#define SHORT_LEAD 8	   /* bytes under way while there are clocks to let through */
#define URGENT_MEMORY 1.0  /* how long those are expected after the last one */
#define RELEASE_PATIENCE 3 /* enough for every key of every channel */

/* After this pause the status is sent again, for a synth that was plugged in late. */
#define STATUS_LIFE 0.15

int midi_out_init(struct midi_out *out, size_t limit, struct error *error)
{
	*out = (struct midi_out){ .poll.fd = -1, .last_urgent = -INFINITY };
	/* Read ALSA's configuration now, and not when the first note is waiting. */
	snd_config_update();
	return outbox_init(&out->outbox, limit) ? 0 : error_no_memory(error);
}

void midi_out_free(struct midi_out *out)
{
	outbox_free(&out->outbox);
}

int midi_out_open(struct midi_out *out, struct device *device, struct error *error)
{
	const int result = device_open_wire(device);

	out->device = result ? NULL : device;
	if (result == -EBUSY)
		error_format(error, "MIDI OUT is busy: another program has it, or thru is on");
	else
		device_check(device, result, "open MIDI OUT", error);
	return result;
}

void midi_out_close(struct midi_out *out)
{
	struct outbox *outbox = &out->outbox;

	/* The notes that this leaves sounding end when the device is next open. */
	if (!outbox_is_empty(outbox))
		dropped_count(DROPPED_UNSENT, outbox_break_off(outbox));
	if (out->device)
		device_close_wire(out->device);
	out->device = NULL;
	out->poll.fd = -1;
	outbox->status = 0;
}

/* Returns false if there was no room. */
static bool write_some(struct midi_out *out, size_t most, double now)
{
	const bool is_urgent = out->outbox.urgent.count;
	const size_t room = device_wire_room(out->device);
	uint8_t bytes[WIRE_KERNEL_BUFFER];
	const size_t size = outbox_peek(&out->outbox, bytes, MIN(most, room));
	const ssize_t written = size ? device_write_wire(out->device, bytes, size) : 0;

	if (written <= 0)
		return false;
	outbox_remove(&out->outbox, bytes, written);

	const double latest = now + (WIRE_KERNEL_BUFFER - room + written + CHIP_BUFFER) * BYTE_TIME;

	out->wire_free = fmin(fmax(out->wire_free, now) + written * BYTE_TIME, latest);
	if (!is_urgent)
		out->status_end = out->wire_free + STATUS_LIFE;
	if (out->gap && bytes[written - 1] == MIDI_SYSEX_END)
		out->gap_end = now + (latest - now) * CLOCK_SHARE + out->gap;
	return true;
}

double midi_out_run(struct midi_out *out, double now)
{
	out->poll.fd = -1;
	if (now > out->status_end)
		out->outbox.status = 0;
	while (out->device && !outbox_is_empty(&out->outbox)) {
		const double half_empty = out->wire_free - SHORT_LEAD * BYTE_TIME / 2;
		size_t most = WIRE_KERNEL_BUFFER;

		if (out->outbox.urgent.count) {
			out->last_urgent = now;
		} else if (now < out->gap_end) {
			return out->gap_end;
		} else if (now <
			   fmax(out->last_urgent, out->device->wire.last_insert) + URGENT_MEMORY) {
			if (now < half_empty)
				return half_empty;
			most = SHORT_LEAD / 2;
		}
		if (!write_some(out, most, now)) {
			out->poll = device_wire_poll(out->device);
			break;
		}
	}
	return INFINITY;
}

double midi_out_done_at(const struct midi_out *out)
{
	return outbox_is_empty(&out->outbox) ? fmax(out->wire_free, out->gap_end) : INFINITY;
}

static void flush(struct midi_out *out, const struct loop *loop, double patience)
{
	const double end = loop_now() + patience;

	for (;;) {
		const double now = loop_now(), next = midi_out_run(out, now);

		if (!out->device || outbox_is_empty(&out->outbox) || now >= end ||
		    loop_wait(loop, &out->poll, 1, fmin(next, end)) ||
		    (out->poll.revents & (POLLERR | POLLHUP | POLLNVAL)))
			return;
	}
}

void midi_out_finish(struct midi_out *out, const struct loop *loop, double patience)
{
	flush(out, loop, patience);
	dropped_count(DROPPED_UNSENT, outbox_break_off(&out->outbox));
	out->gap = out->gap_end = 0;
	flush(out, loop, RELEASE_PATIENCE);
	midi_out_close(out);
}
