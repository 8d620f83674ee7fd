# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh disable=SC2154
# For tests/vm/run. Sends 120 BPM with 1 ms RMS of Gaussian jitter into MIDI IN, and measures at
# the far end what ym3802-seq --reclock sends. The first 600 clocks are left out.
set -e
TESTS=/tests
. "$TESTS/guest/seq-lib.sh"

CLOCKS=${CLOCKS:-4800}
SKIP=600
PERIOD=0.0208333333333

fail() {
	echo "$*" >&2
	exit 1
}

start_seq --source midi --reclock
listen "$MIDI_PORT" heard
input_listener=$listener
listen "$FAR" wire
clocks 0.01 "$CLOCKS" 120 1 | send "$FAR"
usleep 100000
stop_seq
kill "$input_listener" "$listener"

echo "input_rms_ms $(grid_error heard F8 0.01 $PERIOD $SKIP | value jitter)"
echo "output_rms_ms $(grid_error wire F8 0.01 $PERIOD $SKIP | value jitter)"
echo "output_delay_ms $(grid_error wire F8 0.01 $PERIOD $SKIP | value mean)"
echo "clocks_in $(count heard F8)"
echo "clocks_out $(count wire F8)"
