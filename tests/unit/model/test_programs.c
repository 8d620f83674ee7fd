// SPDX-License-Identifier: GPL-2.0-only
/* What programs that ran on real chips write, and what they expect of it. */

#include "bench.h"

static void set_up_as_z_music(void)
{
	power_on(default_config());
	put(0x01, 0x80);
	run_for(100 * US);
	put(0x01, 0x00);
	program("04=80 06=00 66=02 84=FF 85=FF 86=FF 87=FF 67=18 65=94 55=85 44=08 35=90 24=08");
	program("25=00 05=02 03=FF 14=0B 94=00 35=C1 55=81");
}

static void z_music_2_plays_with_clock(void **state)
{
	(void)state;
	set_up_as_z_music();
	write_midi("90 3C 7F");
	run_for(MS);
	program("15=FA 14=3B");
	run_for(270 * MS);
	program("15=FC 14=0B");
	run_for(270 * MS);
	program("15=FB 14=3B");
	run_for(10 * MS);
	assert_string_equal(sent_midi(), "90 3C 7F FA FE F8 FE F8 FC FB");
}

static void z_music_2_records(void **state)
{
	(void)state;
	set_up_as_z_music();
	put(0x06, 0x20);
	feed_midi("90 3C");
	assert_true(output(MCS_OUT_IRQ));
	assert_int_equal(get(0x00), 0x8a);
	assert_string_equal(drain_fifo(), "90 3C");
}

static void follow(const char *hex)
{
	feed_midi(hex);
	assert_true(irq_requested(0));
	put(0x15, get(0x16));
	program("03=01 17=01");
}

static void z_music_3_follows_a_master(void **state)
{
	(void)state;
	set_up_as_z_music();
	program("14=39 35=D1 75=31 06=05");
	follow("FA");
	feed_midi("F8 F8 F8");
	follow("FC");
	feed_midi("F8");
	assert_int_equal(get(0x74), 3);
	follow("FB");
	feed_midi("F8");
	assert_int_equal(get(0x74), 4);
	assert_true(irq_requested(2));
	run_for(MS);
	assert_string_equal(sent_midi(), "FA F8 F8 F8 FC F8 FB F8");
	assert_string_equal(drain_fifo(), "FA FC FB");
}

static void model_m_never_acknowledges(void **state)
{
	(void)state;
	put(0x06, 0x20);
	feed_midi("01 02 03");
	for (int i = 1; i <= 3; i++) {
		assert_true(output(MCS_OUT_IRQ));
		assert_int_equal(get(0x36), i);
	}
	assert_false(output(MCS_OUT_IRQ));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(z_music_2_plays_with_clock),
		bench_test(z_music_2_records),
		bench_test(z_music_3_follows_a_master),
		bench_test(model_m_never_acknowledges),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
