# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A short run of each fuzz target, with a fixed seed and no corpus from earlier runs.

test_every_target_survives_a_seeded_run() {
	ONLY='' CORPUS=$PWD "$TESTS/fuzz/run" 3 -seed=3802 >results || fail "$(cat results)"
	set -- "$TESTS"/fuzz/fuzz_*.c
	expect_equal "targets that ran" $# "$(grep -Ec '^[a-z_]+: [1-9][0-9]* executions$' results)"
}
