# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# In the guest: the card's clock beside its peers', at 120 BPM, as "name value".
set -e
. /tests/guest/lib.sh
. /tests/guest/wire.sh

start_card() {
	be_master 120
}

start_queue() {
	seq-source clock 120 &
	started="$started $!"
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
}

for source in card queue midish; do
	for load in idle:480 busy:96 full:480; do
		measure $source "${load%:*}" "${load#*:}"
		echo "wander_${source}_${load%:*} $(value wander_us measured)"
	done
	measure $source idle 28800
	echo "ppm_$source $(value error_ppm measured)"
done 2>/dev/null
