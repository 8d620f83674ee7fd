# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Ends each boot of the debug kernel, and finds what the tests before it have leaked.

. "$TESTS/guest/lib.sh"

test_debug_nothing_has_leaked() {
	unload_board
	expect_no_leak
}
