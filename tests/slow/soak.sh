# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# In the guest: long runs with the clock on and dumps in both directions.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"
. "$TESTS/guest/traffic.sh"

# on_board BOARD COMMAND...
on_board() {
	id=$(card_id "$1")
	shift
	ym3802ctl -c "$id" "$@"
}

start_clock() {
	on_board "$1" clock out on
	on_board "$1" clock source internal
}

# expect_all_clocks BOARD COUNT: the far end has COUNT, and the chip was never misused
expect_all_clocks() {
	expect_equal "clocks of board $1" "$(value clocks "/proc/asound/$(card_id "$1")/ym3802")" "$2"
	expect_equal "violations of board $1" 0 "$(value total "$SIM/../$1/violations")"
}

# A dump of one second each way, in every twenty
test_an_hour_with_one_board() {
	listen_both_ways 1 -b 120
	start_clock 0
	end=$(($(now_ms) + 3600000))
	while [ "$(now_ms)" -lt $end ]; do
		midi-random dump "$(now_ms)" 3125 | tee -a sent >burst.syx
		send_both_ways 1 burst.syx
		sleep 19
	done
	on_board 0 clock source off
	expect_heard_both_ways 1 sent
	note "$(wc -c <sent) bytes each way, $(tapped out0 wander_us) us of wander"
	expect_all_clocks 0 "$(tapped out0 clocks)"
	expect_between wander 0 45 "$(tapped out0 wander_us)"
}

# One dump that fills all sixteen wires from end to end
test_two_minutes_with_eight_boards() {
	seconds=120
	boards='0 1 2 3 4 5 6 7'
	load_board boards=8
	# With their simulation they fill the CPU, and Linux would stop real-time threads for 50 ms.
	echo -1 >/proc/sys/kernel/sched_rt_runtime_us
	echo 0 >/sys/kernel/debug/sched/fair_server/cpu0/runtime
	midi-random dump 1 $((seconds * 3125)) >dump.syx
	set --
	for board in $boards; do
		start_clock "$board"
		set -- "$@" "hw:$(card_id "$board"),0" "hw:$(far_id "$board"),0"
	done
	midi-flood "$@" <dump.syx >durations
	for board in $boards; do
		on_board "$board" clock source off
		usleep 10000
		cat "$SIM/../$board/txd_clocks" >"clocks$board"
		note "board $board: $(value "hw:$(card_id "$board"),0" durations) s out," \
			"$(value "hw:$(far_id "$board"),0" durations) s in," \
			"$(wc -l <"clocks$board") clocks, $(wire_wander 120 "clocks$board") us of wander"
	done
	for device; do
		tr -d '\370' <"$device.bin" | cmp - dump.syx
		# The clocks and the gaps before them take 3.3 % of the wire, and a late feed a little.
		expect_between "seconds on $device" $((seconds - 1)) "$(calculate "$seconds * 1.06")" \
			"$(value "$device" durations)"
	done
	for board in $boards; do
		expect_all_clocks "$board" "$(wc -l <"clocks$board")"
		expect_between "wander on board $board" 0 45 "$(wire_wander 120 "clocks$board")"
	done
}
