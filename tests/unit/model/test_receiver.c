// SPDX-License-Identifier: GPL-2.0-only
/* FIFO-Rx, the clock filter, and the break and off-line detectors (section 3.4). */

#include <stdio.h>

#include "bench.h"

static void feed_count(int bytes)
{
	for (int i = 0; i < bytes; i++) {
		char hex[3];

		snprintf(hex, sizeof(hex), "%02X", i & 0xff);
		feed_midi(hex);
	}
}

static void byte_arrives_in_the_middle_of_its_stop_bit(void **state)
{
	(void)state;
	put(0x06, 0x20);
	feed_bits("010000000", MIDI_BIT);
	assert_int_equal(get(0x34), 0x01);
	feed_bits("1", MIDI_BIT);
	assert_int_equal(get(0x34), 0x80);
	assert_int_equal(edges(MCS_OUT_IRQ)->time[0], MIDI_BYTE - MIDI_BIT / 2);
}

static void irq_comes_only_when_the_fifo_stops_being_empty(void **state)
{
	(void)state;
	feed_midi("01");
	assert_true(irq_requested(5));
	put(0x03, 0x20);
	feed_midi("02");
	assert_false(irq_requested(5));
	assert_string_equal(drain_fifo(), "01 02");
	feed_midi("03");
	assert_true(irq_requested(5));
}

static void overflow_loses_the_second_oldest_word(void **state)
{
	(void)state;
	feed_count(128);
	assert_int_equal(get(0x34), 0x80);
	feed_midi("80 81");
	assert_int_equal(get(0x34), 0xc0);
	assert_int_equal(get(0x36), 0);
	for (int i = 3; i <= 0x81; i++)
		assert_int_equal(get(0x36), i);
	assert_int_equal(get(0x34), 0x40);
	put(0x35, 0x41);
	assert_int_equal(get(0x34), 0);
}

static void error_flags_belong_to_the_next_word(void **state)
{
	(void)state;
	feed_midi("11");
	feed_bits("00100000001", MIDI_BIT);
	feed_midi("33");
	assert_int_equal(get(0x34), 0x80);
	assert_int_equal(get(0x36), 0x11);
	assert_int_equal(get(0x34), 0xa0);
	assert_int_equal(get(0x36), 0x02);
	assert_int_equal(get(0x34), 0x80);
}

static void clearing_and_disabling(void **state)
{
	(void)state;
	feed_midi("11");
	put(0x35, 0x80);
	feed_midi("22");
	assert_int_equal(get(0x34), 0);
	assert_false(irq_requested(5));
}

static void filter_takes_only_good_clocks(void **state)
{
	(void)state;
	put(0x35, 0x11);
	feed_midi("90 F8 3C FA FE");
	feed_bits("00001111101", MIDI_BIT);
	assert_string_equal(drain_fifo(), "90 3C FA FE F8");
}

static void break_takes_two_characters(void **state)
{
	(void)state;
	program("05=04 25=12");
	feed_bits("0", 24 * MIDI_BIT - US);
	assert_false(get(0x34) & 0x08);
	run_for(US);
	assert_true(get(0x34) & 0x08);
	assert_true(irq_requested(4));
	assert_string_equal(drain_fifo(), "00");
	put(0x35, 0x09);
	assert_int_equal(get(0x34), 0);
	assert_false(irq_requested(4));
}

static void break_flag_during_a_break_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.break_holds = reading_b;
		power_on_midi(config);
		feed_bits("0", 3 * MIDI_BYTE);
		put(0x35, 0x09);
		assert_int_equal(get(0x34) & 0x08, reading_b ? 0x08 : 0);
		feed_bits("1", MIDI_BYTE);
		put(0x35, 0x09);
		assert_false(get(0x34) & 0x08);
	}
}

static void irq_after_a_clear_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.rx_clear_keeps_irq = reading_b;
		power_on_midi(config);
		feed_midi("40");
		put(0x35, 0x81);
		assert_string_equal(drain_fifo(), "");
		assert_int_equal(irq_requested(5), reading_b);
	}
}

static void frame_after_a_disable_depends_on_the_reading(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.rx_finishes_frame = reading_b;
		power_on_midi(config);
		feed_bits("01010", MIDI_BIT);
		put(0x35, 0x00);
		assert_int_equal(get(0x34) & 0x01, reading_b);
		feed_bits("110011", MIDI_BIT);
		assert_string_equal(drain_fifo(), reading_b ? "35" : "");
	}
}

static void off_line_comes_after_307_to_320_ms(void **state)
{
	(void)state;
	run_for(100 * MS);
	feed_midi("FE");
	run_for(306 * MS);
	assert_false(get(0x34) & 0x04);
	run_for(14 * MS);
	assert_true(get(0x34) & 0x04);
	assert_true(irq_requested(4));
	put(0x35, 0x05);
	assert_false(get(0x34) & 0x04);
	assert_false(irq_requested(4));
}

static void only_the_selected_detector_interrupts_and_both_are_cleared(void **state)
{
	(void)state;
	feed_bits("01", MS);
	assert_false(irq_requested(4));
	run_for(330 * MS);
	assert_int_equal(get(0x34) & 0x0c, 0x0c);
	put(0x05, 0x04);
	assert_true(irq_requested(4));
	put(0x03, 0x10);
	assert_int_equal(get(0x34) & 0x0c, 0);
	run_for(330 * MS);
	assert_true(get(0x34) & 0x04);
	assert_false(irq_requested(4));
}

static void detectors_need_clkf(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.clkf_hz = 0;
	power_on_midi(config);
	run_for(1000 * MS);
	assert_int_equal(get(0x34), 0);
	assert_int_equal(get(0x54), 0xc0);
}

static void clone_without_a_receiver_hears_nothing(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.no_receiver = true;
	power_on_midi(config);
	feed_midi("90");
	feed_bits("0", 400 * MS);
	assert_int_equal(get(0x34), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(byte_arrives_in_the_middle_of_its_stop_bit),
		bench_test(irq_comes_only_when_the_fifo_stops_being_empty),
		bench_test(overflow_loses_the_second_oldest_word),
		bench_test(error_flags_belong_to_the_next_word),
		bench_test(clearing_and_disabling),
		bench_test(filter_takes_only_good_clocks),
		bench_test(break_takes_two_characters),
		bench_test(break_flag_during_a_break_depends_on_the_reading),
		bench_test(irq_after_a_clear_depends_on_the_reading),
		bench_test(frame_after_a_disable_depends_on_the_reading),
		bench_test(off_line_comes_after_307_to_320_ms),
		bench_test(only_the_selected_detector_interrupts_and_both_are_cleared),
		bench_test(detectors_need_clkf),
		bench_test(clone_without_a_receiver_hears_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
