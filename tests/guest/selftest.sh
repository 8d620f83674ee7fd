# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# ym3802ctl selftest and the driver's probe, on boards with faults in their wiring.
. "$TESTS/guest/lib.sh"

QUESTIONS="stop_code timer_period playback_irq tx_clear_irq irq_status first_count demodulator
	blank_bits"
RECEIVER_QUESTIONS="rx_clear_irq rx_disable"

# selftest EXIT_STATUS [OPTION]...: into the file "report"
selftest() {
	wanted=$1 status=0
	shift
	ym3802ctl selftest "$@" >report 2>&1 || status=$?
	[ $status = "$wanted" ] || fail "exit status $status: $(cat report)"
}

# expect_finding CHECK EXTENDED_REGEX
expect_finding() {
	expect_match "the report" "^$1 +$2" "$(cat report)"
}

settings() {
	ym3802ctl status | grep -Ev '^(measured-tempo|tape-signal) '
}

# expect_named FAULT MASK IN_THE_REPORT IN_THE_LOG: by the self-test, and then by the probe
expect_named() {
	fault "$1" "$2"
	selftest 1
	expect_finding bus "fail: $3\$"
	unbind
	dmesg -c >/dev/null
	if bind 2>/dev/null; then fail "the probe missed $1 $2"; fi
	expect_logged "$4"
	fault "$1" 0
	bind
}

expect_stuck_lines_named() {
	for line; do
		for level in low high; do
			expect_named "data_stuck_$level" $((1 << line)) \
				"stuck $level: D$line .pin $((21 + line))." "D$line seems stuck $level"
		done
	done
}

# expect_swap_named LOWER HIGHER
expect_swap_named() {
	expect_named data_swap $((1 << $1 | 1 << $2)) "swapped: D$1 [^D]* and D$2 [^D]*" \
		"D$1 and D$2 seem swapped"
}

expect_every_line_named() {
	expect_stuck_lines_named 0 1 2 3 4 5 6 7
	for higher in 1 2 3 4 5 6 7; do
		for lower in $(seq 0 $((higher - 1))); do expect_swap_named "$lower" $higher; done
	done
}

test_a_good_board_passes_and_keeps_its_settings() {
	echo 1 >"$SIM/loopback"
	ym3802ctl clock source internal
	ym3802ctl clock out on
	ym3802ctl sensing on
	ym3802ctl filter clock on
	ym3802ctl filter sysex 0x43
	ym3802ctl timer rate 200
	ym3802ctl line out 9600 7E1
	settings >before
	selftest 0 --loopback
	for check in bus interrupt clkm clkf; do expect_finding $check pass; done
	expect_finding loopback 'pass: all 256'
	expect_equal settings "$(cat before)" "$(settings)"
}

# expect_only_b QUESTION QUESTIONS
expect_only_b() {
	expect_equal "questions that were not answered with a" "$1 b" \
		"$(grep '^{' report | jq -r --arg names "$2" '($names | splits("\\s+")) as $name |
			.[$name].result | select(. != "a") | "\($name) \(.)"')"
}

test_each_open_question_gets_this_chips_answer() {
	for odd_one in $QUESTIONS; do
		load_board reading=a "$odd_one=b"
		# The answers come from the probe, so a broken bus gives them without the wait.
		fault bus_stuck 0
		selftest 1 --json
		expect_only_b "$odd_one" "$QUESTIONS"
	done
}

test_timed_the_receivers_questions_are_answered_through_a_cable() {
	for odd_one in $RECEIVER_QUESTIONS; do
		load_board reading=a "$odd_one=b"
		echo 1 >"$SIM/loopback"
		selftest 0 --json
		expect_only_b "$odd_one" "$RECEIVER_QUESTIONS"
	done
}

test_without_a_cable_only_a_harmless_sysex_leaves() {
	amidi -p "$FAR" -r wire >/dev/null &
	selftest 0
	expect_finding loopback 'untested: nothing came back'
	expect_finding rx-disable 'unknown: only a working cable'
	expect_equal "MIDI OUT" "F0 7D 59 4D F7" "$(hex wire)"
	selftest 1 --loopback
	expect_finding loopback 'fail: nothing came back.*TxD'
}

