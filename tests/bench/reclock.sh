# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154
# In the guest: how steady a followed clock of 120 BPM is at the far end, as "name value".
# Needs: jackd jack_wait jack_transport /usr/lib/*/jack/jack_dummy.so
set -e
TESTS=/tests
. "$TESTS/guest/jack-lib.sh"

CLOCKS=4800
STEADY_CLOCKS=960
SKIP=600
PERIOD=0.0208333333333

# send_clocks DEVICE COUNT JITTER_MS: as the outside world, which a late host does not hold up
send_clocks() {
	clocks 0.01 "$2" 120 "$3" | chrt -f 90 midi-probe send "$1" >start
}

# fill_wire: until end_load
fill_wire() {
	sysex dump 30000
	while :; do amidi -p "$CARD" -s dump; done &
	load="$load $!"
}

be_late() {
	late-host 500 7 &
	load="$load $!"
}

end_load() {
	# shellcheck disable=SC2046,SC2086
	kill $load $(pidof amidi) 2>/dev/null || true
	load=
}

# jittery NAME INTO OPTION...: from 1 ms RMS of Gaussian jitter, leaving out the first clocks
jittery() {
	name=$1 into=$2
	shift 2
	ym3802-seq --source midi --reclock "$@" &
	seq=$!
	wait_until is_ready $seq
	listen "$into" wire
	send_clocks "$into" "$CLOCKS" 1
	usleep 100000
	stop_seq
	stop_listening
	end_load
	[ "$(count wire F8)" = "$CLOCKS" ] || fail "$name: $(count wire F8) of $CLOCKS clocks came"
	echo "${name}_rms_ms $(grid_error wire F8 0.01 $PERIOD $SKIP | value jitter)"
	echo "${name}_delay_ms $(grid_error wire F8 0.01 $PERIOD $SKIP | value mean)"
}

# wander NAME: of the clock that is running, once it has had two seconds
wander() {
	sleep 2
	chrt -f 90 wire-tap -b 120 -c $STEADY_CLOCKS "$FAR" >measured
	echo "wander_$1 $(value wander_us measured)"
	end_load
	stop_seq
}

# steady NAME: a clock without jitter on MIDI IN
steady() {
	start_seq --source midi --reclock
	send_clocks "$FAR" $((STEADY_CLOCKS + 144)) 0 &
	sender=$!
	wander "$1"
	wait $sender
}

load=
echo 0 >start
clocks 0.01 "$CLOCKS" 120 1 >input
echo "input_rms_ms $(grid_error input F8 0.01 $PERIOD $SKIP | value jitter)"
jittery output "$FAR"
jittery port "$NEAR" --device "$FAR"
fill_wire
jittery output_full "$FAR"

load_board
fill_wire
steady reclock_full

load_board
fill_wire
be_late
steady reclock_full_late

load_board
start_jack
open_console
start_seq --source jack --tempo 120
tell play
fill_wire
wander jack_full
stop_jack
