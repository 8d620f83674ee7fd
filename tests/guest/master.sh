# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The internal clock and the transport, as the far end of the cable hears them.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

# measure_clock BPM CLOCKS
measure_clock() {
	tap out -b "$1" -c "$2" "$FAR"
	wait "$(cat out.pid)"
}

test_timed_tempo_is_right_across_the_range() {
	for bpm in 20 59.999 120 133.333 400; do
		be_master $bpm
		usleep 300000
		measure_clock $bpm "$(calculate "$bpm * 12" | cut -d. -f1)"
		expect_between "ppm at $bpm" 0 1 "$(tapped out error_ppm)"
		expect_between "wander at $bpm" 0 45 "$(tapped out wander_us)"
	done
}

test_timed_a_busy_cpu_does_not_move_the_clock() {
	be_master 120
	hold-off 30 12 50 &
	measure_clock 120 48
	expect_between wander 0 50 "$(tapped out wander_us)"
}

test_timed_a_dump_does_not_move_the_clock() {
	midi-random dump 1 15000 >dump.syx
	be_master 120
	tap out -b 120 -n 15000 "$FAR"
	amidi -p "$CARD" -s dump.syx
	await_tap out
	expect_dump_beside_clocks 45 96
}

test_timed_a_drifting_crystal_keeps_its_clocks_clear_of_a_dump() {
	midi-random dump 1 6000 >dump.syx
	for ppm in -300 300; do
		load_board ppm=$ppm
		be_master 120
		tap out -b "$(calculate "120 * (1 + $ppm / 1e6)")" -n 6000 "$FAR"
		amidi -p "$CARD" -s dump.syx
		await_tap out
		expect_between "wander at $ppm ppm" 0 45 "$(tapped out wander_us)"
	done
}

test_timed_a_tempo_change_makes_no_extra_or_short_clock() {
	be_master 100
	tap out "$FAR"
	for _ in $(seq 15); do
		ym3802ctl clock tempo 125
		usleep 37000
		ym3802ctl clock tempo 100
		usleep 53000
	done
	end_tap out
	awk '{ if (NR > 1) print $1 - last; last = $1 }' out.log >intervals
	expect_equal 'intervals of neither tempo' '' \
		"$(awk '($1 < 19950 || $1 > 20050) && ($1 < 24950 || $1 > 25050)' intervals)"
	expect_between 'intervals of the faster one' 10 50 "$(awk '$1 < 21000' intervals | wc -l)"
}

test_the_clock_runs_while_stopped_and_the_position_does_not() {
	be_master 240
	tap out -c 5 "$FAR"
	await_tap out
	expect_equal position 0 "$(card_stat position_tick)"
	ym3802ctl clock out off
	usleep 20000
	tap out "$FAR"
	ym3802ctl start
	end_tap out
	expect_equal 'bytes with clock out off' '' "$(heard out)"
}

# clocks_while_running NAME: as a slave would count them
clocks_while_running() {
	awk '$2 == "FA" { count = 0 } $2 == "FA" || $2 == "FB" { running = 1 }
		$2 == "FC" { running = 0 } $2 == "F8" { count += running } END { print count }' "$1.log"
}

test_timed_the_wire_the_pins_and_the_position_agree() {
	be_master 400
	tap out "$FAR"
	tap sync "$SYNC"
	ym3802ctl start
	for pause in 3000 7000 11000 13000 17000 19000 23000 29000 31000 37000; do
		usleep $pause
		ym3802ctl stop
		usleep $pause
		ym3802ctl continue
		ym3802ctl continue
	done
	usleep 200000
	ym3802ctl stop
	end_tap out
	end_tap sync
	clocks=$(($(card_stat position_clock) + 1))
	expect_equal 'clocks on the wire' $clocks "$(clocks_while_running out)"
	expect_equal 'clocks on the Sync device' $clocks "$(clocks_while_running sync)"
	expect_equal 'SYNC pulses' $clocks "$(board_stat sync_pulses)"
	expect_equal clicks $(((clocks + 23) / 24)) "$(board_stat click_pulses)"
	expect_equal tick $((clocks * 4 - 1)) "$(card_stat position_tick)"
}

