# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The guest's part of the demo. The song is /data/song.mid.
set -e
TESTS=/tests
. "$TESTS/guest/seq-lib.sh"

show() {
	echo "\$ $*"
	"$@"
}

# show_jitter DIRECTION LOG: of a clock at 120 BPM, once the follower has settled
show_jitter() {
	echo "$(count "$2" F8) clocks $1," \
		"$(grid_error "$2" F8 0.01 0.0208333333333 600 | value jitter) ms RMS off their grid"
}

printf '\n== Two cards: the driver, and the far end of its cables\n'
show amidi -l
show aconnect -o

printf '\n== A note, as the far end hears it\n'
amidi -p hw:YM3802Sim,0 -d -t 1 &
sleep 0.3
show amidi -p hw:YM3802,0 -S '90 3C 7F'
wait

printf '\n== MIDI IN routed to MIDI OUT: the far end hears its own note\n'
show aconnect YM3802:0 YM3802:0
amidi -p hw:YM3802Sim,0 -d -t 1 &
sleep 0.3
show amidi -p hw:YM3802Sim,0 -S '91 40 7F'
wait
show aconnect -x

printf '\n== The chip as master clock, measured at the far end for 10 s\n'
show ym3802ctl clock tempo 120
show ym3802ctl clock source internal
show ym3802ctl clock out on
show ym3802ctl start
wire-tap -b 120 -c 480 hw:YM3802Sim,0 | awk '{ found[$1] = $2 } END {
	print found["clocks"], "clocks, within", found["wander_us"], "microseconds peak to peak"
}'
show ym3802ctl stop
show ym3802ctl clock source off

printf '\n== ym3802-seq cleans a clock that has 1 ms of jitter\n'
echo '$ ym3802-seq --source midi --reclock'
cd /tmp
start_seq --source midi --reclock
listen "$FAR" cleaned
clocks 0.01 960 120 1 >jittery
send "$FAR" <jittery
usleep 100000
stop_seq
stop_listening
show_jitter in jittery
show_jitter out cleaned

printf '\n== The song\n'
arecordmidi -p YM3802Sim:0 /out/heard.mid &
sleep 0.5
show aplaymidi -p YM3802:0 /data/song.mid
kill $!
wait
grep -E '^(tx_bytes|tx_dropped)' /proc/asound/YM3802/ym3802
