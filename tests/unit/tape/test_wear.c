// SPDX-License-Identifier: GPL-2.0-or-later
/* Wear and other makers' ways, each of which could give a map that is wrong and looks right. */
#include "synth.h"

static struct stripe stripe;
static struct error error;

static void decode(struct synth *synth)
{
	stripe_free(&stripe);
	if (synth_decode(synth, 0, &stripe, &error))
		fail_msg("%s", error.text);
	assert_int_equal(stripe.songs.count, 1);
}

static void expect_right_times(struct synth *synth)
{
	const size_t step = (synth->ppq ?: 24) / 24;

	decode(synth);
	assert_int_equal(stripe.clocks.count, synth->count / step);
	assert_int_equal(stripe.songs.items[0].high_leader, synth->high_leader);
	for (size_t i = 0; i < stripe.clocks.count; i++)
		assert_near(stripe.clocks.items[i], synth->heard[i * step], 0.001);
}

static void expect_every_clock(struct synth *synth)
{
	expect_right_times(synth);
	assert_false(stripe.songs.items[0].start_uncertain);
}

static struct synth *song(struct synth *synth, double leader, double bpm)
{
	synth->rate = synth->rate ?: 24000;
	synth_pause(synth, leader);
	synth_play(synth, 4, bpm, bpm);
	return synth;
}

#define SONG(leader, bpm, ...) song(&(struct synth){ __VA_ARGS__ }, leader, bpm)

TEST(a_dip_at_the_first_clock_loses_none)
{
	for (unsigned int i = 0; i < 20; i++) {
		const double first = 1 + i * 0.0263;

		expect_every_clock(SONG(first, 120, .dip = { first - 0.05, first + 0.1 },
					.dip_db = 6, .hiss = 0.003));
		/* So deep a step may hide a pulse, and is flagged. */
		expect_right_times(SONG(first, 120, .dip = { first - 0.05, first + 0.1 },
					.dip_db = 12 + i % 3 * 6, .hiss = 0.003));
		expect_every_clock(SONG(first, 120, .dip = { first - 0.05, first + 0.1 },
					.dip_db = 6, .dip_treble_db = 6, .hiss = 0.03));
	}
}

TEST(pumping_loses_none)
{
	for (unsigned int i = 0; i < 12; i++)
		expect_every_clock(
			SONG(1 + i * 0.0371, 120, .pumping_db = 6 + i % 3 * 6, .hiss = 0.003));
}

TEST(a_slow_start_loses_none)
{
	for (unsigned int i = 0; i < 24; i++) {
		const double run_up = 0.5 + i * 0.11;
		/* There the tape has 60, 70 or 80 % of its speed. */
		const double first = run_up * (0.13 + i % 3 * 0.06);

		expect_every_clock(SONG(first, 120, .run_up = run_up, .hiss = 0.01));
		expect_every_clock(SONG(first, 120, .run_up = run_up, .low_hz = 1300,
					.high_hz = 2100, .pulse = 0.0104));
	}
}

TEST(square_waves_are_read_through_the_same_wear)
{
	for (unsigned int i = 0; i < 6; i++) {
		const double first = 1 + i * 0.0871, run_up = 0.5 + i * 0.3;

		expect_right_times(SONG(first, 120, .square = true, .rate = 48000,
					.dip = { first - 0.05, first + 0.1 }, .dip_db = 12));
		expect_every_clock(
			SONG(first, 120, .square = true, .rate = 48000, .pumping_db = 12));
		expect_every_clock(
			SONG(run_up * 0.25, 120, .square = true, .rate = 48000, .run_up = run_up));
		expect_every_clock(SONG(first, 120, .square = true, .rate = 48000, .speed = 0.5,
					.low_hz = 1300, .high_hz = 2100, .pulse = 0.0104));
	}
}

static void expect_whole_or_flagged(struct synth *synth)
{
	decode(synth);
	if (!stripe.songs.items[0].start_uncertain)
		assert_int_equal(stripe.clocks.count, synth->count);
}

