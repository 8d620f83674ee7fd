# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Listening and timing for the tests and benchmarks of MIDI and the clock. Needs lib.sh.

# tap NAME [WIRE_TAP_OPTION]... DEVICE: listens in the background, into NAME.bin and NAME.log
tap() {
	tap_name=$1
	shift
	: >"$tap_name.stats"
	wire-tap -o "$tap_name.bin" -l "$tap_name.log" "$@" >"$tap_name.stats" &
	echo $! >"$tap_name.pid"
	wait_until has_begun "$tap_name"
}

has_begun() {
	is_waiting "$(cat "$1.pid")" || [ -s "$1.stats" ]
}

# await_tap NAME: until it has all that it was told to wait for
await_tap() {
	wait_until test -s "$1.stats"
	wait "$(cat "$1.pid")"
}

# end_tap NAME: once what is on its way has arrived
end_tap() {
	usleep 100000
	kill "$(cat "$1.pid")"
	await_tap "$1"
}

# tapped NAME MEASURE
tapped() {
	value "$2" "$1.stats"
}

# heard NAME: every byte, clocks included, on one line
heard() {
	awk '{ printf "%s%s", separator, $2; separator = " " }' "$1.log"
}

# heard_in_runs NAME: the same, with the length of each run of clocks in its place
heard_in_runs() {
	awk '$2 == "F8" { n++; next } n { print n } { print $2; n = 0 } END { if (n) print n }' "$1.log" |
		xargs
}

# Guest time in milliseconds, to the nearest ten
now_ms() {
	awk '{ printf "%d", $1 * 1000 }' /proc/uptime
}

# calculate EXPRESSION
calculate() {
	awk "BEGIN { printf \"%.3f\", $1 }"
}

bus_cycles() {
	echo $(($(board_stat bus_reads) + $(board_stat bus_writes)))
}

# wire_wander BPM FILE: in us, peak to peak, of the clocks in a board's txd_clocks
wire_wander() {
	awk -v bpm="$1" 'NR == 1 { first = $1 } {
		late = ($1 - first) / 1000 - (NR - 1) * 2500000 / bpm
		if (late < least) least = late
		if (late > most) most = late
	} END { printf "%.1f\n", most - least }' "$2"
}

# be_master BPM
be_master() {
	ym3802ctl clock tempo "$1"
	ym3802ctl clock out on
	ym3802ctl clock source internal
}

# expect_dump_beside_clocks MOST_WANDER_US LEAST_SHARE_OF_WIRE: dump.syx, as the tap "out" heard it
expect_dump_beside_clocks() {
	cmp dump.syx out.bin
	expect_between wander 0 "$1" "$(tapped out wander_us)"
	expect_between 'share of the wire' "$2" 100 "$(tapped out data_percent)"
	note "wander $(tapped out wander_us) us"
}

# stat_is NAME VALUE: for wait_until
stat_is() {
	[ "$(card_stat "$1")" = "$2" ]
}

# Proves that the card works: a note goes each way.
expect_midi_works() {
	tap proof_out -n 3 "$FAR"
	tap proof_in -n 3 "$CARD"
	amidi -p "$CARD" -S '90 3C 40'
	amidi -p "$FAR" -S '80 3C 00'
	await_tap proof_out
	await_tap proof_in
	expect_equal out '90 3C 40' "$(hex proof_out.bin)"
	expect_equal in '80 3C 00' "$(hex proof_in.bin)"
}

# send_in FILE: at the wire's rate, or as fast as the debug kernel can take it
send_in() {
	if is_debug_kernel; then midi-random drip 100 "$FAR" <"$1"; else amidi -p "$FAR" -s "$1"; fi
}

# scaled COUNT: a tenth of it on the debug kernel, which is that much slower
scaled() {
	if is_debug_kernel; then echo $(($1 / 10)); else echo "$1"; fi
}

# expect_carried SIZE WAY...: a dump goes each way at once, and arrives whole. A way is "out" or
# "in", or "thru" from the far end back to it.
expect_carried() {
	size=$(scaled "$1")
	[ "$size" -ge 20 ] || size=20
	shift
	for way; do
		midi-random dump ${#way} "$size" >"$way.syx"
		if [ "$way" = in ]; then tap in -n "$size" "$CARD"; else tap "$way" -n "$size" "$FAR"; fi
	done
	senders=
	for way; do
		if [ "$way" = out ]; then amidi -p "$CARD" -s out.syx; else send_in "$way.syx"; fi &
		senders="$senders $!"
	done
	for sender in $senders; do wait "$sender"; done
	for way; do
		await_tap "$way"
		cmp "$way.syx" "$way.bin"
	done
}
