// SPDX-License-Identifier: GPL-2.0-only
/* Rates and frames, in both directions (section 3.1). */

#include "bench.h"

static const u8 samples[] = { 0x00, 0x01, 0x35, 0x80, 0xc6, 0xff };

static char *add_parity(char *bits, u8 mode, u8 covered)
{
	*bits = (char)('0' + (__builtin_parity(covered) ^ !!(mode & 0x04)));
	return bits + 1;
}

static void spell_frame(char *bits, u8 mode, u8 data)
{
	int length = mode & 0x20 ? 7 : 8;

	*bits++ = '0';
	for (int i = 0; i < length; i++)
		*bits++ = data & BIT(i) ? '1' : '0';
	if ((mode & 0x38) == 0x18) {
		for (int i = 0; i < 4; i++)
			bits = add_parity(bits, mode, data & 0x11 << i);
	} else if (mode & 0x10) {
		bits = add_parity(bits, mode, data & (BIT(length) - 1));
	}
	if (mode & 0x02)
		*bits++ = mode & 0x01 ? '0' : '1';
	*bits++ = '1';
	*bits = '\0';
}

/* With CLKM at 1 MHz */
static double bit_length(u8 rate)
{
	static const int bauds[] = { 9600, 4800, 2400, 1200, 600, 300, 150, 75 };
	static const int fixed[] = { 62500, 31250, 19200 };

	return 1e9 / (rate < 0x18 ? fixed[rate >> 3] : bauds[rate & 7]);
}

/* The byte goes twice, so that the second start bit shows where the first frame ends. */
static void check_sending(u8 rate, u8 mode, u8 data)
{
	double bit = bit_length(rate);
	char bits[20];
	size_t length;
	u64 start;

	spell_frame(bits, mode, data);
	length = strlen(bits);
	forget_edges();
	put(0x56, data);
	put(0x56, data);
	run_for((u64)(32 * bit));
	start = edges(MCS_OUT_TXD)->time[0];
	for (size_t i = 0; i < 2 * length; i++) {
		bool level = bits[i % length] == '1';

		assert_int_equal(level_at(MCS_OUT_TXD, start + (u64)((double)i * bit) + 2), level);
		assert_int_equal(level_at(MCS_OUT_TXD, start + (u64)((double)(i + 1) * bit) - 2),
				 level);
	}
}

static void check_receiving(u8 rate, u8 mode, u8 data)
{
	char bits[20];

	spell_frame(bits, mode, data);
	feed_bits(bits, bit_length(rate));
	assert_int_equal(get(0x34) & 0xf1, 0x80);
	assert_int_equal(get(0x36), mode & 0x20 ? data & 0x7f : data);
	assert_false(get(0x34) & 0x80);
}

static void every_rate_and_mode_is_sent(void **state)
{
	(void)state;
	for (u8 rate = 0; rate < 0x20; rate++) {
		for (u8 mode = 0; mode < 0x40; mode++) {
			put(0x44, rate);
			put(0x45, mode);
			for (size_t i = 0; i < sizeof(samples); i++)
				check_sending(rate, mode, samples[i]);
		}
	}
}

static void every_rate_and_mode_is_received(void **state)
{
	(void)state;
	for (u8 rate = 0; rate < 0x20; rate++) {
		for (u8 mode = 0; mode < 0x40; mode++) {
			put(0x24, rate);
			put(0x25, mode);
			for (size_t i = 0; i < sizeof(samples); i++)
				check_receiving(rate, mode, samples[i]);
		}
	}
}

static void half_a_megahertz_makes_midi_too(void **state)
{
	struct mcs_config config = default_config();

	(void)state;
	config.clkm_hz = 500000;
	power_on(config);
	program("35=01 55=01 56=C5");
	feed_midi("3A 7F");
	assert_string_equal(sent_midi(), "C5");
	assert_string_equal(drain_fifo(), "3A 7F");
}

static void sender_may_be_four_percent_off(void **state)
{
	(void)state;
	feed_bits("0101010101", 0.96 * MIDI_BIT);
	feed_bits("1", MIDI_BIT);
	feed_bits("0101010101", 1.04 * MIDI_BIT);
	assert_int_equal(get(0x34), 0x80);
	assert_string_equal(drain_fifo(), "55 55");
}

static void short_space_is_no_start_bit(void **state)
{
	(void)state;
	feed_bits("01", 13 * US);
	run_for(MS);
	assert_int_equal(get(0x34), 0);
	feed_bits("01", 17 * US);
	run_for(MS);
	assert_string_equal(drain_fifo(), "FF");
}

static void each_wrong_stop_bit_is_a_framing_error(void **state)
{
	(void)state;
	static const struct {
		u8 mode;
		const char *bits;
	} cases[] = {
		{ 0x00, "01000000001" },  { 0x02, "010000000011" }, { 0x02, "010000000101" },
		{ 0x03, "010000000111" }, { 0x03, "010000000001" },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		put(0x25, cases[i].mode);
		feed_bits(cases[i].bits, MIDI_BIT);
		assert_int_equal(get(0x34), 0xa0);
		assert_string_equal(drain_fifo(), "01");
	}
}

static void wrong_parity_is_flagged(void **state)
{
	(void)state;
	put(0x25, 0x10);
	feed_bits("01000000001", MIDI_BIT);
	assert_int_equal(get(0x34), 0x90);
	assert_string_equal(drain_fifo(), "01");
}

static void wrong_four_bit_parity_adds_a_word(void **state)
{
	(void)state;
	put(0x25, 0x18);
	feed_bits("01000000010101", MIDI_BIT);
	assert_int_equal(get(0x34), 0x90);
	assert_int_equal(get(0x36), 0x01);
	assert_int_equal(get(0x34), 0x80);
	assert_string_equal(drain_fifo(), "04");
}

static void thru_copies_the_input_and_cuts_the_transmitter_off(void **state)
{
	(void)state;
	program("44=48 56=00");
	feed_midi("90 3C");
	assert_string_equal(sent_midi(), "90 3C");
	assert_string_equal(drain_fifo(), "90 3C");
	assert_int_equal(get(0x54), 0xc0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(every_rate_and_mode_is_sent),
		bench_test(every_rate_and_mode_is_received),
		bench_test(half_a_megahertz_makes_midi_too),
		bench_test(sender_may_be_four_percent_off),
		bench_test(short_space_is_no_start_bit),
		bench_test(each_wrong_stop_bit_is_a_framing_error),
		bench_test(wrong_parity_is_flagged),
		bench_test(wrong_four_bit_parity_adds_a_word),
		bench_test(thru_copies_the_input_and_cuts_the_transmitter_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
