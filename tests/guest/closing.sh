# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A writer that closes with more than ALSA will wait for: nobody is held up, and nothing is lost.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

# expect_done_in_time COMMAND...: within ALSA's own ten seconds, which it counts in coarse steps
expect_done_in_time() {
	begin=$(now_ms)
	"$@" >/dev/null
	expect_between "milliseconds for '$*'" 0 10400 $(($(now_ms) - begin))
}

# slow_dump BAUD SIZE: sets the line, makes dump.syx, and listens for it
slow_dump() {
	ym3802ctl line out "$1"
	midi-random dump 1 "$2" >dump.syx
	tap out "$FAR"
}

# expect_sent_in_the_end FILE
expect_sent_in_the_end() {
	until [ "$(board_stat txd_bytes)" -ge "$(wc -c <"$1")" ]; do
		sent=$(board_stat txd_bytes)
		sleep 5
		[ "$(board_stat txd_bytes)" != "$sent" ] || fail "the output stopped after $sent bytes"
	done
	end_tap out
	head -c "$(wc -c <"$1")" out.bin | cmp - "$1"
	expect_equal dropped 0 "$(card_stat tx_dropped)"
}

test_timed_a_long_close_holds_up_no_reader() {
	slow_dump 75 400
	cat dump.syx >/dev/snd/midiC0D0 &
	usleep 100000
	expect_done_in_time amidi -p "$CARD" -d -t 0.01
	expect_done_in_time wait $!
	expect_refusal 'waiting to be sent' ym3802ctl line out 31250
	expect_refusal busy ym3802ctl thru on
	expect_sent_in_the_end dump.syx
}

test_timed_a_long_disconnection_holds_up_no_other_aconnect() {
	slow_dump 75 400
	aconnect YM3802:0 YM3802:0
	amidi -p "$FAR" -s dump.syx
	aconnect -d YM3802:0 YM3802:0 &
	usleep 100000
	expect_done_in_time aconnect -l
	expect_sent_in_the_end dump.syx
}

test_timed_the_next_writer_goes_behind_the_last() {
	slow_dump 300 700
	amidi -p "$CARD" -s dump.syx
	midi-random dump 2 100 | tee -a dump.syx >next.syx
	amidi -p "$CARD" -s next.syx
	expect_sent_in_the_end dump.syx
}

test_timed_the_next_writer_is_not_timed_out() {
	slow_dump 600 3000
	amidi -p "$CARD" -s dump.syx
	midi-random dump 2 4200 | tee -a dump.syx >next.syx
	amidi -p "$CARD" -s next.syx
	expect_sent_in_the_end dump.syx
}

test_a_signal_in_close_loses_nothing() {
	slow_dump 31250 1000
	interrupted-write "$CARD" close <dump.syx
	wait_until has_sent 1000
	expect_sent_in_the_end dump.syx
}

test_killing_a_writer_aborts_its_dump() {
	slow_dump 9600 20000
	cat dump.syx >/dev/snd/midiC0D0 &
	usleep 200000
	kill $!
	wait $! || true
	expect_between 'bytes dropped' 4000 4096 "$(card_stat tx_dropped)"
}

has_sent() {
	[ "$(board_stat txd_bytes)" = "$1" ]
}

test_a_signal_in_a_change_of_the_buffer_spoils_no_later_message() {
	slow_dump 31250 1000
	interrupted-write "$CARD" resize <dump.syx
	end_tap out
	tail -c 1000 out.bin | cmp - dump.syx
	expect_equal 'bytes sent or counted as dropped' 2000 \
		$(($(wc -c <out.bin) + $(card_stat tx_dropped)))
}

test_timed_bytes_outwait_a_long_break() {
	slow_dump 31250 100
	ym3802ctl break on
	expect_done_in_time amidi -p "$CARD" -s dump.syx
	ym3802ctl break off
	expect_sent_in_the_end dump.syx
}

test_timed_song_position_behind_a_long_dump_holds_up_nobody() {
	ym3802ctl clock source host
	ym3802ctl clock out on
	slow_dump 31250 36000
	amidi -p "$CARD" -s dump.syx &
	usleep 100000
	expect_done_in_time amidi -p "$SYNC" -S 'F2 10 00 FB'
	printf '\362\020\000\373' >>dump.syx
	expect_sent_in_the_end dump.syx
}

test_unbind_frees_what_a_writer_has_left() {
	ym3802ctl break on
	amidi -p "$CARD" -S '90 3C 40'
	unbind
	bind
	expect_midi_works
}
