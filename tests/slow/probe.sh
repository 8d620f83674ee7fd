# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# In the debug guest: loading, and probes that run out of memory, under kmemleak.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

FAILSLAB=/sys/kernel/debug/failslab

test_debug_fifty_loads_leak_nothing() {
	for _ in $(seq 50); do
		rmmod snd-ym3802-sim snd-ym3802
		modprobe snd-ym3802-sim
		printf '\376' >/dev/snd/midiC0D0
	done
	expect_no_leak
}

# filter_stacks require|reject FUNCTION
filter_stacks() {
	grep -A1 " $2\$" /proc/kallsyms | {
		read -r start _ && echo "0x$start" >"$FAILSLAB/$1-start"
		read -r end _ && echo "0x$end" >"$FAILSLAB/$1-end"
	}
}

# Returns whether probe got as far as its Nth allocation.
probe_with_failure() {
	echo "$1" >/proc/self/fail-nth
	bind 2>/dev/null || refusals=$((refusals + 1))
	read -r left </proc/self/fail-nth
	echo 0 >/proc/self/fail-nth
	[ "$left" = 0 ]
}

test_debug_each_allocation_of_probe_may_fail() {
	echo 0 >$FAILSLAB/verbose
	echo N >$FAILSLAB/ignore-gfp-wait
	filter_stacks require platform_probe
	# When this fails, ALSA itself never frees the card's number.
	filter_stacks reject snd_card_init

	allocations=0 refusals=0
	unbind
	while probe_with_failure $((allocations + 1)); do
		unbind 2>/dev/null || true
		allocations=$((allocations + 1))
	done
	note "$allocations allocations failed in turn, and $refusals of them failed the probe"
	expect_between refusals 50 $allocations $refusals
	expect_midi_works
	expect_no_leak
}
