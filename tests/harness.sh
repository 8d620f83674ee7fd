#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# Runs shell tests, on the host or in the guest: harness.sh FILE[:PATTERN]...
#
# Each function "test_NAME() {" of FILE runs under "set -e" in an empty folder of its own, after
# the file's before_each and before its after_each, if it has them. What it leaves running is
# ended. Its output shows only if it fails, except for lines given to "note". $TESTS is this
# folder. In the guest a file starts with: . "$TESTS/guest/lib.sh"
#
# test_timed_* assert on guest time, or are too slow for the debug kernel, and do not run there.
# Nor do test_stock_*, whose file says why. test_debug_* need that kernel, and run nowhere else.
# shellcheck disable=SC2317

TESTS=$(cd "$(dirname "$0")" && pwd)
export TESTS

fail() {
	echo "$*" >&2
	exit 1
}

note() {
	echo "# $*"
}

# expect_equal WHAT EXPECTED ACTUAL
expect_equal() {
	[ "$2" = "$3" ] || fail "$1: expected '$2', got '$3'"
}

# expect_between WHAT LOW HIGH ACTUAL; decimal fractions are allowed
expect_between() {
	awk -v low="$2" -v high="$3" -v value="$4" \
		'BEGIN { exit !(value ~ /^-?[0-9]/ && value + 0 >= low && value + 0 <= high) }' ||
		fail "$1: expected $2 to $3, got '$4'"
}

# expect_match WHAT EXTENDED_REGEX TEXT
expect_match() {
	printf '%s\n' "$3" | grep -Eq -- "$2" || fail "$1: expected /$2/, got '$3'"
}

# expect_refusal EXTENDED_REGEX COMMAND...: the command fails, and says so in those words
expect_refusal() {
	refusal_pattern=$1
	shift
	if refusal=$("$@" 2>&1); then fail "'$*' should have failed, but said '$refusal'"; fi
	expect_match "$*" "$refusal_pattern" "$refusal"
}

if [ "$1" = --one ]; then
	before_each() { :; }
	after_each() { :; }
	set -e
	# shellcheck disable=SC1090
	. "$2"
	before_each
	"$3"
	after_each
	exit
fi

other_kernel='^test_debug_'
[ -e /sys/kernel/debug/kmemleak ] && [ "$TESTS" = /tests ] && other_kernel='^test_\(timed\|stock\)_'

status=0
for argument; do
	file=$(realpath "${argument%%:*}") || exit
	pattern=${argument#"${argument%%:*}"}
	names=$(sed -n 's/^\(test_[a-z0-9_]*\)() {$/\1/p' "$file" | grep -v "$other_kernel" |
		grep -E -- "${pattern#:}")
	for name in $names; do
		work=$(mktemp -d)
		chmod 777 "$work"
		(cd "$work" && exec setsid sh "$TESTS/harness.sh" --one "$file" "$name") \
			>"$work.log" 2>&1 </dev/null &
		group=$!
		if wait "$group"; then
			echo "ok $(basename "$file" .sh): ${name#test_}"
			grep '^# ' "$work.log"
		else
			echo "not ok $(basename "$file" .sh): ${name#test_}"
			tail -n 40 "$work.log" | sed 's/^/    /'
			status=1
		fi
		kill -KILL "-$group" 2>/dev/null
		rm -rf "$work" "$work.log"
	done
done
exit $status
