# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# In the guest: long runs with the clock on and dumps in both directions.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"
. "$TESTS/guest/traffic.sh"

# soak BOARDS SECONDS BYTES PAUSE: a dump of BYTES each way, and then a pause in seconds
soak() {
	load_board boards="$1"
	listen_both_ways "$1" -b 120
	for board in $(seq 0 $(($1 - 1))); do
		for command in 'clock out on' 'clock source internal' start; do
			# shellcheck disable=SC2086
			ym3802ctl -c "$(card_id "$board")" $command
		done
	done

	end=$(($(now_ms) + $2 * 1000))
	printf '\372' >sent
	while [ "$(now_ms)" -lt $end ]; do
		midi-random dump "$(now_ms)" "$3" | tee -a sent >burst.syx
		send_both_ways "$1" burst.syx
		sleep "$4"
	done

	for board in $(seq 0 $(($1 - 1))); do
		ym3802ctl -c "$(card_id "$board")" clock source off
		end_tap "in$board"
		end_tap "out$board"
		note "board $board: $(wc -c <"in$board.bin") bytes in, $(tapped "out$board" clocks) clocks," \
			"$(tapped "out$board" wander_us) us of wander, lost:" \
			"$(grep -E '^(overruns|rx_dropped)' "/proc/asound/$(card_id "$board")/ym3802" | xargs)"
	done
	for board in $(seq 0 $(($1 - 1))); do
		tail -c +2 sent | cmp - "in$board.bin"
		cmp sent "out$board.bin"
		clocks=$(value clocks "/proc/asound/$(card_id "$board")/ym3802")
		expect_equal "clocks of board $board" "$clocks" "$(tapped "out$board" clocks)"
		expect_equal violations 0 "$(value total "$SIM/../$board/violations")"
		expect_between "wander on board $board" 0 45 "$(tapped "out$board" wander_us)"
	done
}

test_an_hour_with_one_board() {
	soak 1 3600 3125 19
}

test_two_minutes_with_eight_boards() {
	# With their simulation they fill the CPU, and Linux would stop real-time threads for 50 ms.
	echo -1 >/proc/sys/kernel/sched_rt_runtime_us
	echo 0 >/sys/kernel/debug/sched/fair_server/cpu0/runtime
	# The readers get no CPU meanwhile, and catch up in the pause.
	soak 8 120 20000 1
}
