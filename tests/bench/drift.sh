# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154
# In the guest: how far the clock at the far end moves from each source in ten minutes, as
# "name value". That is the mean lateness of the last ten seconds less that of the second ten, in ms.
# Needs: jackd jack_wait jack_transport jack_showtime /usr/lib/*/jack/jack_dummy.so
set -e
TESTS=/tests
. "$TESTS/guest/jack-lib.sh"
. "$TESTS/guest/link-lib.sh"

LENGTH=${LENGTH:-620}
PERIOD=0.0208333333333

# drift PER_SECOND: of the latenesses on standard input
drift() {
	awk -v window=$((10 * $1)) -v least=$(((LENGTH - 5) * $1)) '{ late[NR] = $1 } END {
		if (NR < least) exit 1
		for (i = 1; i <= window; i++) sum += late[NR + 1 - i] - late[window + i]
		printf "%.4f\n", sum / window
	}'
}

# Against a source that keeps to the guest's clock
drift_from_grid() {
	sed '/FC/,$d' wire >running
	lateness running F8 "$(time_of running F8)" $PERIOD | drift 48
}

follow_internal() {
	ym3802ctl start
	sleep "$LENGTH"
	drift_from_grid
}

# follow_clock PORT: with 1 ms RMS of jitter
follow_clock() {
	{ echo '0 FA' && clocks 0.01 $((48 * LENGTH)) 120 1; } | send "$1"
	drift_from_grid
}

follow_midi() {
	follow_clock "$FAR"
}

follow_host() {
	follow_clock "$CLOCK_PORT"
}

follow_tape() {
	ym3802ctl tape encode --tempo 120 --bars $((LENGTH / 2)) -o stripe.wav >/dev/null
	aplay -q -D hw:YM3802Sim,0 stripe.wav
	rm stripe.wav
	drift_from_grid
}

follow_mtc() {
	{ echo '0 F0 7F 7F 01 01 20 00 00 00 F7' && time_code 0.1 0 $((25 * LENGTH)); } | send "$FAR"
	drift_from_grid
}

follow_audio() {
	ym3802ctl tape encode --ltc 25 --start 00:00:00:00 --length "$LENGTH" -o code.wav >/dev/null
	aplay -q -D plughw:Loopback,0 code.wav
	rm code.wav
	drift_from_grid
}

# JACK's frames may themselves move against the guest's clock.
follow_jack() {
	start_jack
	open_console
	tell play
	sleep 15
	first_top=$(time_of_top "$(showtime)")
	sleep $((LENGTH - 20))
	last_top=$(time_of_top "$(showtime)")
	sleep 5
	sum "$(drift_from_grid) - ($last_top - $first_top) * 1000"
	stop_jack
}

# CLOCK_MONOTONIC runs 100 ppm away from Link's clock meanwhile.
follow_link() {
	adjtimex -q -f 6553600
	start_peer 120
	wait_until has_company
	ym3802ctl start
	sleep "$LENGTH"
	off_beat wire | drift 2
	kill "$peer"
	adjtimex -q -f 0
}

for source in ${SOURCES:-internal midi host tape mtc audio jack link}; do
	load_board
	case $source in
	midi | host | tape) start_seq --source "$source" --reclock ;;
	audio) modprobe snd-aloop && start_seq --source audio --audio plughw:Loopback,1 --tempo 120 ;;
	*) start_seq --source "$source" --tempo 120 ;;
	esac
	listen "$FAR" wire
	"follow_$source" >measured
	echo "drift_$source $(cat measured)"
	stop_listening
	stop_seq
done
