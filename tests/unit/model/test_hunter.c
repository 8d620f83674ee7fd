// SPDX-License-Identifier: GPL-2.0-only
/* The address hunter (section 4.4). */

#include "bench.h"

static const char *hunt(const char *hex)
{
	feed_midi(hex);
	return drain_fifo();
}

static void maker_decides(void **state)
{
	(void)state;
	program("26=43 35=03");
	assert_string_equal(hunt("F0 43 10 F7"), "F0 43 10 F7");
	assert_string_equal(hunt("F0 41 43 F7 90 3C"), "F7 90 3C");
}

static void device_decides_too(void **state)
{
	(void)state;
	program("26=C3 27=10 35=03");
	assert_string_equal(hunt("F0 43 10 01 F7"), "F0 43 10 01 F7");
	assert_string_equal(hunt("F0 43 11 01 F7 F0 41 10 01 F7 F0 43 7F 01 F7"), "F7 F7 F7");
	put(0x27, 0x90);
	assert_string_equal(hunt("F0 43 7F 01 F7 F0 43 10 F7"), "F0 43 7F 01 F7 F0 43 10 F7");
}

static void busy_lasts_until_a_status_byte(void **state)
{
	(void)state;
	program("26=43 35=03");
	assert_string_equal(hunt("F0"), "");
	assert_int_equal(get(0x34), 0x02);
	assert_string_equal(hunt("43 01 F8"), "F0 43 01 F8");
	assert_int_equal(get(0x34), 0x02);
	assert_string_equal(hunt("80 01"), "80 01");
	assert_int_equal(get(0x34), 0);
}

static void new_message_starts_a_new_hunt(void **state)
{
	(void)state;
	program("26=43 35=03");
	assert_string_equal(hunt("F0 41 01 F0 43 02 F0 41 03"), "F0 43 02");
}

static void real_time_and_damaged_bytes_overtake(void **state)
{
	(void)state;
	program("26=43 35=03");
	feed_midi("F0 FE");
	feed_bits("01000000001", MIDI_BIT);
	assert_string_equal(hunt("43"), "FE 01 F0 43");
}

static void disabled_hunter_passes_all(void **state)
{
	(void)state;
	put(0x26, 0x43);
	assert_string_equal(hunt("F0 41 01"), "F0 41 01");
	assert_int_equal(get(0x34), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(maker_decides),
		bench_test(device_decides_too),
		bench_test(busy_lasts_until_a_status_byte),
		bench_test(new_message_starts_a_new_hunt),
		bench_test(real_time_and_damaged_bytes_overtake),
		bench_test(disabled_hunter_passes_all),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
