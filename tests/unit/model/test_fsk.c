// SPDX-License-Identifier: GPL-2.0-only
/* The FSK modulator and demodulator, and the SYNC detector (sections 3.2 and 4.1.2). */

#include "bench.h"

#define CELL (1e9 / 1200)
/* Idle, a byte with changes from mark to space for the polarity detector, and idle */
#define LEADER "11110101010101111111111111"

static void play(const char *bits, double cell, bool inverted)
{
	u64 start = now;

	for (int i = 0; bits[i]; i++) {
		for (int quarter = 0; quarter < 4; quarter++) {
			bool high = bits[i] == '1' ? !(quarter & 1) : quarter < 2;

			mcs_set_rxf(&chip, now, high != inverted);
			run_until(start + (u64)((i + (quarter + 1) / 4.0) * cell));
		}
	}
}

/* The cells on TxF since its first edge */
static const char *recorded(int cells, double cell)
{
	static char bits[64];
	u64 start = edges(MCS_OUT_TXF)->time[0];

	for (int i = 0; i < cells; i++) {
		int wave = 0;

		for (int quarter = 0; quarter < 4; quarter++)
			wave = wave << 1 |
			       level_at(MCS_OUT_TXF,
					start + (u64)((i + (quarter + 0.5) / 4) * cell));
		assert_true(wave == 0xa || wave == 0xc);
		bits[i] = wave == 0xa ? '1' : '0';
	}
	bits[cells] = '\0';
	return bits;
}

static void data_is_modulated_at_the_transmitters_rate(void **state)
{
	(void)state;
	for (u8 rate = 0x38; rate <= 0x3f; rate++) {
		double cell = CELL / 8 * (1 << (rate & 7));

		power_on_midi(default_config());
		put(0x44, rate);
		program("65=80 56=35");
		run_for((u64)(14 * cell));
		assert_string_equal(recorded(12, cell), "010101100111");
		assert_int_equal(edges(MCS_OUT_TXD)->count, 0);
		put(0x65, 0x00);
		assert_false(output(MCS_OUT_TXF));
	}
}

static void sync_is_modulated_at_1200_baud(void **state)
{
	(void)state;
	program("14=05 15=42 65=80");
	run_for(3 * MS);
	put(0x15, 0xf8);
	run_for(10 * MS);
	assert_string_equal(recorded(9, CELL), "000111000");
}

static void data_is_read_at_any_polarity_and_near_speed(void **state)
{
	(void)state;
	for (int percent = 88; percent <= 112; percent += 4) {
		for (int inverted = 0; inverted < 2; inverted++) {
			double cell = CELL * percent / 100;

			power_on_midi(default_config());
			program("24=3B 65=08");
			play(LEADER, cell, inverted);
			assert_int_equal(get(0x64) & 0x03, inverted ? 0x03 : 0x01);
			program("35=81 65=19");
			assert_int_equal(get(0x64) & 0x31, 0);
			play("0101011001"
			     "0000000001"
			     "0111111111"
			     "1",
			     cell, inverted);
			assert_int_equal(get(0x34), 0x80);
			assert_string_equal(drain_fifo(), "35 00 FF");
			assert_int_equal(get(0x64) & 0x70, 0x40);
		}
	}
}

static void data_is_read_at_the_receivers_rate(void **state)
{
	(void)state;
	for (u8 rate = 0x38; rate <= 0x3f; rate++) {
		power_on_midi(default_config());
		put(0x24, rate);
		put(0x65, 0x0c);
		play("11101010110011", CELL / 8 * (1 << (rate & 7)), false);
		assert_string_equal(drain_fifo(), "35");
	}
}

static void polarity_can_be_set_by_hand(void **state)
{
	(void)state;
	program("24=3B 65=0E");
	play(LEADER, CELL, true);
	put(0x35, 0x81);
	play("11101010110011", CELL, true);
	assert_string_equal(drain_fifo(), "35");
}

static void carrier_flags_tell_slow_from_fast(void **state)
{
	(void)state;
	put(0x65, 0x0c);
	play("0000", CELL * 1.4, false);
	assert_int_equal(get(0x64) & 0x30, 0x20);
	play("00", CELL, false);
	put(0x65, 0x1c);
	play("1111", CELL * 0.6, false);
	assert_int_equal(get(0x64) & 0x30, 0x10);
}

static void lost_carrier_keeps_setting_its_flag(void **state)
{
	(void)state;
	put(0x65, 0x08);
	run_for(100 * MS);
	assert_int_equal(get(0x64), 0x20);
	put(0x65, 0x18);
	assert_int_equal(get(0x64), 0x00);
	run_for(2 * MS);
	mcs_set_rxf(&chip, now, true);
	assert_int_equal(get(0x64), 0xa0);
}

static void silence_and_blank_bits_depend_on_the_reading(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.reading.demodulator_waits = true;
	config.reading.blank_bits_are_high = true;
	power_on_midi(config);
	put(0x65, 0x08);
	run_for(100 * MS);
	assert_int_equal(get(0x64), 0x0c);
	assert_int_equal(get(0x54) & 0x3a, 0x3a);
	play("00", CELL, false);
	run_for(100 * MS);
	assert_int_equal(get(0x64) & 0x20, 0x20);
}

static void stripe_gives_clocks_and_its_end_a_false_one(void **state)
{
	(void)state;
	program("14=12 65=08");
	play("0000011100000110000011100000", CELL, false);
	assert_string_equal(sent_midi(), "F8 F8 F8");
	run_for(100 * MS);
	assert_string_equal(sent_midi(), "F8 F8 F8 F8");
}

static void long_space_on_tape_is_a_break(void **state)
{
	(void)state;
	program("24=3B 65=0C");
	play("1110000000000000000000", CELL, false);
	assert_false(get(0x34) & 0x08);
	play("0", CELL, false);
	assert_int_equal(get(0x34), 0xa8);
}

static void clone_without_fsk_is_silent(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.no_fsk = true;
	power_on_midi(config);
	program("24=3B 65=88");
	play(LEADER, CELL, false);
	assert_int_equal(edges(MCS_OUT_TXF)->count, 0);
	assert_int_equal(get(0x64), 0);
	assert_string_equal(drain_fifo(), "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(data_is_modulated_at_the_transmitters_rate),
		bench_test(sync_is_modulated_at_1200_baud),
		bench_test(data_is_read_at_any_polarity_and_near_speed),
		bench_test(data_is_read_at_the_receivers_rate),
		bench_test(polarity_can_be_set_by_hand),
		bench_test(carrier_flags_tell_slow_from_fast),
		bench_test(lost_carrier_keeps_setting_its_flag),
		bench_test(silence_and_blank_bits_depend_on_the_reading),
		bench_test(stripe_gives_clocks_and_its_end_a_false_one),
		bench_test(long_space_on_tape_is_a_break),
		bench_test(clone_without_fsk_is_silent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
