// SPDX-License-Identifier: GPL-2.0-or-later
#include "smf/writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "common/bytes.h"
#include "common/midi.h"

#define HEADERS_SIZE 22
#define MAX_QUANTITY_SIZE 4
#define MAX_END_SIZE (MAX_QUANTITY_SIZE + 3)
#define MAX_TRACK_SIZE (SMF_MAX_SIZE - HEADERS_SIZE - MAX_END_SIZE)

void smf_writer_init(struct smf_writer *writer, unsigned int ticks_per_quarter)
{
	*writer = (struct smf_writer){ .ticks_per_quarter = ticks_per_quarter };
}

void smf_writer_free(struct smf_writer *writer)
{
	free(writer->pending.items);
	*writer = (struct smf_writer){ 0 };
}

static size_t put_quantity(uint8_t *bytes, uint32_t value)
{
	size_t size = 0;

	for (int shift = 21; shift > 0; shift -= 7)
		if (value >> shift)
			bytes[size++] = 0x80 | (uint8_t)(value >> shift);
	bytes[size++] = value & 0x7f;
	return size;
}

/* Adds the whole event or nothing, so that what came before a failure is still a valid track. */
static void append(struct smf_writer *writer, const uint8_t *head, size_t head_size,
		   const uint8_t *data, size_t data_size)
{
	const size_t size = head_size + data_size;

	if (writer->failure)
		return;
	if (data_size > MAX_TRACK_SIZE ||
	    writer->stored + writer->pending.count + size > MAX_TRACK_SIZE) {
		writer->failure = EFBIG;
	} else if (!array_reserve(&writer->pending, size)) {
		writer->failure = ENOMEM;
	} else {
		uint8_t *next =
			mempcpy(writer->pending.items + writer->pending.count, head, head_size);

		if (data_size)
			memcpy(next, data, data_size);
		writer->pending.count += size;
	}
}

/* A delta time has 28 bits, so a longer rest is broken up with empty escapes. */
static void bridge_rest(struct smf_writer *writer, uint64_t tick)
{
	static const uint8_t filler[] = { 0xff, 0xff, 0xff, 0x7f, SMF_ESCAPE, 0 };

	while (tick > writer->tick + SMF_MAX_QUANTITY && !writer->failure) {
		append(writer, filler, sizeof(filler), NULL, 0);
		writer->tick += SMF_MAX_QUANTITY;
	}
}

void smf_write_end(struct smf_writer *writer, uint64_t tick)
{
	bridge_rest(writer, tick);
	writer->end_tick = MAX(writer->end_tick, tick);
}

void smf_write_event(struct smf_writer *writer, const struct smf_event *event)
{
	const uint64_t tick = MAX(event->tick, writer->tick);
	uint8_t head[2 * MAX_QUANTITY_SIZE + 2];
	size_t size;

	smf_write_end(writer, tick);
	if (writer->failure || smf_is_meta(event, SMF_META_END_OF_TRACK))
		return;

	size = put_quantity(head, tick - writer->tick);
	if (event->status < MIDI_SYSEX) {
		head[size++] = event->status;
	} else if (event->status == SMF_SYSEX || event->status == SMF_ESCAPE ||
		   event->status == SMF_META) {
		head[size++] = event->status;
		if (event->status == SMF_META)
			head[size++] = event->meta_type;
		size += put_quantity(head + size, event->size);
	} else {
		head[size++] = SMF_ESCAPE;
		size += put_quantity(head + size, event->size + 1);
		head[size++] = event->status;
	}
	append(writer, head, size, event->data, event->size);
	writer->tick = tick;
}

static void write_meta(struct smf_writer *writer, uint64_t tick, enum smf_meta_type type,
		       const uint8_t *data, size_t size)
{
	const struct smf_event event = {
		.tick = tick, .status = SMF_META, .meta_type = type, .data = data, .size = size
	};

	smf_write_event(writer, &event);
}

void smf_write_text(struct smf_writer *writer, uint64_t tick, enum smf_meta_type type,
		    const char *text)
{
	write_meta(writer, tick, type, (const uint8_t *)text, strlen(text));
}

