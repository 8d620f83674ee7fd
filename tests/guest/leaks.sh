# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Ends each boot of the debug kernel, and finds what the tests before it have leaked.

. "$TESTS/guest/lib.sh"

# A board from a device tree stays while the driver holds its lines.
before_each() {
	unload_board || true
}

test_debug_nothing_has_leaked() {
	expect_no_leak
}
