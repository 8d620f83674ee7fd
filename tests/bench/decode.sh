#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Times "tape decode" on an hour of 48 kHz stripe, beside reading the same file. Prints lines of
# "name value". Each time is the best of three, with the file (346 MB) in the page cache.
set -euo pipefail
cd "$(dirname "$0")/../.."

BARS=1800
CLOCKS=$((BARS * 96))

scripts/install-packages tools bench
make -s -j"$(nproc)" tools >/dev/null
work=$(mktemp -d build/decode.XXXXXX)
trap 'rm -rf "$work"' EXIT

# measure COMMAND...: prints its best time in seconds, and that run's peak memory in KiB
measure() {
	for _ in 1 2 3; do
		command time -f '%e %M' "$@" 2>&1 >/dev/null
	done | sort -n | sed -n 1p
}

build/bin/ym3802ctl tape encode --tempo 120 --bars $BARS -o "$work/hour.wav" >/dev/null
reading=$(measure cat "$work/hour.wav")
decoding=$(measure build/bin/ym3802ctl tape decode "$work/hour.wav" --force -o "$work/map.mid" \
	--clocks "$work/clocks")

found=$(wc -l <"$work/clocks")
if [ "$found" != $CLOCKS ]; then
	echo "The decoder found $found of $CLOCKS clocks, so its time means nothing." >&2
	exit 1
fi
echo "decode_hour_s ${decoding% *}"
echo "read_hour_s ${reading% *}"
echo "decode_peak_kib ${decoding#* }"
