// SPDX-License-Identifier: GPL-2.0-or-later
#include "files.h"
#include "smf/tempo_map.h"

#define EXACT 1e-9

static struct tempo_map read_map(const uint8_t *bytes, size_t size)
{
	struct tempo_map map;
	struct error error;
	struct smf smf;

	assert_int_equal(smf_parse(&smf, bytes, size, &error), 0);
	assert_int_equal(tempo_map_from_smf(&map, &smf, &error), 0);
	smf_free(&smf);
	return map;
}

TEST(the_tempo_is_120_until_it_changes)
{
	struct tempo_map map = read_map(BYTES(ONE_TRACK TRACK("\7") "\x60\xff\x51\3\x0f\x42\x40"));

	assert_near(tempo_map_bpm(&map, 95, TEMPO_TICKS), 120, EXACT);
	assert_near(tempo_map_bpm(&map, 96, TEMPO_TICKS), 60, EXACT);
	assert_near(tempo_map_convert(&map, 288, TEMPO_TICKS, TEMPO_SECONDS), 2.5, EXACT);
	assert_near(tempo_map_convert(&map, 1, TEMPO_SECONDS, TEMPO_QUARTERS), 1.5, EXACT);
	tempo_map_free(&map);
}

TEST(smpte_ticks_are_time_at_any_tempo)
{
	struct tempo_map map = read_map(
		BYTES(HEADER("\0", "\1", "\xe7\x28") TRACK("\7") "\0\xff\x51\3\x03\xd0\x90"));

	assert_near(tempo_map_convert(&map, 3000, TEMPO_TICKS, TEMPO_SECONDS), 3, EXACT);
	assert_near(tempo_map_convert(&map, 3000, TEMPO_TICKS, TEMPO_QUARTERS), 12, EXACT);
	tempo_map_free(&map);
}

TEST(a_meter_change_starts_a_bar)
{
	struct tempo_map map =
		read_map(BYTES(ONE_TRACK TRACK("\x08") "\x60\xff\x58\4\6\3\x18\x08"));

	assert_near(tempo_map_bar_at(&map, 1), 1, EXACT);
	assert_near(tempo_map_bar_start(&map, 3), 7, EXACT);
	tempo_map_free(&map);
}

TEST(impossible_tempos_and_meters_are_ignored)
{
	struct tempo_map map = read_map(BYTES(ONE_TRACK TRACK("\x0d") "\0\xff\x51\3\0\0\0"
								      "\0\xff\x58\2\0\2"));

	assert_near(tempo_map_bpm(&map, 0, TEMPO_TICKS), 120, EXACT);
	assert_near(tempo_map_bar_start(&map, 1), 4, EXACT);
	tempo_map_free(&map);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_tempo_is_120_until_it_changes),
		cmocka_unit_test(smpte_ticks_are_time_at_any_tempo),
		cmocka_unit_test(a_meter_change_starts_a_bar),
		cmocka_unit_test(impossible_tempos_and_meters_are_ignored),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
