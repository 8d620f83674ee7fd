// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/analyze.h"
#include "alsa/sync/estimator.h"
#include "tests/support/clock_trace.h"
#include "tests/unit/common/unit.h"

#define PERIOD (1.0 / 48)
#define FAULT 500
#define SEEDS 20

TEST(meets_its_six_targets)
{
	double figures[FIGURES];

	follower_measure(follow_with_estimator, figures);
	for (size_t i = 0; i < FIGURES; i++)
		if (!(figures[i] <= figure_info[i].target))
			fail_msg("%s: %g", figure_info[i].name, figures[i]);
}

/* In place of clock FAULT, clocks come at these offsets from it. Later ones come shift late. */
static void expect_ride_out(const double *offsets, size_t count, double shift)
{
	for (uint64_t seed = 0; seed < SEEDS; seed++) {
		struct estimator estimator = { 0 };
		uint64_t random = seed;

		for (size_t i = 0; i < FAULT + 100; i++) {
			const double time = i * PERIOD + (i > FAULT ? shift : 0);

			for (size_t j = 0; j < (i == FAULT ? count : 1); j++) {
				estimator_add(&estimator, time + (i == FAULT ? offsets[j] : 0) +
								  3e-4 * random_gaussian(&random));
				if (i >= FAULT)
					assert_near(estimator_bpm(&estimator), 120, 0.05);
			}
			if (i > FAULT)
				assert_near(estimator.time, time, 7e-4);
		}
	}
}

TEST(rides_out_a_late_clock)
{
	for (int ms = 4; ms < 21; ms += 2)
		expect_ride_out((double[]){ ms * 1e-3 }, 1, 0);
}

TEST(rides_out_a_missing_clock)
{
	expect_ride_out(NULL, 0, 0);
}

TEST(rides_out_a_doubled_clock)
{
	for (int ms = 2; ms < 18; ms += 2)
		expect_ride_out((double[]){ 0, ms * 1e-3 }, 2, 0);
}

TEST(keeps_the_tempo_over_a_pause)
{
	expect_ride_out(NULL, 0, 3.01);
}

TEST(follows_any_sudden_change_of_tempo)
{
	static const double ratios[] = { 0.3, 0.5, 0.75, 1.1, 1.5, 2, 3, 6 };

	for (size_t r = 0; r < sizeof(ratios) / sizeof(*ratios); r++) {
		struct estimator estimator = { 0 };
		double time = 0;

		for (size_t i = 0; i < 108; i++) {
			time += PERIOD * (i < 100 ? 1 : ratios[r]);
			estimator_add(&estimator, time);
		}
		assert_near(estimator_bpm(&estimator), 120 / ratios[r], 0.01);
		assert_near(estimator.time, time, 1e-5);
	}
}

TEST(smooths_a_clock_that_came_in_usb_frames)
{
	struct estimator estimator = { 0 };

	for (size_t i = 0; i < 2000; i++) {
		estimator_add(&estimator, round(i * PERIOD * 1e3) / 1e3);
		if (i > 400)
			assert_near(estimator_bpm(&estimator), 120, 0.01);
	}
}

TEST(stays_finite_when_clocks_come_all_at_once)
{
	struct estimator estimator = { 0 };

	for (size_t i = 0; i < 1000; i++) {
		estimator_add(&estimator, i < 500 ? 7 : 1e9);
		assert_true(isfinite(estimator.time) && isfinite(estimator_bpm(&estimator)));
	}
}

static void expect_analysis(const char *text, const char *expected, const char *message)
{
	FILE *input = fmemopen((char *)text, strlen(text), "r");
	struct error error = { "" };
	struct capture capture;

	assert_int_equal(analyze_stream(input, "t", capture_begin(&capture), &error),
			 *message ? -1 : 0);
	capture_expect(&capture, expected);
	assert_contains(error.text, message);
	fclose(input);
}

TEST(analyze_prints_a_line_for_each_time)
{
	expect_analysis("\xef\xbb\xbf# take 1\r\n1\r\n\r\n 1,025 \r\n1.05e0",
			"1.000000 0.0000\n1.025000 100.0000\n1.050000 100.0000\n", "");
}

TEST(analyze_names_the_bad_line)
{
	expect_analysis("1\nsoon\n", "1.000000 0.0000\n", "t, line 2: expected one time");
	expect_analysis("nan\n", "", "line 1");
	expect_analysis("2\n\n1\n", "2.000000 0.0000\n", "line 3: 1 is earlier");
	expect_analysis("\n", "", "holds no times");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(meets_its_six_targets),
		cmocka_unit_test(rides_out_a_late_clock),
		cmocka_unit_test(rides_out_a_missing_clock),
		cmocka_unit_test(rides_out_a_doubled_clock),
		cmocka_unit_test(keeps_the_tempo_over_a_pause),
		cmocka_unit_test(follows_any_sudden_change_of_tempo),
		cmocka_unit_test(smooths_a_clock_that_came_in_usb_frames),
		cmocka_unit_test(stays_finite_when_clocks_come_all_at_once),
		cmocka_unit_test(analyze_prints_a_line_for_each_time),
		cmocka_unit_test(analyze_names_the_bad_line),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
