# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# ym3802-seq on clones, where the host times the clock and there are no counters.
. "$TESTS/guest/seq-lib.sh"

# Each test loads a board of its own.
before_each() {
	:
}

test_timed_a_song_plays_by_its_tempo_map() {
	song 480 '0 FF 51 06 1A 80' '0 C0 01' '101 C0 02' '480 FF 51 03 0D 40' '480 C0 03' '1200 C0 04'
	for clone in midiori rp3802; do
		load_board clone=$clone
		listen "$FAR" wire
		ym3802-seq play song.mid --running-status off
		expect_messages wire 'FA C0 01 C0 02 C0 03 C0 04 FC'
		expect_between "ms to tick 101 on $clone" 83.3 84.7 "$(ms_between wire 'C0 01' 'C0 02')"
		expect_between "ms to tick 1200 on $clone" 699.5 700.5 "$(ms_between wire 'C0 01' 'C0 04')"
		expect_equal "clocks of the song" 61 "$(sed -n '/FA/,/FC/p' wire | grep -c F8)"
		stop_listening
		after_each
	done
}

test_timed_a_take_has_the_ticks_that_were_played() {
	load_board clone=rp3802
	echo 1 >"$SIM/loopback"
	song 96 '0 C0 01' '5 90 3C 40' '50 80 3C 10' '99 B0 07 20' '110 FF 2F'
	start_seq record take.mid --clock-out off
	ym3802-seq play song.mid --clock-out off
	stop_seq
	expect_equal events 4 "$(events take.mid | wc -l)"
	expect_equal take "$(events song.mid)" "$(events take.mid)"
}

test_timed_a_slave_records_between_the_clocks() {
	load_board clone=rp3802
	start_seq record take.mid --source midi
	{ echo '0 FA' && clocks 0.01 50 125 && printf '%s\n' '0.501 90 3C 40' '0.806 3C 00'; } |
		sort -n | send "$FAR"
	stop_seq
	expect_equal events '98,Note_on_c,0,60,64 159,Note_on_c,0,60,0' "$(events take.mid | xargs)"
}

test_timed_a_jittery_clock_is_cleaned() {
	load_board clone=rp3802
	listen "$FAR" wire
	start_seq --source midi --reclock
	clocks 0 300 120 1 | send "$FAR"
	wait_until has_count wire F8 300
	stop_seq
	grid_error wire F8 0 0.0208333333 150 >error
	expect_between 'ms of jitter' 0 0.25 "$(value jitter error)"
}
