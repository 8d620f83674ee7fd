// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Any bytes as a MIDI file. One that is accepted has a sound tempo map, can be written again, and
 * leaves nothing down when it is played.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "alsa/song/score.h"
#include "alsa/song/song.h"
#include "fuzz.h"
#include "smf/tempo_map.h"
#include "smf/writer.h"

#define OUTBOX_LIMIT ((size_t)64 << 10)

static void check_tempo_map(const struct smf *smf)
{
	struct tempo_map map;
	struct error error;
	double previous = 0;

	if (tempo_map_from_smf(&map, smf, &error))
		abort();
	for (size_t i = 0; i < smf->events.count; i++) {
		const double tick = smf->events.items[i].tick;
		const double seconds = tempo_map_convert(&map, tick, TEMPO_TICKS, TEMPO_SECONDS);
		const double quarter = tempo_map_convert(&map, tick, TEMPO_TICKS, TEMPO_QUARTERS);

		assert(isfinite(seconds) && seconds >= previous);
		assert(isfinite(tempo_map_bar_start(&map, tempo_map_bar_at(&map, quarter))));
		previous = seconds;
	}
	tempo_map_free(&map);
}

/* The writer changes the form of system messages and of the track's end, but not of these. */
static const struct smf_event *next_kept(const struct smf *smf, size_t *index)
{
	while (*index < smf->events.count) {
		const struct smf_event *event = &smf->events.items[(*index)++];

		if (event->status <= SMF_SYSEX ||
		    (event->status == SMF_META && !smf_is_meta(event, SMF_META_END_OF_TRACK)))
			return event;
	}
	return NULL;
}

static void compare(const struct smf *original, const struct smf *copy)
{
	const struct smf_event *a, *b;
	size_t i = 0, j = 0;

	do {
		a = next_kept(original, &i);
		b = next_kept(copy, &j);
		assert(!a == !b);
		assert(!a || (a->tick == b->tick && a->status == b->status &&
			      a->meta_type == b->meta_type && a->size == b->size &&
			      !memcmp(a->data, b->data, a->size)));
	} while (a);
	assert(original->end_tick == copy->end_tick);
}

static void check_round_trip(const struct smf *smf)
{
	struct smf_writer writer;
	struct error error;
	struct smf copy;
	char *bytes;
	size_t size;
	FILE *stream = open_memstream(&bytes, &size);

	smf_writer_init(&writer, 96);
	for (size_t i = 0; i < smf->events.count; i++)
		smf_write_event(&writer, &smf->events.items[i]);
	if (smf_writer_print(&writer, stream, &error) || fclose(stream) ||
	    smf_parse(&copy, (const uint8_t *)bytes, size, &error))
		abort();
	compare(smf, &copy);
	smf_free(&copy);
	smf_writer_free(&writer);
	free(bytes);
}

/* Takes over smf. Half is played, and then, on another chord, all from a jump back. */
static void check_playing(const struct smf *smf, bool shares_outbox)
{
	static struct outbox outbox;
	static struct song song;
	struct error error;

	score_has_several_ports(smf);
	if (!outbox_init(&outbox, OUTBOX_LIMIT) ||
	    song_init(&song, smf, (struct song_manner){ .shares_outbox = shares_outbox }, &outbox,
		      &error))
		abort();

	const double half = fmin(song.length * song.ticks_per_quarter / 2, UINT32_MAX);

	song_seek(&song, 0);
	song_play(&song, half);
	pattern_set_chord(&song.pattern,
			  (struct chord){ .root = 9, .third = 3, .seventh = OCTAVE });
	song_seek(&song, (uint64_t)half / 2);
	song_resume(&song);
	song_play(&song, INFINITY);
	assert(!memchr(&outbox.added.notes, true, sizeof(outbox.added.notes)));
	assert(!outbox.urgent.count && !outbox.added.parser.in_sysex);
	song_free(&song);
	outbox_free(&outbox);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct error error = { "" };
	struct smf smf;

	if (smf_parse(&smf, data, size, &error)) {
		assert(*error.text);
		return 0;
	}
	check_tempo_map(&smf);
	check_round_trip(&smf);
	check_playing(&smf, size % 2);
	return 0;
}
