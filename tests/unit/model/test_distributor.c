// SPDX-License-Identifier: GPL-2.0-only
/* The message detector, FIFO-IRx and the distributor (section 4.1). */

#include "bench.h"

static void received_clock_interrupts_and_is_passed_on(void **state)
{
	(void)state;
	program("05=08 14=11");
	feed_midi("F8");
	assert_true(irq_requested(1));
	assert_int_equal(get(0x16), 0);
	run_for(MS);
	assert_string_equal(sent_midi(), "F8");
}

static void only_the_selected_source_counts(void **state)
{
	(void)state;
	program("05=08 14=12 86=10 87=80");
	feed_midi("F8");
	assert_false(irq_requested(1));
	put(0x14, 0x01);
	run_for(MS);
	assert_false(irq_requested(1));
}

static void detector_takes_f9_to_fd_when_enabled(void **state)
{
	(void)state;
	put(0x14, 0x01);
	feed_midi("FA");
	put(0x14, 0x09);
	feed_midi("F7 FE FF F2");
	feed_bits("00101111101", MIDI_BIT);
	assert_false(irq_requested(0));
	feed_midi("F9 FD");
	assert_true(irq_requested(0));
	assert_int_equal(get(0x16), 0xf9);
	assert_int_equal(get(0x16), 0xf9);
	put(0x17, 0x01);
	assert_int_equal(get(0x16), 0xfd);
	assert_string_equal(drain_fifo(), "FA F7 FE FF F2 FA F9 FD");
}

static void message_holds_back_clocks_and_a_full_fifo_drops_them(void **state)
{
	(void)state;
	program("05=08 14=19");
	feed_midi("FA F8 F8 F8 F8 FC");
	assert_false(irq_requested(1));
	put(0x17, 0x01);
	assert_true(irq_requested(1));
	assert_int_equal(get(0x16), 0);
	run_for(2 * MS);
	assert_string_equal(sent_midi(), "F8 F8 F8");
}

static void irq_and_fifo_are_cleared_apart(void **state)
{
	(void)state;
	put(0x14, 0x09);
	feed_midi("FA FC");
	put(0x03, 0x01);
	assert_false(irq_requested(0));
	assert_int_equal(get(0x16), 0xfa);
	put(0x17, 0x01);
	assert_true(irq_requested(0));
	put(0x17, 0x01);
	assert_true(irq_requested(0));
	assert_int_equal(get(0x16), 0);
}

static void host_clock_replaces_the_source(void **state)
{
	(void)state;
	program("05=08 14=11 15=F8");
	put(0x14, 0x15);
	feed_midi("F8");
	assert_true(irq_requested(1));
	assert_string_equal(sent_midi(), "");
	program("03=02 15=00");
	run_for(MS);
	assert_false(irq_requested(1));
	assert_string_equal(sent_midi(), "F8");
}

static void each_target_has_its_bit(void **state)
{
	(void)state;
	for (u8 target = 0x08; target; target <<= 1) {
		power_on_midi(default_config());
		program("66=03 67=02 14=05 75=01");
		put(0x15, target | 0x02);
		program("76=01 75=21 03=04 15=00");
		run_for(MS);
		assert_int_equal(get(0x74), target == 0x08);
		assert_int_equal(irq_requested(2), target == 0x10);
		assert_int_equal(output(MCS_OUT_CLICK), target == 0x20);
		assert_int_equal(output(MCS_OUT_SYNC), target == 0x40);
		assert_string_equal(sent_midi(), target == 0x80 ? "FA" : "");
	}
}

static void stop_code_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.stop_is_fb = reading_b;
		power_on_midi(config);
		program("14=05 75=01 15=FA 15=00 15=FC 15=00");
		assert_int_equal(get(0x74), reading_b ? 2 : 1);
		program("15=FB 15=00 15=00");
		assert_int_equal(get(0x74), reading_b ? 2 : 3);
		run_for(2 * MS);
		assert_string_equal(sent_midi(), "FA FC FB");
	}
}

static void first_count_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.first_count_is_lost = reading_b;
		power_on_midi(config);
		program("14=05 75=01 15=FA 15=00 15=00");
		assert_int_equal(get(0x74), reading_b ? 1 : 2);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(received_clock_interrupts_and_is_passed_on),
		bench_test(only_the_selected_source_counts),
		bench_test(detector_takes_f9_to_fd_when_enabled),
		bench_test(message_holds_back_clocks_and_a_full_fifo_drops_them),
		bench_test(irq_and_fifo_are_cleared_apart),
		bench_test(host_clock_replaces_the_source),
		bench_test(each_target_has_its_bit),
		bench_test(stop_code_depends_on_the_reading),
		bench_test(first_count_depends_on_the_reading),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
