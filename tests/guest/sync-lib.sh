# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034
# What the tests and benchmarks of sources, outputs and plain ports share.
. "$TESTS/guest/seq-lib.sh"

# The card's own cable ends, for when the far end is the device under test
NEAR=$CARD

is_ready() {
	stat -c %N "/proc/$1/fd/"* 2>/dev/null | grep -Eq '/dev/snd/(hw|midi)' && is_waiting "$1"
}

# start_on DEVICE ARGUMENT...: like start_seq, on a plain port
start_on() {
	ym3802-seq --device "$@" 2>>seq.log &
	seq=$!
	wait_until is_ready "$seq"
}

# time_code FROM_SECONDS FIRST_FRAME FRAMES: lines for "send", at 25 frames a second
time_code() {
	awk -v from="$1" -v first="$2" -v frames="$3" 'BEGIN {
		for (i = 0; i < 4 * frames; i++) {
			f = first + int(i / 8) * 2
			field[0] = f % 25; field[1] = int(f / 25) % 60
			field[2] = int(f / 1500) % 60; field[3] = 32 + int(f / 90000)
			v = field[int(i % 8 / 2)]
			printf "%.6f F1 %X%X\n", from + i / 100, i % 8, i % 2 ? int(v / 16) : v % 16
		}
	}'
}

# transport LOG: on one line, without times, clocks and Quarter Frames
transport() {
	grep -Ev '^[^ ]* F[81]' "$1" | cut -d' ' -f2- | xargs
}

# lateness LOG BYTES FIRST PERIOD: of these messages for that grid, in ms, one a line
lateness() {
	grep "^[^ ]* $2" "$1" |
		awk -v first="$3" -v period="$4" '{ printf "%.4f\n", ($1 - first - (NR - 1) * period) * 1000 }'
}

# Of the numbers on standard input: the largest, whatever its sign; and the range
worst() {
	awk '{ v = $1 < 0 ? -$1 : $1; if (v > w) w = v } END { if (NR) print w + 0 }'
}

spread() {
	awk 'NR == 1 || $1 < low { low = $1 } NR == 1 || $1 > high { high = $1 }
		END { if (NR) printf "%.4f\n", high - low }'
}

# time_of LOG BYTES: of the first message that starts so
time_of() {
	grep -m 1 "^[^ ]* $2" "$1" | cut -d' ' -f1
}

sum() {
	awk "BEGIN { printf \"%.6f\", $1 }"
}

# scale FILE COUNT: a song of that many notes, an eighth apart at 120 BPM
scale() {
	{
		printf 'MThd\0\0\0\6\0\0\0\1\0\140MTrk\0\0\0'
		printf '%b' "\\0$(printf %o $((8 * $2 + 4)))"
		printf '\0'
		for _ in $(seq "$2"); do printf '\220\74\100\30\200\74\0\30'; done
		printf '\377\57\0'
	} >"$1"
}

# wakeups PID [THREAD]
wakeups() {
	# shellcheck disable=SC2086
	awk '$1 == "voluntary_ctxt_switches:" { sum += $2 } END { print sum }' "/proc/$1/task/"${2:-*}/status
}

# expect_idle WHEN [THREAD]: JACK and Link wake threads of their own
expect_idle() {
	usleep 400000
	before=$(wakeups "$seq" "${2-}")
	sleep 3
	expect_equal "wake-ups $1" "$before" "$(wakeups "$seq" "${2-}")"
}

# cook HEADING: runs that recipe of docs/sync.md
cook() {
	commands=$(awk -v heading="### $1" '/^#+ / && !inside { chosen = $0 == heading }
		/^```/ { inside = !inside; next } chosen && inside' /data/sync.md)
	[ -n "$commands" ] || fail "no recipe '$1'"
	eval "$commands"
	seq=$!
	wait_until is_ready "$seq"
}
