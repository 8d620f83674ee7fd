# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154
# In the guest: the card's clock beside its peers', at 120 BPM, as "name value".
# Needs: midish jackd jack_wait jack_transport jack_lsp jack_midi_clock /usr/lib/*/jack/jack_dummy.so
# Needs: /usr/lib/*/jack/jack_alsarawmidi.so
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

# jackd takes each rawmidi device that is free, so the far end is held meanwhile.
start_jack_clock() {
	wire-tap "$FAR" >/dev/null &
	holder=$!
	wait_until is_waiting $holder
	start_jack -p 32 -X alsarawmidi
	started="$started $server"
	kill $holder
	port=$(jack_lsp -A | grep -B1 'YM3802 MIDI 1 out' | head -n 1)
	jack_midi_clock -b 120 "$port" &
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
	seq-source dump 4000 &
	started="$started $!"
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
	"start_$1"
	sleep 1
	"load_$2"
	usleep 100000
	wire-tap -b 120 -c "$3" "$FAR" >measured
	# shellcheck disable=SC2086
	[ -z "$started" ] || kill -KILL $started
	wait
	rm -rf /dev/shm/*
}

for source in card jack_clock loop queue midish; do
	for load in idle:480 busy:96 late:480 later:240 full:480 both:240; do
		# jackd holds the port, so no other program can send a dump.
		case $source:$load in jack_clock:full:* | jack_clock:both:*) continue ;; esac
		measure $source "${load%:*}" "${load#*:}"
		echo "wander_${source}_${load%:*} $(value wander_us measured)"
	done
done 2>/dev/null

for source in card queue midish; do
	measure $source idle 28800
	echo "ppm_$source $(value error_ppm measured)"
done 2>/dev/null
