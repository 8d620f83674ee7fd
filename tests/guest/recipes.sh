# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# Runs the commands of docs/recipes.md. The loop-back client stands in for a synth or a DAW.
# Lockdep takes ALSA's own nested read lock on the way through that client for a deadlock, whatever
# card the bytes come from. So those recipes run only on the stock kernels.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

SYNTH='Midi Through'
DAW='Midi Through'

sudo() {
	"$@"
}

# cook HEADING
cook() {
	commands=$(awk -v heading="## $1" '/^## / { chosen = $0 == heading }
		/^```/ { inside = !inside; next } chosen && inside' /data/recipes.md)
	[ -n "$commands" ] || fail "no recipe '$1'"
	eval "$commands"
}

watch_programs() {
	midi-probe listen "$SYNTH" >programs &
	wait_until is_waiting $!
}

# programs_got COUNT PATTERN
programs_got() {
	[ "$(grep -c " $2" programs)" = "$1" ]
}

test_receive_and_send_a_dump() {
	for seed in 1 2 3; do midi-random dump $seed 300; done >dump.syx
	tap out "$FAR"
	(sleep 2 && amidi -p "$FAR" -s dump.syx) &
	cook 'Receive and send a dump' >said
	end_tap out
	cmp dump.syx backup.syx
	cmp dump.syx out.bin
	expect_equal overruns 0 "$(value overruns said)"
}

test_stock_route_a_keyboard() {
	watch_programs
	cook 'Route a keyboard'
	tap out "$FAR"
	amidi -p "$FAR" -S '90 3C 40'
	end_tap out
	expect_equal 'MIDI OUT' '90 3C 40' "$(heard out)"
	wait_until programs_got 1 '90 3C 40'
}

test_timed_play_along_with_a_pattern() {
	midi-probe listen "$FAR" >wire &
	cook 'Play along with a pattern'
	wait_until is_waiting $!
	usleep 200000
	amidi -p "$FAR" -S '90 48 40 2D 40 30 40 34 40 37 40'
	wait_until grep -q ' 99 ' wire
	expect_equal 'notes on A minor 7' '90 48 91 21 92 30 92 37 91 28 99 2A' \
		"$(awk '$2 ~ /^9/ { print $2, $3 }' wire | head -n 6 | xargs)"
}

test_timed_be_the_master_clock() {
	tap out -b 98.5 -c 48 "$FAR"
	cook 'Be the master clock'
	await_tap out
	expect_equal messages 'F2 40 00 FB' "$(hex out.bin)"
	expect_between wander 0 45 "$(tapped out wander_us)"
}

test_timed_follow_a_drum_machine() {
	watch_programs
	cook 'Follow a drum machine'
	tap out "$FAR"
	midi-pace "$FAR" 1 2000 FA 48 20833 F8 1 0 FC
	end_tap out
	expect_equal 'MIDI OUT' 'FA FC 48' "$(hex out.bin) $(tapped out clocks)"
	wait_until programs_got 48 F8
}

test_timed_stripe_a_tape_lock_to_it_and_decode_it() {
	arecord -q -D "$FAR" -f S16_LE -r 48000 -c 3 -d 12 jacks.wav &
	recorder=$!
	cook 'Stripe a tape'
	wait $recorder
	clocks=$(board_stat sync_pulses)
	tape-deck jacks.wav transfer.wav 100 100

	watch_programs
	cook 'Lock a DAW to the tape'
	aplay -q -D "$FAR" transfer.wav
	wait_until programs_got 1 FC
	expect_equal 'clocks between Start and Stop' "$clocks" \
		"$(sed -n '/ FA/,/ FC/p' programs | grep -c F8)"

	cook 'Get the tempo map from an old recording' >said
	expect_match report "$clocks clocks" "$(cat said)"
	expect_match plot '<svg' "$(cat tempo.svg)"
	expect_match map 'Tempo, (49|50)[0-9]{4}$' "$(midicsv map.mid)"
}

test_stock_play_through_a_software_synth_without_a_chip() {
	wait_until unload_board
	printf 'MThd\0\0\0\6\0\0\0\1\0\140MTrk\0\0\0\14\0\220\74\100\140\200\74\0\0\377\57\0' >song.mid
	watch_programs
	cook 'Play through a software synth without a chip'
	wait_until programs_got 1 '80 3C 00'
	programs_got 1 '90 3C 40'
}
