# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154
# For tests/vm/run. The delay of a zone, from a note's last stop bit in to its first start bit out.
# The note is taken to leave the far end the moment that it is due, so the figure errs upwards.
set -e
TESTS=/tests
. "$TESTS/guest/seq-lib.sh"

NOTES=1000
NOTE_US=960

# measure NAME ARGUMENT...
measure() {
	name=$1
	shift
	start_seq "$@" --zone 0-59:2:-12 --zone 60-127:1
	listen "$FAR" wire
	usleep 200000
	# Starts and ends take turns, so each has its status byte both ways.
	awk -v notes=$NOTES 'BEGIN {
		srand(3802)
		for (i = 0; i < notes; i++)
			printf "%.6f %s %s 40\n", time += 0.003 + rand() * 0.002, i % 2 ? 80 : 90, i % 4 < 2 ? 30 : 48
	}' | send "$FAR"
	wait_until has_count wire '[89]' $NOTES
	stop_seq
	stop_listening
	grep '^[^ ]* [89]' wire | paste script - |
		awk -v start="$(cat start)" -v note=$NOTE_US '{ print ($5 - start - $1) * 1e6 - 2 * note }' |
		sort -n | awk -v name="$name" -v rank=$((NOTES * 99 / 100)) 'NR == rank { print name "_p99", $1 }'
}

song 96 '384 FF 2F'
measure zone_serve
measure zone_play play song.mid --loop --clock-out off
measure zone_record record take.mid --clock-out off
measure zone_clocked record take.mid --force
