// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends notes at random moments, and prints the spread of one delay in microseconds.
 * Usage: midi-latency note|read|close COUNT
 *   note   from write() to the last stop bit
 *   read   from the last stop bit to read(); needs the cable from OUT to IN
 *   close  from the last stop bit to the end of a close() right after the write()
 */

#include <err.h>

#include "tests/support/rig.h"

#define CARD "hw:YM3802,0"
#define FAR_END "hw:YM3802Sim,0"

enum {
	TIMEOUT_MS = 2000,
	MOST = 10000,
	PAUSE_NS = 2000000
};

static const uint8_t note[] = { 0x90, 0x3c, 0x40 };

/* Returns the time of the last byte. */
static int64_t receive_note(snd_rawmidi_t *input)
{
	int64_t time_ns = 0;

	for (size_t i = 0, count; i < sizeof(note); i += count) {
		uint8_t bytes[RIG_FRAME_BYTES];

		count = rig_read_stamped(input, TIMEOUT_MS, bytes, &time_ns);
		if (!count || i + count > sizeof(note) || memcmp(bytes, note + i, count) != 0)
			errx(1, "byte %zu of a note did not arrive", i + 1);
	}
	return time_ns;
}

static int64_t measure(const char *kind, snd_rawmidi_t *far_end, snd_rawmidi_t *input)
{
	snd_rawmidi_t *output = rig_open_output(CARD);
	int64_t written, returned = 0;

	written = rig_now();
	rig_write(output, note, sizeof(note));
	if (input) {
		receive_note(input);
		returned = rig_now();
	}
	rig_check(snd_rawmidi_close(output), "close");
	if (!strcmp(kind, "close"))
		returned = rig_now();
	return returned ? returned - receive_note(far_end) : receive_note(far_end) - written;
}

static int compare(const void *a, const void *b)
{
	int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;

	return (left > right) - (left < right);
}

int main(int argc, char **argv)
{
	static int64_t delays[MOST];
	snd_rawmidi_t *far_end, *input = NULL;
	uint64_t seed = 1;
	size_t count, p99;

	count = argc == 3 ? (size_t)rig_number(argv[2]) : 0;
	if (!count || count > MOST)
		errx(2, "give note|read|close and a count up to %d", MOST);
	far_end = rig_open_stamped(FAR_END);
	if (!strcmp(argv[1], "read"))
		input = rig_open_stamped(CARD);
	for (size_t i = 0; i < count; i++) {
		rig_sleep_until(rig_now() + rig_random(&seed) % PAUSE_NS);
		delays[i] = measure(argv[1], far_end, input);
	}
	qsort(delays, count, sizeof(*delays), compare);
	p99 = (count * 99 + 99) / 100 - 1;
	printf("least_us %.1f\np99_us %.1f\nmost_us %.1f\n", (double)delays[0] / NS_PER_US,
	       (double)delays[p99] / NS_PER_US, (double)delays[count - 1] / NS_PER_US);
	return 0;
}
