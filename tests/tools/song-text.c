// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * song-text write TICKS_PER_QUARTER   makes a MIDI file from lines of "TICK BYTES", where a meta
 *                                     event is FF, its type and its data
 * song-text play SONG.mid             prints the bytes that ym3802-seq would play, one a line
 */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "alsa/song/song.h"
#include "smf/writer.h"

static struct error error;

static int write_song(unsigned int ticks_per_quarter)
{
	struct smf_writer writer;
	char line[4096], *next, *end;
	uint8_t bytes[sizeof(line)] = { 0 };

	smf_writer_init(&writer, ticks_per_quarter);
	while (fgets(line, sizeof(line), stdin)) {
		const uint64_t tick = strtoull(line, &next, 10);
		size_t size = 0;

		while (bytes[size] = strtoul(next, &end, 16), end != next) {
			next = end;
			size++;
		}

		const size_t head = *bytes == SMF_META ? 2 : 1;

		smf_write_event(&writer, &(struct smf_event){ .tick = tick,
							      .status = bytes[0],
							      .meta_type = bytes[1],
							      .data = bytes + head,
							      .size = size - head });
	}
	return smf_writer_print(&writer, stdout, &error);
}

static int play_song(const char *path)
{
	static struct outbox outbox;
	static struct song song;
	struct smf smf;
	uint8_t bytes[256];

	if (!outbox_init(&outbox, SMF_MAX_SIZE) || smf_load(&smf, path, &error) ||
	    song_init(&song, &smf, (struct song_manner){ 0 }, &outbox, &error))
		return -1;
	while (song_play(&song, song_next_tick(&song)))
		continue;
	for (size_t size; (size = outbox_peek(&outbox, bytes, sizeof(bytes)));) {
		for (size_t i = 0; i < size; i++)
			printf("%02X\n", bytes[i]);
		outbox_remove(&outbox, bytes, size);
	}
	return 0;
}

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(EXIT_FAILURE, "bad usage; see the top of tests/tools/song-text.c");
	if (strcmp(argv[1], "write") ? play_song(argv[2]) : write_song(strtoul(argv[2], NULL, 10)))
		errx(EXIT_FAILURE, "%s", error.text);
	return EXIT_SUCCESS;
}
