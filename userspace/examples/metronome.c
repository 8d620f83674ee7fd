// SPDX-License-Identifier: LGPL-2.1-only
/* Sends MIDI clock at 100 BPM for two bars, and prints each beat. */
#include <stdio.h>
#include <string.h>
#include <ym3802.h>

static int count_beats(struct ym3802 *card, unsigned int beats)
{
	const struct ym3802_setting master[] = {
		{ YM3802_TEMPO, 100000 },
		{ YM3802_CLOCK_SOURCE, YM3802_SOURCE_INTERNAL },
		{ YM3802_CLOCK_OUT, 1 },
		{ YM3802_CLICK_OUT, 1 },
		{ YM3802_CLICK_DIVISION, YM3802_CLOCKS_PER_QUARTER },
	};
	struct ym3802_event click;
	int err = ym3802_set_many(card, master, sizeof(master) / sizeof(master[0]));

	if (!err)
		err = ym3802_subscribe(card, YM3802_EVENT_BIT(YM3802_EVENT_CLICK));
	if (!err)
		err = ym3802_start(card);
	if (err)
		return err;

	while (beats--) {
		err = ym3802_read_events(card, &click, 1, -1, NULL);
		if (err < 0)
			return err;
		printf("beat %llu at %.3f s\n", click.clock / YM3802_CLOCKS_PER_QUARTER + 1,
		       (double)click.time_ns / 1e9);
	}
	return ym3802_stop(card);
}

int main(int argc, char **argv)
{
	struct ym3802 *card;
	int err = ym3802_open(&card, argc > 1 ? argv[1] : NULL, 0);

	if (!err)
		err = count_beats(card, 8);
	ym3802_close(card);
	if (err)
		fprintf(stderr, "metronome: %s\n", strerror(-err));
	return err ? 1 : 0;
}
