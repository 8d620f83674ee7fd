// SPDX-License-Identifier: GPL-2.0-or-later
/* Data that repeats one byte, and the stripes that sound like it. */
#include "synth.h"

static const unsigned int bauds[] = { 110, 150, 300, 600, 1200 };
static struct synth synth;
static struct stripe stripe;
static struct error error;

static bool decodes(void)
{
	stripe_free(&stripe);
	return !synth_decode(&synth, 0, &stripe, &error);
}

/* With no leader, there is no trailer either. */
static void record(struct synth tape, double leader, uint8_t byte, unsigned int baud,
		   unsigned int stop_bits)
{
	synth = tape;
	synth.rate = 12000;
	synth.trailer = leader;
	synth_pause(&synth, leader);
	synth_repeat_byte(&synth, byte, baud, stop_bits, fmax(300.0 / baud, 1));
}

TEST(blank_bytes_are_refused)
{
	for (size_t i = 0; i < 8 * ARRAY_SIZE(bauds); i++) {
		record((struct synth){ .high_leader = true }, i & 1 ? 0.5 : 0.002, i & 2 ? 0xff : 0,
		       bauds[i / 8], i & 4 ? 2 : 1);
		assert_false(decodes());
		assert_non_null(strstr(error.text, "a data tape"));
	}
}

static void expect_flag_or_refusal(void)
{
	if (decodes())
		assert_int_not_equal(stripe.songs.items[0].like_baud, 0);
}

TEST(no_other_byte_passes_for_a_song_without_a_flag)
{
	static const uint8_t bytes[] = { 0x80, 0xfe, 0xf0, 0xfc, 0x0f, 0x08, 0x55 };

	for (size_t i = 0; i < ARRAY_SIZE(bauds) - 1; i++) {
		for (size_t j = 0; j < ARRAY_SIZE(bytes); j++) {
			record((struct synth){ .high_leader = true }, 0.5, bytes[j], bauds[i], 1);
			expect_flag_or_refusal();
		}
		/* A modem rests on the low tone, as a stripe does. */
		record((struct synth){ .high_hz = 2200 }, 0.5, 0xff, bauds[i], 1);
		expect_flag_or_refusal();
	}
}

static void play_chips_stripe(double bpm, double begin, double trailer)
{
	synth = (struct synth){
		.rate = 12000, .pulse = 2.0 / 1200, .begin = begin, .trailer = trailer
	};
	synth_pause(&synth, 0.5);
	synth_play(&synth, 4, bpm, bpm);
}

static void expect_no_doubt(void)
{
	assert_true(decodes());
	assert_int_equal(stripe.songs.items[0].like_baud, 0);
}

/* At 150 BPM the chip's stripe is zeroes at 600 baud, but for the tone before and after it. */
TEST(a_stripe_is_known_by_its_leader_or_its_trailer)
{
	play_chips_stripe(150, 0, 0.002);
	expect_no_doubt();
	play_chips_stripe(150, 0.6, 0.3);
	expect_no_doubt();
	for (unsigned int bpm = 60; bpm <= 130; bpm += 5) {
		play_chips_stripe(bpm, 0.6, 0.002);
		expect_no_doubt();
	}

	play_chips_stripe(150, 0.6, 0.002);
	assert_false(decodes());
	assert_non_null(strstr(error.text, "--not-data"));
	synth.not_data = true;
	expect_no_doubt();
}

TEST(a_stripe_of_even_halves_is_above_suspicion)
{
	static const double tempos[] = { 75, 125, 136.4, 150, 187.5 };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(tempos); i++) {
		synth = (struct synth){ .rate = 12000,
					.low_hz = 1300,
					.high_hz = 2100,
					.high_leader = i % 2,
					.pulse = 1.25 / tempos[i / 2] };
		synth_pause(&synth, 0.5);
		synth_play(&synth, 4, tempos[i / 2], tempos[i / 2]);
		expect_no_doubt();
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(blank_bytes_are_refused),
		cmocka_unit_test(no_other_byte_passes_for_a_song_without_a_flag),
		cmocka_unit_test(a_stripe_is_known_by_its_leader_or_its_trailer),
		cmocka_unit_test(a_stripe_of_even_halves_is_above_suspicion),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
