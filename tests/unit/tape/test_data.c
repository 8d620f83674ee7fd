// SPDX-License-Identifier: GPL-2.0-or-later
/* Data with an even pulse, and the stripes that sound like it. */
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
	while (synth.end < leader + fmax(300.0 / baud, 1))
		synth_add_byte(&synth, byte, baud, stop_bits);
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

TEST(zeroes_among_other_bytes_are_refused)
{
	static const uint8_t others[] = { 0x7f, 0x40, 0x20, 0x01, 0x45 };

	for (size_t i = 0; i < 2 * ARRAY_SIZE(others); i++) {
		for (unsigned int baud = 300; baud <= 1200; baud *= 2) {
			for (unsigned int zeroes = 16; zeroes <= 256; zeroes *= 4) {
				synth = (struct synth){ .rate = 12000, .high_leader = i % 2 };
				synth_pause(&synth, 0.5);
				for (unsigned int byte = 0; byte < 300; byte++)
					synth_add_byte(&synth,
						       byte % (zeroes + 8) < zeroes ? 0
										    : others[i / 2],
						       baud, 1);
				assert_false(decodes());
				assert_contains(error.text, "a data tape");
			}
		}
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

/* As when the chip striped the tape from a DAW, which sent its clocks once for each buffer */
TEST(a_stripe_of_a_jittery_clock_is_no_data)
{
	const double buffer = 512.0 / 48000;

	synth = (struct synth){ .rate = 12000 };
	synth_pause(&synth, 0.5);
	synth_play(&synth, 16, 122, 122);
	for (size_t i = 0; i < synth.count; i++)
		synth.clocks[i] = ceil(synth.clocks[i] / buffer) * buffer;
	expect_no_doubt();
	assert_int_equal(stripe.clocks.count, synth.count);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(blank_bytes_are_refused),
		cmocka_unit_test(no_other_byte_passes_for_a_song_without_a_flag),
		cmocka_unit_test(zeroes_among_other_bytes_are_refused),
		cmocka_unit_test(a_stripe_is_known_by_its_leader_or_its_trailer),
		cmocka_unit_test(a_stripe_of_even_halves_is_above_suspicion),
		cmocka_unit_test(a_stripe_of_a_jittery_clock_is_no_data),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
