# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154
# In the guest: the card's clock beside its peers', at 120 BPM, as "name value".
# Needs: midish jackd jack_wait jack_transport jack_lsp jack_connect jack_midi_clock
# Needs: /usr/lib/*/jack/jack_dummy.so /usr/lib/*/jack/jack_alsarawmidi.so
set -e
TESTS=/tests
. "$TESTS/guest/jack-lib.sh"
. "$TESTS/guest/wire.sh"

start_card() {
	be_master 120
}

start_queue() {
	seq-source clock 120 &
	started="$started $!"
}

start_loop() {
	seq-source loop 120 &
	started="$started $!"
}

# jack_port in|out
jack_port() {
	jack_lsp -A | grep -B1 "YM3802 MIDI 1 $1" | head -n 1
}

# jackd takes each rawmidi device that is free, so the far end is held meanwhile.
start_jack_clock() {
	wire-tap "$FAR" >/dev/null &
	holder=$!
	wait_until is_waiting $holder
	sleep 60 >/dev/snd/midiC1D0 &
	holders="$holder $!"
	start_jack -p 32 -X alsarawmidi
	started="$started $server"
	# shellcheck disable=SC2086
	kill $holders
	# No other program can have the port now, so a dump goes through JACK, from MIDI IN.
	jack_connect "$(jack_port in)" "$(jack_port out)"
	dump_port=YM3802Sim:0
	jack_midi_clock -b 120 "$(jack_port out)" &
	started="$started $!"
	echo play | jack_transport >/dev/null
	# Its estimate of a frame's time has yet to settle.
	sleep 7
}

# midish plays for as long as it records.
start_midish() {
	printf 'dnew 0 "YM3802:0" wo\ndclktx {0}\nm off\nt 120\nr\n' | midish -b >/dev/null 2>&1 &
	started="$started $!"
}

load_idle() {
	:
}

load_busy() {
	while :; do :; done &
	started="$started $!"
}

load_full() {
	seq-source dump 4000 "$dump_port" &
	started="$started $!"
	least_bytes=8000
}

# be_late MOST_US
be_late() {
	late-host "$1" 7 &
	started="$started $!"
}

load_late() {
	be_late 300
}

load_later() {
	be_late 2000
}

load_both() {
	load_later
	load_full
}

# measure SOURCE LOAD CLOCKS
measure() {
	load_board
	started=
	dump_port=YM3802:0
	least_bytes=0
	"start_$1"
	sleep 1
	"load_$2"
	usleep 100000
	wire-tap -b 120 -c "$3" "$FAR" >measured
	[ "$(board_stat txd_bytes)" -gt $least_bytes ] || { echo "$1: the wire was not full" && exit 1; }
	# shellcheck disable=SC2086
	[ -z "$started" ] || kill -KILL $started
	wait
	rm -rf /dev/shm/*
}

for source in card jack_clock loop queue midish; do
	for load in idle:480 busy:96 late:480 later:240 full:480 both:240; do
		measure $source "${load%:*}" "${load#*:}"
		echo "wander_${source}_${load%:*} $(value wander_us measured)"
	done
done 2>/dev/null

for source in card queue midish; do
	measure $source idle 28800
	echo "ppm_$source $(value error_ppm measured)"
done 2>/dev/null
