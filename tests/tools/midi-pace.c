// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writes messages on a strict schedule, at a priority that a hold-off does not reach.
 * Usage: midi-pace DEVICE [COUNT INTERVAL_US 'HEX BYTES']...
 */

#include <err.h>

#include "tests/support/rig.h"

enum {
	LONGEST = 64,
	ARGUMENTS_PER_STEP = 3
};

static size_t parse_bytes(const char *text, uint8_t *bytes)
{
	size_t length = 0;
	char *end;

	for (; *text && length < LONGEST; text = end) {
		bytes[length++] = (uint8_t)strtoul(text, &end, 16);
		if (end == text)
			errx(2, "not hex: %s", text);
	}
	return length;
}

int main(int argc, char **argv)
{
	snd_rawmidi_t *output;
	int64_t due;

	if (argc < 2 || (argc - 2) % ARGUMENTS_PER_STEP)
		errx(2, "give DEVICE [COUNT INTERVAL_US 'HEX BYTES']...");
	output = rig_open_output(argv[1]);
	rig_set_priority(PRIORITY_OUTSIDE_WORLD);
	due = rig_now();
	for (int step = 2; step < argc; step += ARGUMENTS_PER_STEP) {
		int64_t interval_ns = rig_number(argv[step + 1]) * NS_PER_US;
		uint8_t bytes[LONGEST];
		size_t length = parse_bytes(argv[step + 2], bytes);

		for (int64_t left = rig_number(argv[step]); left; left--) {
			rig_write(output, bytes, length);
			due += interval_ns;
			rig_sleep_until(due);
		}
	}
	return snd_rawmidi_close(output) < 0;
}