TEST(first_clocks_that_cannot_be_read_are_flagged)
{
	for (unsigned int i = 0; i < 20; i++) {
		const double first = 1 + i * 0.0263, end = first + 0.003 + i * 0.0071;

		decode(SONG(first, 120, .begin = end));
		assert_true(stripe.songs.items[0].start_uncertain);
		decode(SONG(first, 120, .gaps = { { first - 0.05, end } }, .hiss = 0.02));
		assert_true(stripe.songs.items[0].start_uncertain);
		expect_whole_or_flagged(SONG(first, 120, .dip = { first - 0.05, end },
					     .dip_treble_db = 10 + 2 * i, .hiss = 0.02));
		expect_whole_or_flagged(SONG(first, 120, .dip = { first - 0.05, end },
					     .dip_db = 10 + i, .hiss = 0.05));
		expect_whole_or_flagged(SONG(first, 120, .pumping_db = 24 + i % 4, .hiss = 0.003));
		expect_whole_or_flagged(SONG(0.002 + i * 0.004, 120, .run_up = 1, .hiss = 0.01));
	}
}

TEST(print_through_is_no_song)
{
	for (unsigned int i = 0; i < 16; i++) {
		const double silence = 3 + i * 0.0311, leader = 0.1 + i % 4 * 0.5;
		struct synth *synth = SONG(silence + leader, 120, .echo_db = i < 8 ? 50 : 40,
					   .echo_delay = 1.6, .trailer = 3, .hiss = i % 2 * 1e-4);

		synth->gaps[0] = (struct time_span){ 0, silence };
		synth->gaps[1] = (struct time_span){ synth->end + i % 3 * 0.1, 99 };
		expect_every_clock(synth);
		assert_true(stripe.echo_seconds > 0.5);
	}
}

TEST(loud_print_through_is_no_song_either)
{
	for (unsigned int db = 24; db <= 32; db += 4) {
		struct synth *synth = SONG(4, 120, .echo_db = db, .echo_delay = 2.5, .trailer = 4);

		synth->gaps[0] = (struct time_span){ 0, 3 };
		synth->gaps[1] = (struct time_span){ synth->end + 1, 99 };
		expect_every_clock(synth);
		assert_true(stripe.echo_seconds > 1);
	}
}

TEST(print_through_in_a_dropout_gives_no_clock)
{
	struct synth *synth =
		SONG(1, 120, .echo_db = 50, .echo_delay = 1.61, .gaps = { { 2.5, 4 } });

	synth_play(synth, 8, 120, 120);
	expect_every_clock(synth);
	assert_int_equal(stripe.dropouts.count, 1);
}

static double random_between(unsigned short *seed, double low, double high)
{
	return low + (high - low) * erand48(seed);
}

/* The echo may be of the song at another phase, of the leader, or of both at once. */
TEST(loud_print_through_in_a_dropout_gives_no_clock_either)
{
	unsigned short seed[3] = { 1, 2, 3 };

	for (unsigned int i = 0; i < 40; i++) {
		const double gap = random_between(seed, 2.4, 5);
		const double length = random_between(seed, 0.05, 1.4);
		struct synth synth = { .rate = 12000,
				       .echo_db = 22 + i % 8 * 2,
				       .echo_delay = random_between(seed, 0.8, 2.3),
				       .gaps = { { gap, gap + length } },
				       .trailer = 1 };

		synth_pause(&synth, 2);
		synth_play(&synth, 12, 100 + i, 100 + i);
		decode(&synth);
		assert_int_equal(stripe.clocks.count, synth.count);
		for (size_t clock = 0; clock < synth.count; clock++)
			assert_near(stripe.clocks.items[clock], synth.heard[clock], 0.002);
	}
}

/* At 150 BPM the echo keeps the song's very beat. */
TEST(the_echo_after_a_song_is_not_joined_to_it)
{
	for (unsigned int i = 0; i < 24; i++) {
		struct synth *synth =
			SONG(1, 90 + i % 4 * 20, .rate = 12000, .echo_db = 24 + i % 5 * 2,
			     .echo_delay = 1.6, .trailer = 3, .hiss = 3e-4);

		synth_play(synth, 4, 90 + i % 4 * 20, 90 + i % 4 * 20);
		synth->gaps[0] = (struct time_span){ synth->end + i % 3 * 0.1, 99 };
		expect_every_clock(synth);
		assert_true(stripe.echo_seconds > 0.5);
	}
}

