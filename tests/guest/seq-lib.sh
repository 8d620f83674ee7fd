# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# What the tests of ym3802-seq share. Logs have lines of "SECONDS BYTES"; see midi-probe.c.
. "$TESTS/guest/lib.sh"

MIDI_PORT=ym3802-seq:0
CLOCK_PORT=ym3802-seq:1

has_card_open() {
	stat -c %N "/proc/$1/fd/"* 2>/dev/null | grep -q /dev/snd/hw && is_waiting "$1"
}

# start_seq ARGUMENT...: sets $seq, and keeps what it says in seq.log
start_seq() {
	ym3802-seq "$@" 2>>seq.log &
	seq=$!
	wait_until has_card_open "$seq"
}

# Gives its exit status.
wait_for_seq() {
	wait_until has_ended "$seq"
	wait "$seq"
}

stop_seq() {
	kill -INT "$seq"
	wait_for_seq || fail "ym3802-seq failed: $(cat seq.log)"
}

# listen PORT LOG: sets $listener
listen() {
	midi-probe listen "$1" >"$2" &
	listener=$!
	wait_until is_waiting "$listener"
}

stop_listening() {
	kill "$listener"
	wait "$listener" 2>/dev/null || true
}

# send PORT [LINE]...: without lines, those of standard input. The file "start" gets their time 0.
send() {
	port=$1
	shift
	if [ $# = 0 ]; then cat; else printf '%s\n' "$@"; fi >script
	chrt -f 30 midi-probe send "$port" <script >start
}

# clocks FROM_SECONDS COUNT BPM [JITTER_MS]: lines for "send"; the jitter is seeded, and Gaussian
# as the sum of 12 uniform numbers
clocks() {
	awk -v from="$1" -v count="$2" -v bpm="$3" -v jitter="${4:-0}" 'BEGIN {
		srand(3802)
		for (i = 0; i < count; i++) {
			noise = -6
			for (j = 0; jitter && j < 12; j++)
				noise += rand()
			printf "%.6f F8\n", from + i * 2.5 / bpm + noise * jitter / 1000
		}
	}'
}

# messages LOG: on one line, without times and clocks
messages() {
	grep -v ' F8$' "$1" | cut -d' ' -f2- | xargs
}

# count LOG BYTES
count() {
	grep -c "^[^ ]* $2" "$1" || true
}

has_count() {
	[ "$(count "$1" "$2")" -ge "$3" ]
}

has_messages() {
	[ "$(messages "$1")" = "$2" ]
}

# expect_messages LOG BYTES: waits for them
expect_messages() {
	(wait_until has_messages "$1" "$2") 2>/dev/null || expect_equal "$1" "$2" "$(messages "$1")"
}

# ms_between LOG BYTES BYTES: from the first message that starts so to the first that starts so
ms_between() {
	awk -v from="^[^ ]* $2" -v to="^[^ ]* $3" '!a && $0 ~ from { a = $1 } !b && $0 ~ to { b = $1 }
		END { printf "%.2f", (b - a) * 1000 }' "$1"
}

# grid_error LOG BYTES FIRST_SECONDS PERIOD_SECONDS SKIP: "mean" and "jitter" (RMS about the mean)
# in ms, of how late these messages are for the grid that begins so long after the file "start"
grid_error() {
	grep "^[^ ]* $2" "$1" | awk -v first="$3" -v start="$(cat start)" -v period="$4" -v skip="$5" '
		NR > skip { e = ($1 - start - first - (NR - 1) * period) * 1000; n++; sum += e; squares += e * e }
		function root(x, y, i) { y = 1; for (i = 0; i < 50; i++) y = (y + x / y) / 2; return y }
		END { printf "mean %.3f\njitter %.3f\n", sum / n, root((squares - sum * sum / n) / n) }'
}

# The card's settings, as ALSA controls
settings() {
	amixer -c YM3802 contents | grep -E '^numid|: values'
}

# peak_kb PID
peak_kb() {
	value VmHWM: "/proc/$1/status"
}

# sysex FILE DATA_BYTES: a message that starts with F0 31
sysex() {
	{ printf '\360' && yes 1234567890abcdefghijklmnopqrstuvwxyz | head -c "$2" && printf '\367'; } >"$1"
}

# song TICKS_PER_QUARTER LINE...: writes song.mid
song() {
	ticks=$1
	shift
	printf '%s\n' "$@" | song-text write "$ticks" >song.mid
}

# events FILE: what midicsv finds, without tracks and meta events
events() {
	midicsv "$1" | grep -E '_c,|System_ex' | cut -d' ' -f2- | tr -d ' '
}

has_events() {
	[ "$(events "$1" | wc -l)" -ge "$2" ]
}
