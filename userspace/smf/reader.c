// SPDX-License-Identifier: GPL-2.0-or-later
#include "smf/smf.h"

#include <stdlib.h>
#include <string.h>

#include "common/bytes.h"
#include "common/input.h"
#include "common/midi.h"

#define TAG_SIZE 4
#define CHUNK_HEADER_SIZE 8
#define FILE_HEADER_SIZE 6

struct cursor {
	const uint8_t *next;
	size_t left;
};

static const uint8_t *take(struct cursor *cursor, size_t size)
{
	const uint8_t *start = cursor->next;

	if (size > cursor->left)
		return NULL;
	cursor->next += size;
	cursor->left -= size;
	return start;
}

static bool has_tag(const struct cursor *cursor, const char *tag)
{
	return cursor->left >= TAG_SIZE && !memcmp(cursor->next, tag, TAG_SIZE);
}

static bool take_chunk(struct cursor *file, bool riff, struct cursor *body)
{
	const uint8_t *header = take(file, CHUNK_HEADER_SIZE);
	uint32_t size;

	if (!header)
		return false;
	size = get_be(header + TAG_SIZE, 4);
	body->left = riff ? __builtin_bswap32(size) : size;
	body->next = take(file, body->left);
	if (riff && body->left % 2)
		take(file, 1);
	return body->next;
}

/* Skips chunks of other kinds, as both file formats ask. */
static bool find_chunk(struct cursor *file, const char *tag, bool riff, struct cursor *body)
{
	for (;;) {
		const bool wanted = has_tag(file, tag);

		if (!take_chunk(file, riff, body))
			return false;
		if (wanted)
			return true;
	}
}

static int unwrap_riff(struct cursor *file, struct error *error)
{
	struct cursor chunks = *file;

	if (!has_tag(file, "RIFF"))
		return 0;
	if (!take(&chunks, CHUNK_HEADER_SIZE) || !has_tag(&chunks, "RMID"))
		return error_set(
			error, "not a MIDI file: it is a RIFF file of another kind, such as audio");
	take(&chunks, TAG_SIZE);
	if (!find_chunk(&chunks, "data", true, file))
		return error_set(
			error, "the RIFF wrapper holds no complete MIDI data; copy the file again");
	return 0;
}

static int read_division(struct smf *smf, const uint8_t *division, struct error *error)
{
	const unsigned int frames = 256 - division[0];

	if (division[0] < 0x80)
		smf->ticks_per_quarter = get_be(division, 2);
	else if (frames == 24 || frames == 25 || frames == 30)
		smf->ticks_per_second = frames * division[1];
	else if (frames == 29)
		smf->ticks_per_second = 30000.0 / 1001 * division[1];

	if (!smf->ticks_per_quarter && smf->ticks_per_second == 0)
		return error_set(
			error,
			"the header has the impossible time division 0x%04x; export the file again",
			get_be(division, 2));
	return 0;
}

static int read_header(struct smf *smf, struct cursor *file, struct error *error)
{
	struct cursor header;

	if (!has_tag(file, "MThd"))
		return error_set(error, "not a MIDI file: %s",
				 file->left ? "it does not start with MThd" : "it is empty");
	if (!take_chunk(file, false, &header) || header.left < FILE_HEADER_SIZE)
		return error_set(error, "the header is cut short; copy the file again");

	smf->format = get_be(header.next, 2);
	smf->tracks = get_be(header.next + 2, 2);
	if (smf->format > 2)
		return error_set(error, "format %u is unknown; export the file as format 0 or 1",
				 smf->format);
	return read_division(smf, header.next + 4, error);
}

static bool take_quantity(struct cursor *track, uint32_t *value)
{
	*value = 0;
	for (int i = 0; i < 4; i++) {
		const uint8_t *byte = take(track, 1);

		if (!byte)
			return false;
		*value = *value << 7 | (*byte & 0x7f);
		if (*byte < 0x80)
			return true;
	}
	return false;
}