TEST(a_quiet_song_beside_a_loud_one_is_no_echo)
{
	for (unsigned int i = 0; i < 2; i++) {
		struct synth synth = { .rate = 12000,
				       .dip_db = 25,
				       .dip = { i ? 0 : 15.5, i ? 15.5 : 99 } };

		synth_pause(&synth, 1);
		synth_play(&synth, 28, 120, 120);
		synth_pause(&synth, 1);
		synth_play(&synth, 28, 120, 120);
		stripe_free(&stripe);
		assert_int_equal(synth_decode(&synth, 0, &stripe, &error), 0);
		assert_int_equal(stripe.songs.count, 2);
		assert_int_equal(stripe.clocks.count, synth.count);
	}
}

TEST(a_pause_that_is_short_or_in_a_dropout_is_not_passed_over)
{
	struct synth *synth = SONG(1, 120, .gaps = { { 3.1, 3.9 } });

	decode(song(synth, 1, 120));
	assert_true(stripe.dropouts.items[0].uncertain);

	for (unsigned int i = 0; i < 8; i++) {
		decode(song(SONG(1, 120), 0.1 + i * 0.0237, i % 2 ? 120 : 90));
		assert_true(stripe.dropouts.count == 1 && stripe.dropouts.items[0].uncertain);
	}

	synth = SONG(1, 120, .gaps = { { 3, 4.5 } });
	stripe_free(&stripe);
	assert_int_equal(synth_decode(song(synth, 1.75, 120), 0, &stripe, &error), 0);
	assert_int_equal(stripe.songs.count, 2);
	assert_int_equal(stripe.clocks.count, synth->count);
}

TEST(an_echo_of_the_leader_is_no_leader)
{
	for (unsigned int i = 0; i < 12; i++) {
		decode(SONG(2, 120, .echo_db = 22 + i, .echo_delay = 1.5 + i * 0.047,
			    .gaps = { { 1.75, 2.2 } }));
		assert_true(stripe.songs.items[0].start_uncertain);
	}
}

TEST(a_song_that_ends_in_a_dropout_is_flagged)
{
	decode(SONG(1, 120, .gaps = { { 2.7, 3.3 } }, .trailer = 1.5));
	assert_true(stripe.songs.items[0].end_uncertain);
	decode(SONG(1, 120, .gaps = { { 3.2, 3.7 } }, .trailer = 1.5));
	assert_false(stripe.songs.items[0].end_uncertain);
	decode(SONG(1, 120, .gaps = { { 3, 99 } }, .trailer = 1.5, .hiss = 0.02));
	assert_false(stripe.songs.items[0].end_uncertain);
}

static bool is_flagged(void)
{
	bool flagged = stripe.echo_seconds > 0.5;

	for (size_t i = 0; i < stripe.songs.count; i++)
		flagged |= stripe.songs.items[i].start_uncertain ||
			   stripe.songs.items[i].end_uncertain;
	for (size_t i = 0; i < stripe.dropouts.count; i++)
		flagged |= stripe.dropouts.items[i].uncertain;
	return flagged;
}

/* At 4 to 5, a whole number of beats at one tempo is as long as one at the other. */
TEST(wear_that_is_too_bad_to_read_is_flagged_or_refused)
{
	unsigned short seed[3] = { 4, 2, 3 };
	unsigned int whole = 0;

	for (unsigned int i = 0; i < 90; i++) {
		const double bpm = random_between(seed, 100, 150),
			     dip = random_between(seed, 0.5, 4);
		struct synth synth = { .rate = 12000,
				       .hiss = i % 5 * 0.004,
				       .pumping_db = i % 3 ? random_between(seed, 20, 30) : 0,
				       .dip = { dip, dip + random_between(seed, 0, 3) },
				       .dip_db = i % 3 ? 0 : random_between(seed, 12, 31),
				       .trailer = 1 };

		synth_play(song(&synth, 1, bpm), 6, 1.25 * bpm, 1.25 * bpm);
		stripe_free(&stripe);
		if (synth_decode(&synth, 0, &stripe, &error) || is_flagged())
			continue;
		assert_int_equal(stripe.clocks.count, synth.count);
		whole++;
	}
	assert_true(whole >= 15);
}

