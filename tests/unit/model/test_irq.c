// SPDX-License-Identifier: GPL-2.0-only
/* The IRQ controller (section 5.3). */

#include "bench.h"

static void raise_2_5_and_7(void)
{
	program("75=11 84=02 85=80");
	feed_midi("00");
}

static void vector_shows_the_offset_and_no_request(void **state)
{
	(void)state;
	assert_int_equal(get(0x00), 0x10);
	put(0x04, 0xbf);
	assert_int_equal(get(0x00), 0xb0);
}

static void highest_enabled_level_wins(void **state)
{
	(void)state;
	raise_2_5_and_7();
	assert_false(output(MCS_OUT_IRQ));
	program("04=40 06=FF");
	assert_true(output(MCS_OUT_IRQ));
	assert_int_equal(get(0x00), 0x4e);
	put(0x03, 0x80);
	assert_int_equal(get(0x00), 0x4a);
	put(0x06, 0xdf);
	assert_int_equal(get(0x00), 0x44);
	put(0x06, 0xdb);
	assert_int_equal(get(0x00), 0x50);
	assert_false(output(MCS_OUT_IRQ));
}

static void some_clones_rank_in_reverse(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.reversed_priority = true;
	power_on_midi(config);
	raise_2_5_and_7();
	put(0x06, 0xff);
	assert_int_equal(get(0x00), 0x04);
}

static void status_of_disabled_levels_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.status_hides_disabled = reading_b;
		power_on_midi(config);
		raise_2_5_and_7();
		put(0x06, 0x20);
		assert_int_equal(get(0x02), reading_b ? 0x20 : 0xa4);
		put(0x06, 0xff);
		assert_int_equal(get(0x02), 0xa4);
	}
}

static void clock_and_click_have_a_latch_each(void **state)
{
	(void)state;
	program("14=01 67=82 05=08");
	assert_false(irq_requested(1));
	feed_midi("F8");
	assert_true(irq_requested(1));
	put(0x03, 0x02);
	assert_false(irq_requested(1));
	put(0x05, 0x00);
	assert_true(irq_requested(1));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(vector_shows_the_offset_and_no_request),
		bench_test(highest_enabled_level_wins),
		bench_test(some_clones_rank_in_reverse),
		bench_test(status_of_disabled_levels_depends_on_the_reading),
		bench_test(clock_and_click_have_a_latch_each),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
