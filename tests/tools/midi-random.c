// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Seeded MIDI streams.
 * Usage: midi-random dump SEED SIZE     prints one SysEx message
 *        midi-random any SEED SIZE      prints bytes of every kind, in any order
 *        midi-random cut SEED DEVICE    writes standard input in pieces, with pauses
 *        midi-random drip MS DEVICE     the same, in pieces of one size that lie MS apart
 */

#include <err.h>
#include <stdbool.h>

#include "tests/support/rig.h"

enum {
	LONGEST_PIECE = 40,
	LONGEST_PAUSE_US = 12000
};

static void print_stream(bool dump, uint64_t seed, int64_t size)
{
	for (int64_t i = 0; i < size; i++) {
		uint32_t random = rig_random(&seed);

		if (dump && (i == 0 || i == size - 1))
			putchar(i ? 0xf7 : 0xf0);
		else
			putchar((int)(random & (dump || (random & 0x100) ? 0x7f : 0xff)));
	}
}

static void write_in_pieces(uint64_t seed, const char *device)
{
	snd_rawmidi_t *output = rig_open_output(device);
	uint8_t piece[LONGEST_PIECE];
	size_t length;

	while ((length = fread(piece, 1, 1 + rig_random(&seed) % LONGEST_PIECE, stdin))) {
		rig_write(output, piece, length);
		rig_sleep_until(rig_now() + rig_random(&seed) % LONGEST_PAUSE_US * NS_PER_US);
	}
	rig_check(snd_rawmidi_close(output), "close");
}

static void drip(int64_t pause_ms, const char *device)
{
	snd_rawmidi_t *output = rig_open_output(device);
	uint8_t piece[LONGEST_PIECE];
	size_t length;

	while ((length = fread(piece, 1, sizeof(piece), stdin))) {
		rig_write(output, piece, length);
		rig_sleep_until(rig_now() + pause_ms * NS_PER_MS);
	}
	rig_check(snd_rawmidi_close(output), "close");
}

int main(int argc, char **argv)
{
	if (argc != 4)
		errx(2, "give dump|any SEED SIZE, cut SEED DEVICE, or drip MS DEVICE");
	if (!strcmp(argv[1], "cut"))
		write_in_pieces((uint64_t)rig_number(argv[2]), argv[3]);
	else if (!strcmp(argv[1], "drip"))
		drip(rig_number(argv[2]), argv[3]);
	else
		print_stream(!strcmp(argv[1], "dump"), (uint64_t)rig_number(argv[2]),
			     rig_number(argv[3]));
	return 0;
}