TEST(more_or_fewer_pulses_to_the_quarter_note)
{
	for (unsigned int ppq = 48; ppq <= 96; ppq += 48) {
		for (unsigned int bpm = 60; bpm <= 150; bpm += 30) {
			expect_every_clock(SONG(1, bpm, .ppq = ppq));
			expect_every_clock(SONG(1, bpm, .ppq = ppq, .pulse = 30.0 / bpm / ppq,
						.low_hz = 1300, .high_hz = 2100));
			assert_near(stripe_song_tempo(&stripe, stripe.songs.items).mean, bpm, 0.05);
		}
	}
	expect_every_clock(SONG(1, 120, .ppq = 48, .gaps = { { 2.005, 2.255 } }));
	assert_int_equal(stripe.dropouts.items[0].clocks, 12);

	decode(SONG(1, 120, .ppq = 12));
	assert_int_equal(stripe.clocks.count, 95);
	assert_near(stripe.clocks.items[93], 1 + 93 / 48.0, 0.001);
}

TEST(the_leader_tells_which_edge_is_the_clock)
{
	struct synth *synth;

	expect_every_clock(SONG(1, 120, .high_leader = true, .pulse = 0.0104, .hiss = 0.1));
	expect_every_clock(SONG(0.1, 120, .high_leader = true, .pulse = 0.0104, .low_hz = 1300,
				.high_hz = 2100));
	expect_every_clock(SONG(1, 97, .high_leader = true, .gaps = { { 2, 2.3 } }));

	/* Without a leader, the tone after the song tells as much. */
	synth = SONG(1, 120, .high_leader = true, .pulse = 0.0104, .begin = 1.495);
	decode(synth);
	assert_near(stripe.clocks.items[0], synth->heard[24], 0.001);
}

TEST(double_and_half_speed)
{
	static const double speeds[] = { 0.5, 1.9, 2, 2.1 };

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		for (unsigned int bpm = 80; bpm <= 160; bpm += 40) {
			expect_every_clock(SONG(1, bpm, .speed = speeds[i], .rate = 44100,
						.pulse = 0.0017, .hiss = 0.05));
			expect_every_clock(SONG(1, bpm, .speed = speeds[i], .rate = 48000,
						.low_hz = 1300, .high_hz = 2100,
						.pulse = 1.25 / bpm));
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_dip_at_the_first_clock_loses_none),
		cmocka_unit_test(pumping_loses_none),
		cmocka_unit_test(a_slow_start_loses_none),
		cmocka_unit_test(square_waves_are_read_through_the_same_wear),
		cmocka_unit_test(first_clocks_that_cannot_be_read_are_flagged),
		cmocka_unit_test(print_through_is_no_song),
		cmocka_unit_test(loud_print_through_is_no_song_either),
		cmocka_unit_test(print_through_in_a_dropout_gives_no_clock),
		cmocka_unit_test(loud_print_through_in_a_dropout_gives_no_clock_either),
		cmocka_unit_test(the_echo_after_a_song_is_not_joined_to_it),
		cmocka_unit_test(a_quiet_song_beside_a_loud_one_is_no_echo),
		cmocka_unit_test(a_pause_that_is_short_or_in_a_dropout_is_not_passed_over),
		cmocka_unit_test(an_echo_of_the_leader_is_no_leader),
		cmocka_unit_test(a_song_that_ends_in_a_dropout_is_flagged),
		cmocka_unit_test(wear_that_is_too_bad_to_read_is_flagged_or_refused),
		cmocka_unit_test(more_or_fewer_pulses_to_the_quarter_note),
		cmocka_unit_test(the_leader_tells_which_edge_is_the_clock),
		cmocka_unit_test(double_and_half_speed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
