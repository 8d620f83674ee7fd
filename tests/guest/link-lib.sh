# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A peer of Ableton Link on the guest's loopback, which is its only network device.
. "$TESTS/guest/sync-lib.sh"

# start_peer BPM: sets $peer, and keeps what it prints in "beats"
start_peer() {
	ip link set lo up
	chrt -f 20 link-peer "$1" >beats &
	# shellcheck disable=SC2034
	peer=$!
	sleep 1
}

has_company() {
	tail -n 1 beats | grep -q ' [01] 1$'
}

# off_beat LOG: how late each 24th clock after Start is for the peer's nearest beat, in ms
off_beat() {
	sed -n '/FC/q; /FA/,$p' "$1" | awk '
		FILENAME == "beats" { if ($2 != "tempo") beat[n++] = $1; next }
		$2 == "F8" && clocks++ % 24 == 0 && $1 < beat[n - 1] + 0.1 {
			while (i + 1 < n && beat[i + 1] - $1 < $1 - beat[i]) i++
			printf "%.4f\n", ($1 - beat[i + 0]) * 1000
		}' beats -
}

# beat_of_start LOG: the peer's beat in the bar, at the first clock after Start
beat_of_start() {
	sed -n '/FA/,$p' "$1" >running
	awk -v time="$(time_of running F8)" '$2 != "tempo" && $1 > time - 0.1 { print $2; exit }' beats
}