void smf_write_tempo(struct smf_writer *writer, uint64_t tick, uint32_t microseconds_per_quarter)
{
	uint8_t data[3];

	put_be(data, sizeof(data), MIN(MAX(microseconds_per_quarter, 1), 0xffffff));
	write_meta(writer, tick, SMF_META_TEMPO, data, sizeof(data));
}

void smf_write_meter(struct smf_writer *writer, uint64_t tick, struct meter meter)
{
	const uint8_t thirty_seconds_per_quarter = 8;
	const uint8_t data[] = { meter.beats, __builtin_ctz(meter.unit),
				 MIDI_CLOCKS_PER_WHOLE_NOTE / meter.unit,
				 thirty_seconds_per_quarter };

	write_meta(writer, tick, SMF_META_TIME_SIGNATURE, data, sizeof(data));
}

static void put_headers(const struct smf_writer *writer, uint8_t *bytes, size_t track_size)
{
	static const uint8_t fixed[] = { 'M', 'T', 'h', 'd', 0, 0,   0,	  6,   0,
					 0,   0,   1,	0,   0, 'M', 'T', 'r', 'k' };

	memcpy(bytes, fixed, sizeof(fixed));
	put_be(bytes + 12, 2, writer->ticks_per_quarter);
	put_be(bytes + sizeof(fixed), 4, track_size);
}

static size_t put_end(uint8_t *bytes, uint64_t delta)
{
	static const uint8_t end[] = { SMF_META, SMF_META_END_OF_TRACK, 0 };
	const size_t size = put_quantity(bytes, MIN(delta, SMF_MAX_QUANTITY));

	memcpy(bytes + size, end, sizeof(end));
	return size + sizeof(end);
}

static int check_failure(const struct smf_writer *writer, struct error *error)
{
	if (writer->failure == EFBIG)
		return error_set(error, "the MIDI file has reached the limit of %zu KiB",
				 SMF_MAX_SIZE / 1024);
	return writer->failure ? error_no_memory(error) : 0;
}

int smf_writer_print(const struct smf_writer *writer, FILE *stream, struct error *error)
{
	uint8_t headers[HEADERS_SIZE], end[MAX_END_SIZE];
	const size_t end_size = put_end(end, writer->end_tick - writer->tick);

	if (check_failure(writer, error))
		return -1;
	put_headers(writer, headers, writer->pending.count + end_size);
	fwrite(headers, 1, sizeof(headers), stream);
	if (writer->pending.count)
		fwrite(writer->pending.items, 1, writer->pending.count, stream);
	fwrite(end, 1, end_size, stream);
	return 0;
}

static bool write_at(int fd, const uint8_t *bytes, size_t size, off_t offset)
{
	for (size_t done = 0; done < size;) {
		const ssize_t written = pwrite(fd, bytes + done, size - done, offset + done);

		if (written < 0 && errno != EINTR)
			return false;
		done += MAX(written, 0);
	}
	return true;
}

static bool store_headers(const struct smf_writer *writer, int fd, size_t track_size)
{
	uint8_t headers[HEADERS_SIZE];

	put_headers(writer, headers, track_size);
	return write_at(fd, headers, sizeof(headers), 0);
}

static bool store_end(const struct smf_writer *writer, int fd, size_t events_size, uint64_t delta)
{
	uint8_t end[MAX_END_SIZE];
	const size_t size = put_end(end, delta);

	return write_at(fd, end, size, HEADERS_SIZE + events_size) &&
	       store_headers(writer, fd, events_size + size) &&
	       !ftruncate(fd, HEADERS_SIZE + events_size + size);
}

int smf_writer_sync(struct smf_writer *writer, int fd, struct error *error)
{
	const size_t total = writer->stored + writer->pending.count;

	/* While the old End of Track is being overwritten, the header must not count it. */
	if (!store_headers(writer, fd, writer->stored) ||
	    !write_at(fd, writer->pending.items, writer->pending.count,
		      HEADERS_SIZE + writer->stored) ||
	    !store_end(writer, fd, total, writer->end_tick - writer->tick)) {
		error_format(error, "cannot write the MIDI file: %s", strerror(errno));
		store_end(writer, fd, writer->stored, 0);
		return -1;
	}
	writer->stored = total;
	writer->pending.count = 0;
	return check_failure(writer, error);
}
