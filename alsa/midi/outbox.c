// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/outbox.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "alsa/core/dropped.h"

#define URGENT_CAPACITY 4096
/* Past the limit there is room to end notes, so that a full outbox leaves none stuck. */
#define RESERVE (4 * 3 * MIDI_CHANNELS * MIDI_KEYS)

static uint8_t *ring_at(const struct ring *ring, size_t index)
{
	return &ring->bytes[(ring->first + index) % ring->capacity];
}

static bool ring_add(struct ring *ring, const uint8_t *bytes, size_t size)
{
	const size_t end = (ring->first + ring->count) % ring->capacity;
	const size_t before_wrap = MIN(size, ring->capacity - end);

	if (size > ring->capacity - ring->count)
		return false;
	memcpy(ring->bytes + end, bytes, before_wrap);
	memcpy(ring->bytes, bytes + before_wrap, size - before_wrap);
	ring->count += size;
	return true;
}

static void ring_remove(struct ring *ring, size_t size)
{
	ring->count -= size;
	ring->first = ring->count ? (ring->first + size) % ring->capacity : 0;
}

bool outbox_init(struct outbox *outbox, size_t limit)
{
	*outbox = (struct outbox){
		.limit = limit,
		.ordinary = { .bytes = malloc(limit + RESERVE), .capacity = limit + RESERVE },
		.urgent = { .bytes = malloc(URGENT_CAPACITY), .capacity = URGENT_CAPACITY },
	};
	return outbox->ordinary.bytes && outbox->urgent.bytes;
}

void outbox_free(struct outbox *outbox)
{
	free(outbox->ordinary.bytes);
	free(outbox->urgent.bytes);
}

size_t outbox_room(const struct outbox *outbox)
{
	return outbox->limit - MIN(outbox->ordinary.count, outbox->limit);
}

static void follow(struct stream_state *state, const uint8_t *bytes, size_t size)
{
	midi_parser_feed(&state->parser, bytes, size, notes_track, &state->notes);
}

static bool ends_sound(const uint8_t *bytes, size_t size)
{
	const struct midi_message message = { .kind = MIDI_MESSAGE_SHORT, .bytes = bytes };

	return size == 1 + midi_data_size(*bytes) && notes_is_release(&message);
}

static bool add(struct outbox *outbox, const uint8_t *bytes, size_t size)
{
	const bool urgent = size == 1 && *bytes >= MIDI_CLOCK && *bytes != MIDI_RESET;

	if (urgent && !outbox->barrier)
		return ring_add(&outbox->urgent, bytes, size);
	if (size > outbox_room(outbox) && !ends_sound(bytes, size))
		return false;
	if (!ring_add(&outbox->ordinary, bytes, size))
		return false;
	/* Continue and its clocks mean something else in front of a Song Position. */
	if (urgent || *bytes == MIDI_SONG_POSITION)
		outbox->barrier = outbox->ordinary.count;
	follow(&outbox->added, bytes, size);
	return true;
}

void outbox_add(struct outbox *outbox, const uint8_t *bytes, size_t size)
{
	if (size && !add(outbox, bytes, size))
		dropped_count(DROPPED_BUFFER_FULL, 1);
}

void outbox_add_message(void *outbox, const struct midi_message *message)
{
	outbox_add(outbox, message->bytes, message->size);
}

void outbox_release(struct outbox *outbox)
{
	if (outbox->added.parser.in_sysex)
		outbox_add(outbox, &(uint8_t){ MIDI_SYSEX_END }, 1);
	notes_release(&outbox->added.notes, outbox_add_message, outbox);
	notes_centre(&outbox->added.notes, outbox_add_message, outbox);
}

size_t outbox_break_off(struct outbox *outbox)
{
	const size_t dropped = outbox->ordinary.count + outbox->urgent.count;

	ring_remove(&outbox->ordinary, outbox->ordinary.count);
	ring_remove(&outbox->urgent, outbox->urgent.count);
	outbox->barrier = 0;
	outbox->added = outbox->taken;
	outbox_release(outbox);
	return dropped;
}

static bool is_left_out(const struct outbox *outbox, uint8_t status, uint8_t byte)
{
	return outbox->uses_running_status && status && byte == status;
}

static uint8_t status_after(uint8_t status, uint8_t byte)
{
	if (byte < MIDI_NOTE_OFF || (byte >= MIDI_CLOCK && byte != MIDI_RESET))
		return status;
	return byte < MIDI_SYSEX ? byte : 0;
}

size_t outbox_peek(const struct outbox *outbox, uint8_t *bytes, size_t capacity)
{
	const struct ring *ring = outbox->urgent.count ? &outbox->urgent : &outbox->ordinary;
	uint8_t status = outbox->status;
	size_t size = 0;

	for (size_t i = 0; i < ring->count; i++) {
		const uint8_t byte = *ring_at(ring, i);
		const bool goes = !is_left_out(outbox, status, byte);

		if (size + goes + (byte & 0x80 ? midi_data_size(byte) : 0) > capacity)
			break;
		if (goes)
			bytes[size++] = byte;
		status = status_after(status, byte);
		if (byte == MIDI_SYSEX_END)
			break;
	}
	return size;
}

void outbox_remove(struct outbox *outbox, const uint8_t *bytes, size_t size)
{
	size_t used = 0;

	if (outbox->urgent.count) {
		ring_remove(&outbox->urgent, size);
		return;
	}
	for (size_t sent = 0; sent < size; used++) {
		const uint8_t byte = *ring_at(&outbox->ordinary, used);

		sent += !is_left_out(outbox, outbox->status, byte);
		outbox->status = status_after(outbox->status, byte);
	}
	ring_remove(&outbox->ordinary, used);
	outbox->barrier -= MIN(used, outbox->barrier);
	follow(&outbox->taken, bytes, size);
}
