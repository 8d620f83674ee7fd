// SPDX-License-Identifier: GPL-2.0-only
/* The MIDI clock timer and the general timer (sections 4.1.3 and 5.1). */

#include "bench.h"

/* Returns the time of the next interrupt, and clears it. */
static u64 await_irq(void)
{
	while (!output(MCS_OUT_IRQ)) {
		assert_true(mcs_next_event(&chip) != MCS_NEVER);
		run_until(mcs_next_event(&chip));
	}
	put(0x03, 0xff);
	return now;
}

static u64 interval(void)
{
	u64 start = now;

	return await_irq() - start;
}

static void period_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.timer_adds_one = reading_b;
		power_on_midi(config);
		program("06=80 84=FF 85=BF");
		assert_int_equal(interval(), 8 * US * (16383 + reading_b));
		assert_int_equal(interval(), 8 * US * (16383 + reading_b));
		program("05=08 06=02 14=03 86=02 87=80 03=02");
		assert_int_equal(interval(), 8 * US * (2 + reading_b));
	}
}

static void unit_is_the_longer_of_clkm_divided_and_16_tclk(void **state)
{
	(void)state;
	static const struct {
		u32 clk_hz, clkm_hz;
		u8 r66;
		u64 unit;
	} cases[] = {
		{ 4000000, 1000000, 0x02, 8 * US }, { 4000000, 500000, 0x00, 8 * US },
		{ 4000000, 500000, 0x02, 16 * US }, { 4000000, 1000000, 0x00, 4 * US },
		{ 2000000, 1000000, 0x02, 8 * US }, { 1000000, 500000, 0x00, 16 * US },
		{ 1600000, 500000, 0x00, 10 * US },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		power_on((struct mcs_config){ .clk_hz = cases[i].clk_hz,
					      .clkm_hz = cases[i].clkm_hz });
		put(0x66, cases[i].r66);
		program("06=80 84=64 85=80");
		assert_int_equal(interval(), 100 * cases[i].unit);
	}
}

static void loading_makes_a_clock_but_no_general_interrupt(void **state)
{
	(void)state;
	program("05=08 14=03 84=10 85=80 86=10 87=80");
	assert_true(irq_requested(1));
	assert_false(irq_requested(7));
}

static void new_value_waits_for_its_high_half_and_the_next_reload(void **state)
{
	(void)state;
	program("05=08 06=02 14=03 86=64 87=80 03=02 86=32");
	assert_int_equal(interval(), 800 * US);
	put(0x87, 0x00);
	assert_int_equal(interval(), 800 * US);
	assert_int_equal(interval(), 400 * US);
}

static void timers_keep_their_grid_while_nobody_looks(void **state)
{
	(void)state;
	program("05=08 14=01 84=7D 85=80 86=FA 87=80");
	run_until(3600000 * MS + 2300 * US);
	program("03=80 06=82 14=03");
	assert_int_equal(await_irq(), 3600003 * MS);
	put(0x06, 0x02);
	assert_int_equal(await_irq(), 3600004 * MS);
}

static void odd_crystal_does_not_drift(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.clkm_hz = 999983;
	power_on_midi(config);
	program("06=80 84=D4 85=B0");
	for (int i = 0; i < 999983; i++)
		await_irq();
	assert_int_equal(now, 100000ULL * MCS_SECOND);
}

static void stopped_clock_holds_the_count(void **state)
{
	(void)state;
	program("06=80 84=7D 85=80");
	run_for(400 * US);
	mcs_stop_clocks(&chip, now, true);
	run_for(50 * MS);
	mcs_stop_clocks(&chip, now, false);
	assert_int_equal(interval(), 600 * US);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(period_depends_on_the_reading),
		bench_test(unit_is_the_longer_of_clkm_divided_and_16_tclk),
		bench_test(loading_makes_a_clock_but_no_general_interrupt),
		bench_test(new_value_waits_for_its_high_half_and_the_next_reload),
		bench_test(timers_keep_their_grid_while_nobody_looks),
		bench_test(odd_crystal_does_not_drift),
		bench_test(stopped_clock_holds_the_count),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
