# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What ym3802-seq analyze says of numbers that are not times in seconds.

# hint_for AWK_EXPRESSION: of 100 numbers, for i from 0
hint_for() {
	awk "BEGIN { for (i = 0; i < 100; i++) print $1 }" >numbers
	{ ym3802-seq analyze numbers >estimates; } 2>&1
}

test_milliseconds_get_a_hint() {
	expect_match hint 'milliseconds, divide them by 1000' "$(hint_for 'i * 20.833')"
	expect_refusal 'milliseconds, divide it by 1000' sh -c 'echo 1700000000000 | ym3802-seq analyze -'
	expect_equal estimates 100 "$(wc -l <estimates)"
}

test_intervals_get_a_hint() {
	for interval in 0.020833 20.833 '0.0208 + i % 3 / 10000'; do
		expect_match hint 'if they are intervals, add them up' "$(hint_for "$interval")"
	done
}

test_a_true_clock_gets_no_hint() {
	for time in 'i / 8' 'i / 160' 'i / 48 + 5 * int(i / 24)' 'int(i / 2) * 0.023'; do
		expect_equal "hint for $time" "" "$(hint_for "$time")"
	done
}
