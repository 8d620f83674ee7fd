// SPDX-License-Identifier: GPL-2.0-only
/* The transmitter, its FIFOs and the idle detector (section 3.3). */

#include "bench.h"

static void start_bit_waits_for_the_bit_clock(void **state)
{
	(void)state;
	run_until(5 * MIDI_BIT + 3 * US);
	write_midi("FF");
	assert_int_equal(get(0x54), 0x40);
	run_until(6 * MIDI_BIT);
	assert_int_equal(edges(MCS_OUT_TXD)->time[0], now);
	assert_int_equal(get(0x54), 0xc1);
	run_for(MIDI_BYTE - 1);
	assert_int_equal(get(0x54), 0xc1);
	run_for(1);
	assert_int_equal(get(0x54), 0xc0);
}

static void fifo_holds_sixteen_bytes(void **state)
{
	(void)state;
	write_midi("00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E");
	assert_int_equal(get(0x54), 0x40);
	write_midi("0F");
	assert_int_equal(get(0x54), 0x00);
	write_midi("10");
	expect_violation(MCS_FIFO_FULL);
	run_for(20 * MIDI_BYTE);
	assert_string_equal(sent_midi(), "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F");
}

static void irq_comes_as_the_last_byte_is_taken(void **state)
{
	(void)state;
	put(0x06, 0x40);
	write_midi("01 02");
	run_for(MS);
	assert_int_equal(edges(MCS_OUT_IRQ)->time[0], MIDI_BIT + MIDI_BYTE);
	write_midi("03");
	assert_false(irq_requested(6));
	run_for(MS);
	assert_true(irq_requested(6));
	put(0x03, 0x40);
	assert_false(irq_requested(6));
}

static void real_time_bytes_go_first(void **state)
{
	(void)state;
	write_midi("90 3C");
	run_for(2 * MIDI_BIT);
	program("15=82 15=81 15=85 15=84");
	put(0x15, 0x83);
	expect_violation(MCS_FIFO_FULL);
	run_for(10 * MIDI_BYTE);
	assert_string_equal(sent_midi(), "90 FA F9 FD FC 3C");
}

static void disabling_finishes_the_byte_and_holds_both_fifos(void **state)
{
	(void)state;
	write_midi("11 22");
	run_for(2 * MIDI_BIT);
	program("55=00 15=82");
	run_for(5 * MIDI_BYTE);
	assert_string_equal(sent_midi(), "11");
	put(0x55, 0x01);
	run_for(5 * MIDI_BYTE);
	assert_string_equal(sent_midi(), "11 FA 22");
}

static void clearing_empties_both_fifos(void **state)
{
	(void)state;
	for (int reading_b = 0; reading_b < 2; reading_b++) {
		struct mcs_config config = default_config();

		config.reading.tx_clear_interrupts = reading_b;
		power_on_midi(config);
		write_midi("11 22");
		run_for(2 * MIDI_BIT);
		program("15=82 55=81");
		run_for(5 * MIDI_BYTE);
		assert_string_equal(sent_midi(), "11");
		assert_int_equal(irq_requested(6), reading_b);
	}
}

static void break_hides_a_transmitter_that_goes_on(void **state)
{
	(void)state;
	program("55=09 56=55");
	run_for(MS);
	assert_int_equal(edges(MCS_OUT_TXD)->count, 1);
	assert_int_equal(get(0x54), 0xc0);
	put(0x55, 0x01);
	assert_true(output(MCS_OUT_TXD));
}

static void idle_flag_rises_after_67_to_80_ms(void **state)
{
	(void)state;
	run_for(50 * MS);
	write_midi("00");
	run_for(66 * MS);
	assert_false(get(0x54) & 0x04);
	run_for(15 * MS);
	assert_true(get(0x54) & 0x04);
	put(0x55, 0x05);
	assert_false(get(0x54) & 0x04);
	run_for(80 * MS);
	assert_true(get(0x54) & 0x04);
	assert_string_equal(sent_midi(), "00");
}

static void active_sensing_fills_silence(void **state)
{
	(void)state;
	put(0x14, 0x21);
	run_for(330 * MS);
	assert_string_equal(sent_midi(), "FE FE FE FE");
}

static void frozen_transmitter_stays_busy_and_then_goes_on(void **state)
{
	(void)state;
	write_midi("FF 42");
	run_for(3 * MIDI_BIT);
	mcs_freeze_transmitter(&chip, now, true);
	run_for(10 * MS);
	assert_int_equal(get(0x54), 0x41);
	mcs_freeze_transmitter(&chip, now, false);
	run_for(MS);
	assert_string_equal(sent_midi(), "FF 42");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(start_bit_waits_for_the_bit_clock),
		bench_test(fifo_holds_sixteen_bytes),
		bench_test(irq_comes_as_the_last_byte_is_taken),
		bench_test(real_time_bytes_go_first),
		bench_test(disabling_finishes_the_byte_and_holds_both_fifos),
		bench_test(clearing_empties_both_fifos),
		bench_test(break_hides_a_transmitter_that_goes_on),
		bench_test(idle_flag_rises_after_67_to_80_ms),
		bench_test(active_sensing_fills_silence),
		bench_test(frozen_transmitter_stays_busy_and_then_goes_on),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
