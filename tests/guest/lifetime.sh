# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The card goes away under its users, and comes back.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

# expect_cut_off PATTERN COMMAND...: it ends soon after an unbind, and says why
expect_cut_off() {
	pattern=$1
	shift
	"$@" >said 2>&1 &
	victim=$!
	usleep 400000
	if has_ended $victim; then fail "'$*' ended before the unbind: $(cat said)"; fi
	begin=$(now_ms)
	unbind
	wait_until has_ended $victim
	is_debug_kernel ||
		expect_between "milliseconds until '$*' ended" 0 300 $(($(now_ms) - begin))
	[ -z "$pattern" ] || expect_match "$*" "$pattern" "$(cat said)"
	bind
}

GONE='No such device|has been removed'

test_both_modules_load_rest_and_unload() {
	for round in 1 2; do
		usleep 200000
		expect_match "the idle worker in round $round" '^State:.S' \
			"$(cat "$(grep -l '^Name:.ym3802/0$' /proc/[0-9]*/status 2>/dev/null)")"
		expect_midi_works
		wait_until modprobe -r snd-ym3802-sim snd-ym3802
		expect_equal 'our modules' '' "$(grep ym3802 /proc/modules || true)"
		expect_no_card
		modprobe snd-ym3802-sim
	done
}

test_unbind_during_a_dump() {
	midi-random dump 1 30000 >long.syx
	head -c 6000 long.syx >in.syx
	midi-random drip 100 "$FAR" <in.syx &
	sender=$!
	expect_cut_off "$GONE" amidi -p "$CARD" -s long.syx
	expect_cut_off "$GONE" cat /dev/snd/midiC0D0
	kill $sender
	wait $sender || true
	expect_midi_works
}

test_unbind_while_close_waits_for_a_stuck_transmitter() {
	fault tx_stuck 1
	for size in 3 3000; do
		midi-random dump 1 $size >dump.syx
		expect_cut_off '' sh -c 'exec cat dump.syx >/dev/snd/midiC0D0'
		expect_cut_off '' amidi -p "$CARD" -s dump.syx
	done
	fault tx_stuck 0
	expect_midi_works
}

test_unbind_with_a_running_clock_and_a_blocked_event_read() {
	be_master 200
	ym3802ctl start
	expect_cut_off "$GONE" ym3802ctl watch
	expect_cut_off "$GONE" ym3802ctl counters wait 100000
	expect_cut_off "$GONE" cat /dev/snd/midiC0D1
	expect_equal 'bytes after the unbind' '' "$(amidi -p "$FAR" -d -c -t 0.2 | grep F8)"
	expect_midi_works
}

test_unbind_during_tape_transfers() {
	head -c 20000 /dev/zero >file
	expect_cut_off "$GONE" ym3802ctl tape save file
	expect_cut_off "$GONE" ym3802ctl tape load loaded
	expect_midi_works
}

test_unbind_with_running_timers() {
	expect_cut_off "$GONE" alsa-timer count 0 60000
	be_master 120
	ym3802ctl start
	expect_cut_off "$GONE" alsa-timer count 1 60000

	# A queue never lets go of its timer, and so keeps the old card's number.
	alsa-timer queue 0 60000 96 &
	wait_until is_waiting $!
	usleep 200000
	unbind
	bind
	expect_midi_works
}

test_unbind_with_a_sequencer_connection_and_a_held_line() {
	aconnect YM3802:0 YM3802:0
	hold_lines "$(gpiochip snd-ym3802.0)" 0=1
	holder=$!
	wait_until grep -q ' 1$' "$SIM"/port
	unbind
	expect_match 'pins of a chip in reset' ' 0$' "$(cat "$SIM"/port)"
	bind
	expect_midi_works
	# The simulated board has named lines, for which gpiolib looks through every other chip.
	aconnect -x
	rmmod snd-ym3802-sim
	modprobe snd-ym3802-sim
	kill $holder || true
	wait $holder || true
	sleep 2
	expect_equal 'chips of P0 to P7' 1 "$(gpiochip snd-ym3802.0 | wc -l)"
	wait_until modprobe -r snd-ym3802-sim snd-ym3802
	expect_equal 'our GPIO chips' '' "$(gpiodetect | awk '/ym3802/')"
	load_board
	expect_midi_works
}