test_a_noisy_cable_fails() {
	echo 1 >"$SIM/loopback"
	fault rxd_noise 200
	selftest 1 --loopback
	expect_finding loopback 'fail: .*check the cable'
}

test_timed_wrong_crystals_are_measured() {
	load_board ppm=-30000
	selftest 1
	expect_finding clkm 'fail: .* -(2.9|3.0). %.*clkm_hz'
	expect_finding clkf 'fail: .* -(2.[7-9]|3.[0-2]). %.*clkf_hz'
	load_board ppm=5000 clk_hz=1000000 clkm_hz=500000
	selftest 0
	expect_finding clk 'pass: .* \+0.(49|50|51) %'
}

test_timed_a_slow_bus_does_not_pass_for_a_slow_clock() {
	for answer in a b; do
		load_board expander_us=500 tx_clear_irq=$answer
		selftest 0
		expect_finding clkf 'pass: .* [-+]0\.[0-4]. %'
	done
}

test_timed_a_broken_interrupt_line_is_named() {
	for kind in irq_dead irq_stuck_low; do
		load_board
		fault $kind 1
		selftest 1
		expect_finding interrupt 'fail: .*/IRQ .pin 36'
		expect_finding clkm pass
		expect_logged '/IRQ|interrupt'
	done
}

test_what_a_board_lacks_is_no_failure() {
	load_board irq=none clkf_hz=0 counters=0
	selftest 0
	expect_finding interrupt 'untested: not wired'
	expect_finding clkm pass
	expect_finding clkf untested
	expect_finding timer-period unknown
}

test_timed_every_stuck_or_swapped_line_is_named() {
	expect_every_line_named
}

test_timed_every_such_line_is_named_without_a_reset_line() {
	load_board reset_line=0
	expect_every_line_named
}

test_debug_a_stuck_and_a_swapped_line_are_named() {
	expect_stuck_lines_named 5
	expect_swap_named 0 7
}

test_a_stopped_clock_and_a_noisy_or_dead_bus_fail() {
	expect_named clock_stopped 1 '.*check CLKM .pin 4.' 'timer does not run.*CLKM'
	fault data_noise 20
	selftest 1
	expect_finding bus 'fail: '
	fault data_noise 0
	fault bus_stuck 0xFF
	selftest 1
	expect_finding bus 'fail: no chip answers.*'
}

test_a_card_in_use_is_left_alone() {
	ym3802ctl clock source host
	ym3802ctl start
	expect_refusal 'busy.*stop the song' ym3802ctl selftest
	expect_equal transport running "$(ym3802ctl status | value transport)"
}

test_an_interrupted_test_puts_the_settings_back() {
	settings >before
	ym3802ctl selftest >report 2>&1 &
	wait_until grep -q '^interrupt' report
	kill $!
	if wait $!; then fail "an interrupted test passed"; fi
	expect_finding ym3802ctl: interrupted
	expect_equal settings "$(cat before)" "$(settings)"
}

test_held_lines_are_left_alone() {
	hold_lines "$(gpiochip snd-ym3802.0)" 0=1
	wait_until grep -qx 'port 1' "$SIM/port"
	expect_refusal 'busy.*P0 to P7.*gpioinfo' ym3802ctl selftest
	expect_equal P0 1 "$(value port "$SIM/port")"
	kill $!
	wait $! || true
	selftest 0
}

test_a_clock_or_timer_in_use_is_left_alone() {
	for user in "amidi -p $SYNC -d" 'alsa-timer count 0 60000' 'alsa-timer count 1 60000'; do
		$user >/dev/null &
		wait_until is_waiting $!
		usleep 100000
		expect_refusal 'busy.*clock, its timers or its Sync device' ym3802ctl selftest
		kill $!
		wait $! || true
	done
}
