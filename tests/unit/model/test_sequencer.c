// SPDX-License-Identifier: GPL-2.0-only
/* The interpolator and the recording and playback counters (section 4.2). */

#include "bench.h"

static void clocks(int count, u64 interval)
{
	while (count--) {
		put(0x15, 0xf8);
		run_for(interval);
	}
}

/* Four counts to a clock of 16 ms, which the interpolator has measured; then Start. */
static void start(void)
{
	program("14=05 75=04");
	clocks(1, 16 * MS);
	put(0x15, 0x1a);
}

static void counts_are_spread_over_the_clock(void **state)
{
	(void)state;
	start();
	assert_int_equal(get(0x74), 0);
	put(0x15, 0xf8);
	for (int count = 1; count <= 4; count++) {
		assert_int_equal(get(0x74), count);
		run_for(4 * MS - 1);
		assert_int_equal(get(0x74), count);
		run_for(1);
	}
	run_for(100 * MS);
	assert_int_equal(get(0x74), 4);
}

static void early_clock_makes_up_the_missing_counts(void **state)
{
	(void)state;
	start();
	clocks(1, 5 * MS);
	assert_int_equal(get(0x74), 2);
	clocks(1, 0);
	assert_int_equal(get(0x74), 5);
}

static void every_rate_gives_that_many_counts(void **state)
{
	(void)state;
	put(0x14, 0x05);
	for (u8 rate = 1; rate <= 15; rate++) {
		put(0x75, rate);
		put(0x15, 0x0a);
		clocks(7, 3 * MS);
		put(0x15, 0x0c);
		assert_int_equal(get(0x74), 7 * rate);
	}
}

static void stop_completes_the_clock_and_continue_awaits_the_next(void **state)
{
	(void)state;
	start();
	clocks(1, MS);
	put(0x15, 0x0c);
	assert_int_equal(get(0x74), 4);
	put(0x15, 0x0b);
	run_for(15 * MS);
	assert_int_equal(get(0x74), 4);
	clocks(1, 0);
	assert_int_equal(get(0x74), 5);
}

static void counters_stop_apart(void **state)
{
	(void)state;
	start();
	program("76=04 75=24 03=04");
	clocks(1, MS);
	put(0x15, 0x0c);
	run_for(10 * MS);
	assert_false(irq_requested(2));
	run_for(MS);
	assert_true(irq_requested(2));
}

static void recording_counter_interrupts_as_it_wraps(void **state)
{
	(void)state;
	program("14=05 75=01 15=0A");
	clocks(255, MS);
	assert_int_equal(get(0x74), 255);
	assert_false(irq_requested(3));
	clocks(1, MS);
	assert_int_equal(get(0x74), 0);
	assert_true(irq_requested(3));
}

static void playback_counter_takes_fifteen_bits(void **state)
{
	(void)state;
	program("14=05 75=01 15=12 76=FF 77=FF 75=21 03=04");
	clocks(32766, US);
	assert_false(irq_requested(2));
	clocks(1, US);
	assert_true(irq_requested(2));
}

static void adding_allows_for_lateness_unless_it_clears(void **state)
{
	(void)state;
	program("14=05 75=01 15=12");
	clocks(3, MS);
	program("76=05 75=21 03=04");
	clocks(1, MS);
	assert_false(irq_requested(2));
	clocks(3, MS);
	assert_true(irq_requested(2));
	program("75=31 03=04");
	clocks(4, MS);
	assert_false(irq_requested(2));
	clocks(1, MS);
	assert_true(irq_requested(2));
}

static void playback_irq_at_zero_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.playback_irq_clears = reading_b;
		power_on_midi(config);
		program("14=05 75=01 15=12");
		assert_true(irq_requested(2));
		put(0x03, 0x04);
		assert_int_equal(irq_requested(2), !reading_b);
		clocks(1, MS);
		assert_true(irq_requested(2));
	}
}

static void clone_without_counters_counts_nothing(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.no_counters = true;
	power_on_midi(config);
	start();
	clocks(3, MS);
	assert_int_equal(get(0x74), 0);
	assert_false(irq_requested(2));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(counts_are_spread_over_the_clock),
		bench_test(early_clock_makes_up_the_missing_counts),
		bench_test(every_rate_gives_that_many_counts),
		bench_test(stop_completes_the_clock_and_continue_awaits_the_next),
		bench_test(counters_stop_apart),
		bench_test(recording_counter_interrupts_as_it_wraps),
		bench_test(playback_counter_takes_fifteen_bits),
		bench_test(adding_allows_for_lateness_unless_it_clears),
		bench_test(playback_irq_at_zero_depends_on_the_reading),
		bench_test(clone_without_counters_counts_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
