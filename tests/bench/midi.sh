# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# In the guest: throughput, latency and bus cycles, as "name value".
set -e
. /tests/guest/lib.sh
. /tests/guest/wire.sh

SIZE=31250
midi-random dump 1 $SIZE >dump.syx

# send NAME FROM TO: prints the share of the wire, and the bus cycles for each byte
send() {
	tap heard -l '' -n $SIZE "$3"
	echo >"$SIM"/stats
	amidi -p "$2" -s dump.syx
	await_tap heard
	cmp dump.syx heard.bin
	echo "throughput_$1 $(tapped heard data_percent)"
	echo "cycles_$1 $(calculate "$(bus_cycles) / $SIZE")"
}

send out "$CARD" "$FAR"
send in "$FAR" "$CARD"
be_master 120
send clocked "$CARD" "$FAR"

load_board
echo "note_p99 $(midi-latency note 1000 | value p99_us)"
echo 1 >"$SIM"/loopback
echo "read_p99 $(midi-latency read 1000 | value p99_us)"
