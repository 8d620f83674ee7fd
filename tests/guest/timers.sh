# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The two ALSA timers, alarms and events.

. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

GENERAL=0
CLOCK=1

test_timed_200_hz_gives_2000_ticks_in_ten_seconds() {
	(sleep 3 && hold-off 33) &
	alsa-timer count $GENERAL 10002 5000 >counted
	expect_equal ticks 2000 "$(value ticks counted)"
	expect_equal resolution 5000000 "$(value resolution_ns counted)"
	echo >"$SIM"/stats
	sleep 1
	expect_equal 'interrupts once stopped' 0 "$(board_stat interrupts)"
}

test_timed_the_timer_keeps_its_rate_without_an_interrupt_line() {
	load_board irq=none
	alsa-timer count $GENERAL 2000 1000 >counted
	expect_between ticks 1999 2000 "$(value ticks counted)"
}

test_a_period_that_would_swamp_the_cpu_is_refused() {
	expect_refusal 'out of range' alsa-timer count $GENERAL 10 100
	expect_equal period 1000 "$(card_stat timer_period)"
}

test_timed_a_queue_runs_on_the_general_timer() {
	alsa-timer queue $GENERAL 2000 96 >position
	expect_between tick 383 384 "$(value tick position)"
}

test_timed_the_clock_timer_wakes_for_each_tick() {
	ym3802ctl clock source midi
	for ticks in 24 96 360; do
		ym3802ctl counters resolution $ticks
		alsa-timer count $CLOCK 1600 >counted &
		wait_until is_waiting $!
		expect_refusal . ym3802ctl counters resolution 48
		midi-pace "$FAR" 2 20833 F8 1 0 FA 48 20833 F8 1 20833 FC 5 20833 F8
		wait $!
		expect_equal "ticks at $ticks" $((ticks * 2 - 1)) "$(value ticks counted)"
		expect_between "wakeups at $ticks" $((ticks * 2 - 3)) $((ticks * 2)) \
			"$(value wakeups counted)"
	done
}

test_a_queue_on_the_clock_timer_follows_any_tempo_to_the_tick() {
	ym3802ctl clock source midi
	ym3802ctl counters resolution 360
	alsa-timer queue $CLOCK 3000 360 >position &
	wait_until is_waiting $!
	usleep 200000
	midi-pace "$FAR" 1 0 FA 24 30000 F8 1 0 FC 3 9000 F8 1 0 FB 48 11000 F8 1 0 FC
	wait $!
	expect_equal tick $((72 * 15 - 1)) "$(value tick position)"
}

test_timed_an_alarm_comes_at_its_tick() {
	ym3802ctl counters resolution 360
	be_master 120
	for tick in 7 100 359; do
		ym3802ctl --json counters wait $tick >"alarm$tick" &
		wait_until is_waiting $!
	done
	ym3802ctl --json watch --events clock >clocks &
	wait_until is_waiting $!
	ym3802ctl start
	sleep 1
	first=$(jq -s 'map(select(.running))[0].time' clocks)
	for tick in 7 100 359; do
		expect_equal tick $tick "$(jq .tick alarm$tick)"
		expect_between "microseconds from tick $tick" -100 100 \
			"$(calculate "($(jq .time alarm$tick) - $first - $tick / 720) * 1e6")"
	done
}

test_readers_get_the_same_events_and_a_slow_one_learns_its_loss() {
	ym3802ctl clock source midi
	ym3802ctl watch --events clock >quick &
	wait_until is_waiting $!
	ym3802ctl watch --events clock >slow 2>&1 &
	slow=$!
	wait_until is_waiting $slow
	kill -STOP $slow
	midi-pace "$FAR" 1100 2000 F8
	kill -CONT $slow
	wait_until grep -q 'count 1100' slow
	wait_until grep -q 'count 1100' quick
	expect_equal 'events of the quick reader' 1100 "$(grep -c clock quick)"
	expect_match loss 'missed 76$' "$(head -n 1 slow)"
	tail -n 1024 quick >expected
	tail -n +2 slow | cmp - expected
}

test_timed_events_carry_the_time_of_the_interrupt() {
	be_master 120
	ym3802ctl watch --events clock --count 48 >events &
	hold-off 1 100 7
	wait $!
	awk '{ if (NR > 1) print ($1 - last) * 1e6; last = $1 }' events | sort -n >intervals
	expect_between shortest 20800 20870 "$(head -n 1 intervals)"
	expect_between longest 20800 20870 "$(tail -n 1 intervals)"
}
