# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# MIDI through the rawmidi device and the sequencer, with the real amidi and aconnect.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

test_everything_is_off_after_probe() {
	for setting in clock_out sensing thru clock_filter timer_on tape_stripe break; do
		expect_equal $setting 0 "$(card_stat $setting)"
	done
	expect_equal source off "$(card_stat clock_source)"
	expect_equal filter all "$(card_stat sysex_filter)"
	expect_match amidi 'YM3802 MIDI' "$(amidi -l)"
	expect_midi_works
}

test_a_short_dump_each_way_arrives_whole() {
	expect_carried 5000 out in
	expect_equal tx_bytes "$(scaled 5000)" "$(card_stat tx_bytes)"
	expect_equal rx_bytes "$(scaled 5000)" "$(card_stat rx_bytes)"
}

test_timed_a_long_dump_each_way_arrives_whole_and_fills_the_wire() {
	midi-random dump 1 103000 >out.syx
	midi-random dump 2 103000 >in.syx
	tap out -n 103000 "$FAR"
	amidi -p "$CARD" -r in.bin -t 1 &
	reader=$!
	wait_until is_waiting $reader
	amidi -p "$FAR" -s in.syx &
	amidi -p "$CARD" -s out.syx
	await_tap out
	wait $reader
	cmp out.syx out.bin
	cmp in.syx in.bin
	expect_between 'share of the wire' 99.9 100.01 "$(tapped out data_percent)"
}

test_timed_few_bus_cycles_for_each_byte() {
	midi-random dump 1 4000 >dump.syx
	echo >"$SIM"/stats
	amidi -p "$CARD" -s dump.syx
	expect_between 'cycles out' 1 1.25 "$(calculate "$(bus_cycles) / 4000")"
	tap in -n 4000 "$CARD"
	echo >"$SIM"/stats
	amidi -p "$FAR" -s dump.syx
	await_tap in
	expect_between 'cycles in' 2 4 "$(calculate "$(bus_cycles) / 4000")"
}

test_an_idle_card_makes_no_interrupt_and_no_bus_cycle() {
	expect_midi_works
	usleep 100000
	echo >"$SIM"/stats
	sleep 3
	expect_equal interrupts 0 "$(board_stat interrupts)"
	expect_equal 'bus cycles' 0 "$(bus_cycles)"
}

test_close_loses_nothing() {
	tap out "$FAR"
	for _ in $(seq 100); do
		amidi -p "$CARD" -S '90 3C 40'
	done
	end_tap out
	expect_equal bytes 300 "$(tapped out data_bytes)"
}

test_timed_close_returns_with_the_last_stop_bit() {
	midi-latency close 100 >delays
	expect_between soonest 0 200 "$(value least_us delays)"
	expect_between latest 0 200 "$(value most_us delays)"
}

test_close_gives_up_on_a_stuck_transmitter() {
	fault tx_stuck 1
	begin=$(now_ms)
	amidi -p "$CARD" -S '90 3C 40'
	expect_between 'milliseconds to close' 400 3000 $(($(now_ms) - begin))
	expect_equal dropped 3 "$(card_stat tx_dropped)"
	expect_equal 'log lines' 1 "$(dmesg | grep -c 'transmitter stands still')"
	fault tx_stuck 0
	expect_midi_works
}

test_close_is_bounded_with_a_full_buffer() {
	midi-random dump 1 1000 >dump.syx
	fault tx_stuck 1
	begin=$(now_ms)
	amidi -p "$CARD" -s dump.syx
	expect_between 'milliseconds to close' 500 11000 $(($(now_ms) - begin))
	expect_equal dropped 1000 "$(card_stat tx_dropped)"
}

test_timed_a_signal_ends_the_wait_in_close() {
	fault tx_stuck 1
	for size in 3 1000; do
		midi-random dump 1 $size >dump.syx
		amidi -p "$CARD" -s dump.syx &
		usleep 200000
		begin=$(now_ms)
		kill $!
		wait $! || true
		expect_between "milliseconds to end with $size bytes" 0 50 $(($(now_ms) - begin))
		sleep 1
	done
	expect_equal dropped 1003 "$(card_stat tx_dropped)"
}

test_timed_a_slow_line_drains_for_longer_than_ten_seconds() {
	ym3802ctl line out 1200
	midi-random dump 1 2000 >dump.syx
	tap out -n 2000 "$FAR"
	amidi -p "$CARD" -s dump.syx
	await_tap out
	cmp dump.syx out.bin
}

# gaps NAME BYTE: the shortest and the longest time between such bytes, in microseconds
gaps() {
	awk -v byte="$2" '$2 == byte { if (seen++) print $1 - last; last = $1 }' "$1.log" |
		sort -n | sed -n '1p;$p'
}

test_timed_a_pause_after_a_long_message_is_not_cut_short() {
	for seed in 1 2 3 4 5 6; do midi-random dump $seed 266; done >messages.syx
	tap out -n 1596 "$FAR"
	amidi -p "$CARD" -i 40 -s messages.syx
	await_tap out
	awk '$2 == "F0" && NR > 1 { print $1 - last - 320 } { last = $1 }' out.log >pauses
	expect_equal pauses 5 "$(wc -l <pauses)"
	while read -r pause; do expect_between 'silence in microseconds' 40000 42000 "$pause"; done <pauses
}

