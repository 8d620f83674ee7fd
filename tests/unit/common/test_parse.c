// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/array.h"
#include "common/parse.h"
#include "unit.h"

static struct error error;

TEST(integers_are_decimal_or_hexadecimal)
{
	int64_t value;

	assert_int_equal(parse_integer("010", "n", 0, 127, &value, &error), 0);
	assert_int_equal(value, 10);
	assert_int_equal(parse_integer("0x7F", "n", 0, 127, &value, &error), 0);
	assert_int_equal(value, 127);
	assert_int_equal(parse_integer("-3", "n", -3, 3, &value, &error), 0);
	assert_int_equal(value, -3);
}

TEST(a_bad_integer_names_the_range_and_changes_nothing)
{
	static const char *const bad[] = { "",	  " 1", "1 ", "1.5", "0x",
					   "128", "-1", "+",  "1e1", "99999999999999999999999" };
	int64_t value = 42;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		assert_int_equal(parse_integer(bad[i], "n", 0, 127, &value, &error), -1);
		assert_contains(error.text, "from 0 to 127");
		assert_int_equal(value, 42);
	}
}

TEST(decimals_take_a_point_or_a_comma)
{
	static const char *const bad[] = {
		"", ".", "nan", "inf", "1e2", "1,2.3", "400.001", "-50"
	};
	double value;

	assert_int_equal(parse_decimal("120.5", "t", 20, 400, &value, &error), 0);
	assert_near(value, 120.5, 0);
	assert_int_equal(parse_decimal("99,125", "t", 20, 400, &value, &error), 0);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		assert_int_equal(parse_decimal(bad[i], "t", 20, 400, &value, &error), -1);
		assert_contains(error.text, "from 20 to 400");
	}
	assert_near(value, 99.125, 0);
}

TEST(choices_ignore_case_and_are_listed)
{
	static const char *const names[] = { "off", "midi", "tape", NULL };
	unsigned int index;

	assert_int_equal(parse_choice("MIDI", "it", names, &index, &error), 0);
	assert_int_equal(index, 1);
	assert_int_equal(parse_choice("mid", "it", names, &index, &error), -1);
	assert_string_equal(error.text, "it must be off, midi or tape, not 'mid'");
}

TEST(meters_need_a_power_of_two)
{
	static const char *const bad[] = {
		"4", "4/3", "0/4", "4/64", "65/4", "4/4x", "/4", "-1/4"
	};
	struct meter meter;

	assert_int_equal(parse_meter("7/8", &meter, &error), 0);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_int_equal(parse_meter(bad[i], &meter, &error), -1);
	assert_int_equal(meter.beats, 7);
	assert_int_equal(meter.unit, 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(integers_are_decimal_or_hexadecimal),
		cmocka_unit_test(a_bad_integer_names_the_range_and_changes_nothing),
		cmocka_unit_test(decimals_take_a_point_or_a_comma),
		cmocka_unit_test(choices_ignore_case_and_are_listed),
		cmocka_unit_test(meters_need_a_power_of_two),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
