// SPDX-License-Identifier: GPL-2.0-or-later
#include "synth.h"

static struct stripe stripe;
static struct error error;

static double tolerance_at(const struct synth *synth, size_t clock)
{
	for (size_t i = 0; i < SYNTH_MAX_GAPS; i++)
		if (synth->clocks[clock] >= synth->gaps[i].start &&
		    synth->clocks[clock] < synth->gaps[i].end)
			return 0.004;
	return 0.002;
}

static void expect_clocks(struct synth *synth, size_t songs, size_t dropouts)
{
	stripe_free(&stripe);
	if (synth_decode(synth, 0, &stripe, &error))
		fail_msg("%s", error.text);
	assert_int_equal(stripe.songs.count, songs);
	assert_int_equal(stripe.clocks.count, synth->count);
	assert_int_equal(stripe.dropouts.count, dropouts);
	assert_int_equal(stripe.jumps.count, 0);
	assert_false(stripe.songs.items[0].start_uncertain && synth->gaps[0].start > 1.1);
	for (size_t i = 0; i < synth->count; i++)
		assert_near(stripe.clocks.items[i], synth->heard[i], tolerance_at(synth, i));
}

/* A leader until 1 s, 120 BPM until 3 s, and 93.5 BPM until 5.57 s. */
static void expect_song(struct synth *synth, size_t dropouts)
{
	synth_pause(synth, 1);
	synth_play(synth, 4, 120, 120);
	synth_play(synth, 4, 93.5, 93.5);
	expect_clocks(synth, 1, dropouts);
}

static void expect_refusal(struct synth *synth, unsigned int channel, const char *words)
{
	struct stripe none;

	assert_int_equal(synth_decode(synth, channel, &none, &error), -1);
	assert_contains(error.text, words);
}

TEST(any_sample_rate)
{
	static const unsigned int rates[] = { 8000, 22050, 44100, 48000, 96000, 192000 };

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		expect_song(&(struct synth){ .rate = rates[i] }, 0);
}

TEST(a_tape_that_runs_fast_slow_or_unevenly)
{
	expect_song(&(struct synth){ .speed = 1.15 }, 0);
	expect_song(&(struct synth){ .speed = 0.85 }, 0);
	expect_song(&(struct synth){ .wow = 0.02 }, 0);
}

TEST(inverted_clipped_faint_noisy_or_offset)
{
	expect_song(&(struct synth){ .level = -0.5 }, 0);
	expect_song(&(struct synth){ .level = 20, .limit = 1 }, 0);
	expect_song(&(struct synth){ .level = 0.005, .offset = 0.4 }, 0);
	expect_song(&(struct synth){ .hiss = 0.4 }, 0);
}

TEST(other_makers_tones_are_found)
{
	expect_song(&(struct synth){ .low_hz = 1300, .high_hz = 2100, .pulse = 0.0104 }, 0);
	assert_near(stripe.tones.low.hz, 1300, 20);
	assert_near(stripe.tones.high.hz, 2100, 20);
	expect_song(&(struct synth){ .low_hz = 2000, .high_hz = 4000, .pulse = 0.016 }, 0);
}

TEST(the_whole_range_of_tempo_and_ramps_across_it)
{
	struct synth synth = { .end = 1 };

	synth_play(&synth, 1, 20, 20);
	synth_play(&synth, 8, 20, 400);
	synth_play(&synth, 4, 400, 400);
	synth_play(&synth, 4, 60, 40);
	expect_clocks(&synth, 1, 0);
}

TEST(dropouts_are_bridged_and_reported)
{
	struct synth synth = { .hiss = 0.02,
			       .gaps = { { 1.51, 1.54 }, { 2.01, 2.26 }, { 4.0, 4.4 } } };

	expect_song(&synth, 3);
	for (size_t i = 0; i < 3; i++) {
		assert_near(stripe.dropouts.items[i].span.start, synth.gaps[i].start, 0.005);
		assert_near(stripe.dropouts.items[i].span.end, synth.gaps[i].end, 0.005);
		assert_false(stripe.dropouts.items[i].uncertain);
	}
	assert_int_equal(stripe.dropouts.items[1].clocks, 12);
}