test_timed_gaps_are_kept() {
	tap out "$FAR"
	midi-pace "$CARD" 50 2000 FE
	amidi -p "$CARD" -i 40 -S 'F0 01 F7 F0 02 F7 F0 03 F7 F0 04 F7'
	end_tap out
	for gap in $(gaps out FE); do
		expect_between 'gap of 2 ms' 1950 2050 "$gap"
	done
	for gap in $(gaps out F0); do
		expect_between 'gap of amidi -i 40' 40000 43000 "$gap"
	done
	expect_equal bytes 62 "$(tapped out data_bytes)"
}

test_running_status_and_real_time_bytes_pass_unchanged() {
	bytes='90 F8 3C F8 40 3C F8 00 F0 43 F8 00 09 F7'
	tap out "$FAR"
	tap in "$CARD"
	amidi -p "$CARD" -S "$bytes"
	amidi -p "$FAR" -S "$bytes"
	end_tap out
	end_tap in
	expect_equal out "$bytes" "$(heard out)"
	expect_equal in "$bytes" "$(heard in)"
}

test_any_stream_cut_up_in_any_way_arrives_unchanged() {
	for seed in 1 2; do
		midi-random any $seed 1500 >stream
		tap out "$FAR"
		tap in "$CARD"
		midi-random cut 1$seed "$FAR" <stream &
		midi-random cut 2$seed "$CARD" <stream
		wait $!
		end_tap out
		end_tap in
		expect_equal "out, seed $seed" "$(hex stream)" "$(heard out)"
		expect_equal "in, seed $seed" "$(hex stream)" "$(heard in)"
	done
}

# expect_stalled_write_carried FROM_PORT TO_PORT
expect_stalled_write_carried() {
	midi-random dump 1 400 >dump.syx
	tap stalled -n 400 "$2"
	stalled-write "$1" <dump.syx
	await_tap stalled
	cmp dump.syx stalled.bin || fail "the bytes from $1 changed"
}

# The debug kernel has no userfaultfd.
test_stock_a_write_that_stalls_in_a_page_fault_arrives_unchanged() {
	expect_stalled_write_carried "$CARD" "$FAR"
	expect_stalled_write_carried "$FAR" "$CARD"
}

test_bytes_from_before_the_open_are_not_delivered() {
	for irq in wired none; do
		load_board irq=$irq
		midi-random dump 1 200 >early.syx
		send_in early.syx
		tap in "$CARD"
		amidi -p "$FAR" -S 'C0 05'
		end_tap in
		expect_equal "bytes with irq=$irq" 'C0 05' "$(heard in)"
		expect_equal overruns 0 "$(card_stat overruns)"
	done
}

# receive_while_held_off MS
receive_while_held_off() {
	midi-random dump 1 2000 >dump.syx
	tap in "$CARD"
	amidi -p "$FAR" -s dump.syx &
	usleep 200000
	hold-off "$1"
	wait $!
	end_tap in
}

test_timed_a_host_held_off_for_35_ms_loses_nothing() {
	receive_while_held_off 35
	cmp dump.syx in.bin
	expect_equal overruns 0 "$(card_stat overruns)"
}

test_timed_a_host_held_off_for_100_ms_counts_the_overrun_and_goes_on() {
	receive_while_held_off 100
	expect_equal overruns 1 "$(card_stat overruns)"
	expect_between bytes 1800 1830 "$(tapped in data_bytes)"
	tail -c 1000 dump.syx >sent
	tail -c 1000 in.bin | cmp - sent
}

test_a_byte_with_a_framing_error_is_dropped_and_counted() {
	tap in "$CARD"
	amidi -p "$FAR" -S '90 3C'
	fault rx_framing_error 1
	amidi -p "$FAR" -S '41'
	usleep 5000
	amidi -p "$FAR" -S '40'
	end_tap in
	expect_equal bytes '90 3C 40' "$(heard in)"
	expect_equal 'framing errors' 1 "$(card_stat framing_errors)"
}

test_what_a_slow_reader_loses_is_counted() {
	midi-random dump 1 4500 >dump.syx
	amidi -p "$CARD" -r in.bin &
	wait_until is_waiting $!
	kill -STOP $!
	amidi -p "$FAR" -s dump.syx
	wait_until stat_is rx_bytes 4500
	expect_equal dropped $((4500 - 4096)) "$(card_stat rx_dropped)"
}

test_probe_says_when_there_is_no_chip() {
	for level in 00 FF; do
		unbind 2>/dev/null || true
		fault bus_stuck 0x$level
		if bind 2>/dev/null; then fail "probe found a chip on a bus stuck at $level"; fi
		expect_match log "no chip on the bus: reads give $level" "$(dmesg)"
	done
	fault bus_stuck -1
	bind
	expect_midi_works
}

test_aconnect_routes_the_input_to_the_output() {
	tap out "$FAR"
	aconnect YM3802:0 YM3802:0
	amidi -p "$FAR" -S '90 3C 40 C1 05 F0 43 01 F7'
	end_tap out
	expect_equal bytes '90 3C 40 C1 05 F0 43 01 F7' "$(heard out)"
}
