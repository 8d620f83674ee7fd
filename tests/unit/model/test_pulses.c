// SPDX-License-Identifier: GPL-2.0-only
/* SYNC and CLICK (section 4.3). */

#include "bench.h"

static void clocks(int count)
{
	while (count--) {
		put(0x15, 0xf8);
		run_for(5 * MS);
	}
}

static void sync_runs_from_start_to_stop(void **state)
{
	(void)state;
	put(0x14, 0x05);
	clocks(2);
	put(0x15, 0x42);
	clocks(3);
	put(0x15, 0x44);
	clocks(2);
	assert_int_equal(pulses(MCS_OUT_SYNC), 3);
	put(0x15, 0x43);
	clocks(1);
	assert_int_equal(pulses(MCS_OUT_SYNC), 4);
}

static void width_follows_r66_and_a_new_clock_extends_it(void **state)
{
	const u64 *time = edges(MCS_OUT_SYNC)->time;

	(void)state;
	program("14=05 15=42 15=F8");
	run_for(MS);
	clocks(1);
	assert_int_equal(time[1] - time[0], MS + 2048 * US);
	put(0x66, 0x00);
	clocks(1);
	assert_int_equal(time[3] - time[2], 1024 * US);
}

static void click_comes_at_the_first_clock_and_then_every_nth(void **state)
{
	const u64 *time = edges(MCS_OUT_CLICK)->time;

	(void)state;
	program("14=05 66=03 67=18 15=22");
	clocks(49);
	assert_int_equal(pulses(MCS_OUT_CLICK), 3);
	assert_int_equal(time[0], 0);
	assert_int_equal(time[1], 2048 * US);
	assert_int_equal(time[2], 120 * MS);
	assert_int_equal(time[4], 240 * MS);
}

static void continue_keeps_the_count_and_start_does_not(void **state)
{
	(void)state;
	program("14=05 66=03 67=04 15=22");
	clocks(2);
	put(0x15, 0x24);
	clocks(5);
	put(0x15, 0x23);
	clocks(2);
	assert_int_equal(pulses(MCS_OUT_CLICK), 1);
	clocks(1);
	assert_int_equal(pulses(MCS_OUT_CLICK), 2);
	put(0x15, 0x22);
	clocks(1);
	assert_int_equal(pulses(MCS_OUT_CLICK), 3);
}

static void disabled_output_still_interrupts(void **state)
{
	(void)state;
	program("14=05 67=02 15=22");
	clocks(1);
	assert_int_equal(pulses(MCS_OUT_CLICK), 0);
	assert_true(irq_requested(1));
}

static void loading_clicks_at_once_and_holds_its_irq(void **state)
{
	(void)state;
	program("66=03 67=98");
	assert_true(output(MCS_OUT_CLICK));
	run_for(31 * US);
	put(0x03, 0x02);
	assert_true(irq_requested(1));
	run_for(US);
	put(0x03, 0x02);
	assert_false(irq_requested(1));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(sync_runs_from_start_to_stop),
		bench_test(width_follows_r66_and_a_new_clock_extends_it),
		bench_test(click_comes_at_the_first_clock_and_then_every_nth),
		bench_test(continue_keeps_the_count_and_start_does_not),
		bench_test(disabled_output_still_interrupts),
		bench_test(loading_clicks_at_once_and_holds_its_irq),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
