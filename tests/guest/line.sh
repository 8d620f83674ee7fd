# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Filters, sensing, break, thru and the serial settings; controls, pins and tracepoints.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

# expect_input WHAT SENT RECEIVED
expect_input() {
	tap in "$CARD"
	amidi -p "$FAR" -S "$2"
	end_tap in
	expect_equal "$1" "$3" "$(heard in)"
}

test_the_sysex_filter_leaves_no_stray_end() {
	sent='F0 41 10 01 F7 90 3C 40 F0 43 10 F8 02 F7 F0 43 11 03 F7 F0 43 7F 04 F7'
	ym3802ctl filter sysex 0x43
	expect_input maker "$sent" '90 3C 40 F0 43 10 F8 02 F7 F0 43 11 03 F7 F0 43 7F 04 F7'
	amixer -q -c YM3802 cset name='SysEx Device' 17
	amixer -q -c YM3802 cset name='SysEx Filter' device
	expect_input device "$sent" '90 3C 40 F8 F0 43 11 03 F7'
	amixer -q -c YM3802 cset name='SysEx Filter' device-or-7f
	expect_input broadcast "$sent" '90 3C 40 F8 F0 43 11 03 F7 F0 43 7F 04 F7'
}

test_the_clock_filter() {
	ym3802ctl filter clock on
	expect_input bytes 'F8 90 F8 3C 40 FA' '90 3C 40 FA'
}

test_active_sensing_fills_silence() {
	tap out "$FAR"
	ym3802ctl sensing on
	sleep 1
	end_tap out
	expect_match bytes '^FE( FE){9,20}$' "$(heard out)"
}

test_timed_a_lost_cable_counts_only_after_active_sensing() {
	ym3802ctl watch --events all >events &
	wait_until is_waiting $!
	amidi -p "$FAR" -S '90 3C 40'
	sleep 1
	midi-pace "$FAR" 5 250000 FE
	expect_equal 'losses so far' 0 "$(card_stat line_losses)"
	sleep 1
	expect_equal losses 1 "$(card_stat line_losses)"
	expect_equal events 1 "$(grep -c lost events)"
}

test_a_break_comes_in_with_or_without_active_sensing() {
	fault rxd_break_ms 5
	wait_until stat_is breaks 1
	amidi -p "$FAR" -S FE
	fault rxd_break_ms 5
	usleep 50000
	expect_equal breaks 2 "$(card_stat breaks)"
	expect_input afterwards 'C0 01' 'C0 01'
}

test_bytes_wait_out_a_break() {
	be_master 120
	tap out "$FAR"
	ym3802ctl break on
	amidi -p "$CARD" -S '90 3C 40' &
	usleep 200000
	expect_equal 'bytes during the break' 0 "$(card_stat tx_bytes)"
	ym3802ctl break off
	wait $!
	end_tap out
	expect_equal bytes '90 3C 40' "$(hex out.bin)"
	expect_equal 'breaks and errors' '1 0' "$(board_stat txd_breaks) $(board_stat txd_errors)"
}

test_thru_and_the_output_exclude_each_other() {
	be_master 120
	exec 3>/dev/snd/midiC0D0
	expect_refusal . ym3802ctl thru on
	exec 3>&-
	ym3802ctl thru on
	expect_refusal busy amidi -p "$CARD" -S FE
	tap out "$FAR"
	expect_input input '90 3C 40' '90 3C 40'
	end_tap out
	expect_equal output '90 3C 40' "$(heard out)"
	expect_equal 'clock out' 1 "$(card_stat clock_out)"
	ym3802ctl thru off
	tap out -c 2 "$FAR"
	await_tap out
}

test_other_rates_and_formats_carry_every_byte_uninterpreted() {
	be_master 120
	ym3802ctl sensing on
	ym3802ctl filter clock on
	ym3802ctl filter sysex 0x43
	bytes='F8 F0 41 00 F7 FA FE FF'
	for line in '9600 8E1' '62500 8N2' '300 8O1' '31250 8N2'; do
		# shellcheck disable=SC2086
		ym3802ctl line both $line
		tap out "$FAR"
		amidi -p "$CARD" -S "$bytes"
		expect_input "in at $line" "$bytes" "$bytes"
		end_tap out
		expect_equal "out at $line" "$bytes" "$(heard out)"
	done
	expect_equal errors 0 "$(board_stat txd_errors)"
}

test_a_byte_with_a_parity_error_is_dropped_and_counted() {
	for parity in even odd-4; do
		amixer -q -c YM3802 cset name='In Parity' $parity
		fault rx_parity_error 1
		expect_input "with $parity" '01 02 03' '02 03'
	done
	expect_equal 'parity errors' 2 "$(card_stat parity_errors)"
}

test_a_damaged_byte_makes_an_event_with_its_flags() {
	ym3802ctl line in 31250 8E1
	ym3802ctl watch --events bad-byte --count 2 >events &
	wait_until is_waiting $!
	watcher=$!
	fault rx_parity_error 1
	expect_input 'good bytes' '5A 01' 01
	fault rx_framing_error 1
	expect_input 'good bytes' '3C' ''
	wait $watcher
	expect_equal events 'byte 5A parity byte 3C framing' "$(cut -d' ' -f6- events | xargs)"
}

test_alsactl_stores_and_restores_the_settings() {
	be_master 133.5
	ym3802ctl counters resolution 240
	ym3802ctl filter sysex 0x43 5
	ym3802ctl line in 2400 7E2
	ym3802ctl tape polarity negative
	sed -n '/^clock_source/,/^in_stop_bits/p' /proc/asound/YM3802/ym3802 >before
	alsactl -f "$PWD/state" store YM3802
	load_board
	alsactl -f "$PWD/state" restore YM3802
	sed -n '/^clock_source/,/^in_stop_bits/p' /proc/asound/YM3802/ym3802 | diff before -
	expect_equal tempo 133500 "$(card_stat tempo)"
	tap out -c 2 "$FAR"
	await_tap out
}

test_gpioset_and_gpioget_work_the_port() {
	port=$(gpiochip snd-ym3802.0)
	echo 0xA5 >"$SIM"/port_in
	expect_equal levels '1 0 1 0 0 1 0 1' "$(read_lines "$port" 0 1 2 3 4 5 6 7)"
	hold_lines "$port" 0=0 1=1 7=0
	wait_until grep -q " $((0x26))\$" "$SIM"/port
}

test_tracepoints_show_the_bus_and_the_interrupts() {
	tracing=/sys/kernel/debug/tracing
	echo 1 >$tracing/events/ym3802/enable
	amidi -p "$CARD" -S 'C0 7B'
	expect_match write 'ym3802_write: card=0 R56=7b' "$(cat $tracing/trace)"
	expect_match read 'ym3802_read: card=0 R02=' "$(cat $tracing/trace)"
	expect_match interrupt 'ym3802_interrupt: card=0 causes=40' "$(cat $tracing/trace)"
	echo 0 >$tracing/events/ym3802/enable
}

test_timed_a_break_and_an_overrun_each_make_an_event() {
	ym3802ctl watch --events break,overrun >events &
	wait_until is_waiting $!
	fault rxd_break_ms 5
	usleep 50000
	midi-random dump 1 1000 >dump.syx
	amidi -p "$FAR" -s dump.syx &
	usleep 100000
	hold-off 100
	wait $!
	expect_equal events 'break overrun' "$(awk '{ print $2 }' events | xargs)"
}