/* Reads the event after the one in *event. Returns NULL, or what is wrong with it. */
static const char *read_event(struct cursor *track, uint8_t *running_status,
			      struct smf_event *event)
{
	static const char cut_short[] = "an event runs past the end of the track";
	bool has_length;
	uint32_t delta;

	if (!take_quantity(track, &delta))
		return "a delta time is malformed";
	if (!track->left)
		return cut_short;
	event->tick += delta;

	/* Real files carry running status across meta and SysEx events, against the standard. */
	event->status = *track->next & 0x80 ? *take(track, 1) : *running_status;
	if (!event->status)
		return "data comes before any status byte";
	if (event->status < MIDI_SYSEX)
		*running_status = event->status;

	event->meta_type = event->status == SMF_META && track->left ? *take(track, 1) : 0;
	has_length = event->status == SMF_META || event->status == SMF_SYSEX ||
		     event->status == SMF_ESCAPE;
	event->size = midi_data_size(event->status);
	if (has_length && !take_quantity(track, &event->size))
		return "a length is malformed";

	event->data = take(track, event->size);
	if (!event->data)
		return cut_short;
	for (uint32_t i = 0; !has_length && i < event->size; i++)
		if (event->data[i] & 0x80)
			return "a message lacks a data byte";
	return NULL;
}

static int read_track(struct smf *smf, struct cursor track, unsigned int number,
		      const uint8_t *file_start, struct error *error)
{
	struct smf_event event = { .tick = smf->format == 2 ? smf->end_tick : 0, .track = number };
	uint8_t running_status = 0;

	while (track.left && !smf_is_meta(&event, SMF_META_END_OF_TRACK)) {
		const size_t offset = track.next - file_start;
		const char *fault = read_event(&track, &running_status, &event);

		if (fault)
			return error_set(
				error, "track %u is damaged at byte %zu: %s; export the file again",
				number + 1, offset, fault);
		if (!array_append(&smf->events, event))
			return error_no_memory(error);
	}
	if (event.tick > smf->end_tick)
		smf->end_tick = event.tick;
	return 0;
}

static int compare_events(const void *left, const void *right)
{
	const struct smf_event *a = left, *b = right;

	if (a->tick != b->tick)
		return a->tick < b->tick ? -1 : 1;
	return (a->data > b->data) - (a->data < b->data);
}

static int read_file(struct smf *smf, const uint8_t *bytes, size_t size, struct error *error)
{
	struct cursor file = { bytes, size }, track;

	if (size > SMF_MAX_SIZE)
		return error_set(error, "larger than the limit of %zu KiB", SMF_MAX_SIZE / 1024);
	if (unwrap_riff(&file, error) || read_header(smf, &file, error))
		return -1;

	for (unsigned int number = 0; number < smf->tracks; number++) {
		if (!find_chunk(&file, "MTrk", false, &track))
			return error_set(
				error,
				"track %u of %u is missing or cut short; copy the file again",
				number + 1, smf->tracks);
		if (read_track(smf, track, number, bytes, error))
			return -1;
	}
	if (smf->tracks > 1 && smf->events.count)
		qsort(smf->events.items, smf->events.count, sizeof(*smf->events.items),
		      compare_events);
	return 0;
}

int smf_parse(struct smf *smf, const uint8_t *bytes, size_t size, struct error *error)
{
	*smf = (struct smf){ 0 };
	if (!read_file(smf, bytes, size, error))
		return 0;
	smf_free(smf);
	return -1;
}

int smf_load(struct smf *smf, const char *path, struct error *error)
{
	uint8_t *bytes;
	size_t size;

	if (input_read(path, SMF_MAX_SIZE, &bytes, &size, error))
		return -1;
	if (smf_parse(smf, bytes, size, error)) {
		free(bytes);
		return error_prefix(error, "%s", path);
	}
	smf->owned_bytes = bytes;
	return 0;
}

void smf_free(struct smf *smf)
{
	free(smf->events.items);
	free(smf->owned_bytes);
	*smf = (struct smf){ 0 };
}