test_a_second_start_rewinds() {
	ym3802ctl clock source host
	amidi -p "$SYNC" -S 'FA F8 F8 F8 F8 FA F8 F8 FC F8 F8'
	expect_equal clock 1 "$(card_stat position_clock)"
}

test_the_sync_device_drives_the_chip_only_as_source_host() {
	ym3802ctl clock out on
	tap out "$FAR"
	amidi -p "$SYNC" -S 'FA F8'
	expect_equal dropped 2 "$(card_stat sync_dropped)"
	ym3802ctl clock source host
	amidi -p "$SYNC" -S 'F2 10 00 FB F8 F8 F8 F8 F8 F8 F8 F8 90 3C 40 FC'
	end_tap out
	expect_equal wire 'F2 10 00 FB F8 F8 F8 F8 F8 F8 F8 F8 FC' "$(heard out)"
	expect_equal clock 103 "$(card_stat position_clock)"
}

test_locate_waits_for_the_message_and_keeps_running_status() {
	ym3802ctl clock out on
	tap out "$FAR"
	exec 3>/dev/snd/midiC0D0
	printf '\220\074' >&3
	ym3802ctl locate 2 &
	usleep 200000
	printf '\100\076\100' >&3
	wait $!
	ym3802ctl locate 3
	printf '\200\074\000' >&3
	exec 3>&-
	end_tap out
	expect_equal wire '90 3C 40 F2 10 00 90 3E 40 F2 20 00 80 3C 00' "$(heard out)"
}

test_locate_is_refused_while_running_and_behind_an_endless_message() {
	be_master 120
	ym3802ctl start
	expect_refusal 'stop' ym3802ctl locate 2
	ym3802ctl stop
	clock=$(card_stat position_clock)
	exec 3>/dev/snd/midiC0D0
	printf '\360\001' >&3
	expect_refusal . ym3802ctl locate 9
	expect_equal clock "$clock" "$(card_stat position_clock)"
	exec 3>&-
	ym3802ctl locate 9
	expect_equal clock 768 "$(card_stat position_clock)"
}

test_timed_clicks_stay_on_the_beat_after_a_locate() {
	ym3802ctl clock source host
	ym3802ctl click division 8
	ym3802ctl watch --events click >clicks &
	wait_until is_waiting $!
	midi-pace "$SYNC" 1 5000 'F2 01 00 FB' 2 5000 F8
	expect_equal 'pulses before clock 8' 0 "$(board_stat click_pulses)"
	midi-pace "$SYNC" 1 5000 F8
	expect_equal 'pulses at clock 8' 1 "$(board_stat click_pulses)"
	midi-pace "$SYNC" 16 5000 F8
	expect_equal 'pulses at clock 24' 3 "$(board_stat click_pulses)"
	expect_equal 'ticks of the events' '32 64 96' "$(awk '{ print $5 }' clicks | xargs)"
	ym3802ctl click off
	ym3802ctl sync off
	midi-pace "$SYNC" 16 5000 F8
	expect_equal 'pulses when off' '3 19' "$(board_stat click_pulses) $(board_stat sync_pulses)"
}

test_timed_a_click_on_demand_leaves_the_beat_alone() {
	ym3802ctl clock source host
	ym3802ctl click division 8
	ym3802ctl click now
	expect_equal 'pulses while stopped' 1 "$(board_stat click_pulses)"
	usleep 5000
	midi-pace "$SYNC" 1 5000 FA 3 5000 F8
	ym3802ctl click now
	usleep 5000
	midi-pace "$SYNC" 5 5000 F8
	expect_equal 'pulses before clock 8' 3 "$(board_stat click_pulses)"
	midi-pace "$SYNC" 1 5000 F8
	expect_equal 'pulses at clock 8' 4 "$(board_stat click_pulses)"
	ym3802ctl click off
	expect_refusal 'click on' ym3802ctl click now
}
