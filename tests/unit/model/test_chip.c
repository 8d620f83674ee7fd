// SPDX-License-Identifier: GPL-2.0-only
/* The chip as a whole: reset, the port, its deadlines, and forbidden accesses. */

#include "bench.h"

static void make_busy(void)
{
	program("04=E0 06=FB 14=3B 66=03 67=82 75=01 86=40 87=80 15=FA 65=80 94=FF 95=FF 56=00");
	feed_midi("FA 90");
}

static void assert_cleared(void)
{
	assert_int_equal(mcs_outputs(&chip), MCS_OUT_TXD);
	assert_int_equal(get(0x00), 0x10);
	assert_int_equal(get(0x02) & 0xfb, 0);
	assert_int_equal(get(0x16), 0);
	assert_int_equal(get(0x34), 0);
	assert_int_equal(get(0x54), 0xc0);
	assert_int_equal(get(0x74), 0);
	assert_int_equal(get(0x96), 0);
	forget_edges();
	write_midi("55");
	feed_midi("55");
	assert_string_equal(sent_midi(), "");
	assert_string_equal(drain_fifo(), "");
}

static void reset_bit_clears_everything(void **state)
{
	(void)state;
	make_busy();
	put(0x01, 0x80);
	run_for(8 * US);
	put(0x01, 0x00);
	assert_cleared();
}

static void reset_pin_clears_all_but_the_group(void **state)
{
	(void)state;
	make_busy();
	put(0x01, 0x05);
	mcs_bus_drive(&chip, now, MCS_PINS_AT_REST & ~MCS_PIN_IC, 0);
	run_for(8 * US);
	mcs_bus_drive(&chip, now, MCS_PINS_AT_REST, 0);
	assert_int_equal(mcs_read(&chip, now, 4), 0xc0);
	assert_cleared();
}

static void power_loss_clears_everything(void **state)
{
	(void)state;
	make_busy();
	mcs_lose_power(&chip, now);
	run_for(0);
	assert_cleared();
}

static void reset_has_rules(void **state)
{
	(void)state;
	put(0x01, 0x80);
	put(0x03, 0xff);
	expect_violation(MCS_WRITE_IN_RESET);
	run_for(8 * US - 1);
	put(0x01, 0x00);
	expect_violation(MCS_RESET_SHORT);
}

static void port_mixes_outputs_and_inputs(void **state)
{
	(void)state;
	chip.port_in = 0x5a;
	put(0x95, 0xc3);
	assert_int_equal(get(0x96), 0x5a);
	put(0x94, 0xf0);
	assert_int_equal(get(0x96), 0xca);
	assert_int_equal(mcs_port(&chip), 0xca);
}

static void each_register_has_one_direction(void **state)
{
	(void)state;
	/* Rows are groups and columns addresses 4 to 7. */
	static const char map[16][5] = { "www-", "wwrw", "wwww", "rwr-", "ww--",
					 "rww-", "rwww", "rwww", "wwww", "wwr-" };

	for (int i = 0; i < 64; i++) {
		u8 reg = i / 4 << 4 | (4 + i % 4);
		char kind = map[i / 4][i % 4];

		power_on(default_config());
		get(reg);
		if (kind != 'r')
			expect_violation(kind == 'w' ? MCS_READ_WRITE_ONLY : MCS_NO_REGISTER);
		put(reg, 0x02);
		if (kind != 'w')
			expect_violation(kind == 'r' ? MCS_WRITE_READ_ONLY : MCS_NO_REGISTER);
	}
}

static void inhibited_values_are_counted(void **state)
{
	(void)state;
	static const char *const writes[] = {
		"14=3C", "15=06", "15=FF", "24=20",	  "44=2F",
		"67=00", "67=81", "75=30", "84=01 85=80", "86=00 87=00",
	};

	for (size_t i = 0; i < sizeof(writes) / sizeof(writes[0]); i++) {
		program(writes[i]);
		expect_violation(MCS_INHIBITED_VALUE);
	}
}

static void line_settings_must_not_change_in_a_frame(void **state)
{
	static const u8 registers[] = { 0x24, 0x25, 0x44, 0x45 };

	(void)state;
	for (size_t i = 0; i < sizeof(registers); i++) {
		power_on_midi(default_config());
		write_midi("00");
		feed_bits("00", MIDI_BIT);
		put(registers[i], 0x10);
		expect_violation(MCS_MODE_CHANGE_BUSY);
	}
}

static void idle_chip_needs_no_attention(void **state)
{
	(void)state;
	program("14=05 84=10 85=80 86=10 87=80 65=08");
	run_for(400 * MS);
	assert_true(mcs_deadline(&chip) == MCS_NEVER);
}

static void no_interrupt_comes_before_the_deadline(void **state)
{
	(void)state;
	for (int level = 1; level < 8; level++) {
		unsigned int interrupts = 0;

		power_on_midi(default_config());
		program("05=08 14=03 75=0F 15=1A 76=07 84=99 85=83 86=2C 87=8A");
		put(0x06, BIT(level));
		while (now < 1000 * MS) {
			u64 deadline;

			program("75=3F 03=FF");
			if (get(0x54) & 0x80)
				write_midi("55 AA");
			forget_edges();
			deadline = mcs_deadline(&chip);
			run_until(deadline);
			if (output(MCS_OUT_IRQ)) {
				assert_int_equal(edges(MCS_OUT_IRQ)->time[0], deadline);
				interrupts++;
			}
			if (level == 2)
				put(0x76, 0x01);
		}
		/* Nothing is received here. */
		assert_int_equal(interrupts > 0, level != 5);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(reset_bit_clears_everything),
		bench_test(reset_pin_clears_all_but_the_group),
		bench_test(power_loss_clears_everything),
		bench_test(reset_has_rules),
		bench_test(port_mixes_outputs_and_inputs),
		bench_test(each_register_has_one_direction),
		bench_test(inhibited_values_are_counted),
		bench_test(line_settings_must_not_change_in_a_frame),
		bench_test(idle_chip_needs_no_attention),
		bench_test(no_interrupt_comes_before_the_deadline),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