TEST(a_dropout_may_hide_a_change_of_tempo)
{
	expect_song(&(struct synth){ .gaps = { { 2.87, 3.2 } } }, 1);
}

TEST(a_dropout_anywhere_loses_no_clock)
{
	for (unsigned int i = 0; i < 40; i++) {
		const double start = 1.03 + i * 0.1013;

		expect_song(&(struct synth){ .rate = 22050,
					     .hiss = 0.05,
					     .gaps = { { start, start + 0.02 + i % 8 * 0.05 } } },
			    1);
	}
}

TEST(hiss_in_a_long_dropout_makes_no_clock)
{
	struct synth synth = { .rate = 22050, .hiss = 0.1, .end = 1 };

	synth_play(&synth, 32, 150, 150);
	for (size_t i = 0; i < SYNTH_MAX_GAPS; i++)
		synth.gaps[i] = (struct time_span){ 1.33 + 2.3 * i, 3.03 + 2.3 * i };
	expect_clocks(&synth, 1, SYNTH_MAX_GAPS);
}

TEST(a_leader_or_a_long_silence_parts_songs)
{
	struct synth synth = { .end = 1, .gaps = { { 6, 9.5 } } };

	synth_play(&synth, 4, 120, 120);
	synth_pause(&synth, 1);
	synth_play(&synth, 4, 120, 120);
	synth_pause(&synth, 4);
	synth_play(&synth, 2, 80, 80);
	expect_clocks(&synth, 3, 0);
	assert_int_equal(stripe.songs.items[1].clocks, 96);
	assert_near(stripe_song_tempo(&stripe, &stripe.songs.items[2]).mean, 80, 0.05);
}

TEST(the_channel_is_found)
{
	struct synth synth = { .channels = 4, .channel = 3, .level = 0.05 };

	expect_song(&synth, 0);
	assert_int_equal(stripe.channel, 3);
	expect_refusal(&synth, 2, "no sync stripe found on channel 2");
	expect_refusal(&synth, 5, "choose from 1 to 4");
}

TEST(a_tone_noise_or_silence_is_no_stripe)
{
	expect_refusal(&(struct synth){ .end = 5 }, 0, "a steady tone of 1200 Hz");
	expect_refusal(&(struct synth){ .end = 30, .level = 1e-9, .hiss = 0.5 }, 0,
		       "music or noise");
	expect_refusal(&(struct synth){ .end = 5, .gaps = { { 0, 9 } } }, 0,
		       "in 5.300 s of audio: it holds silence");
}

TEST(rate_and_channels_have_limits)
{
	expect_refusal(&(struct synth){ .rate = 7999 }, 0, "outside 8000 to 384000");
	expect_refusal(&(struct synth){ .channels = 65 }, 0, "limits of 1 to 64");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_sample_rate),
		cmocka_unit_test(a_tape_that_runs_fast_slow_or_unevenly),
		cmocka_unit_test(inverted_clipped_faint_noisy_or_offset),
		cmocka_unit_test(other_makers_tones_are_found),
		cmocka_unit_test(the_whole_range_of_tempo_and_ramps_across_it),
		cmocka_unit_test(dropouts_are_bridged_and_reported),
		cmocka_unit_test(a_dropout_may_hide_a_change_of_tempo),
		cmocka_unit_test(a_dropout_anywhere_loses_no_clock),
		cmocka_unit_test(hiss_in_a_long_dropout_makes_no_clock),
		cmocka_unit_test(a_leader_or_a_long_silence_parts_songs),
		cmocka_unit_test(the_channel_is_found),
		cmocka_unit_test(a_tone_noise_or_silence_is_no_stripe),
		cmocka_unit_test(rate_and_channels_have_limits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
