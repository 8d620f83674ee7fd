# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Several boards at once, for the benchmark and the soak. Needs lib.sh and wire.sh.

# card_id BOARD, far_id BOARD: boards count from 0
card_id() {
	if [ "$1" = 0 ]; then echo YM3802; else echo "YM3802_$1"; fi
}

far_id() {
	if [ "$1" = 0 ]; then echo YM3802Sim; else echo "YM3802Sim$1"; fi
}

# send_both_ways BOARDS FILE: to each board at once, in both directions
send_both_ways() {
	senders=
	for board in $(seq 0 $(($1 - 1))); do
		for id in "$(card_id "$board")" "$(far_id "$board")"; do
			amidi -p "hw:$id,0" -s "$2" &
			senders="$senders $!"
		done
	done
	for sender in $senders; do
		wait "$sender"
	done
}

# listen_both_ways BOARDS [WIRE_TAP_OPTION]...: into inN.bin and outN.bin, with no log
listen_both_ways() {
	last=$(($1 - 1))
	shift
	for board in $(seq 0 $last); do
		tap "in$board" -l '' "hw:$(card_id "$board"),0"
		tap "out$board" -l '' "$@" "hw:$(far_id "$board"),0"
	done
}

# expect_heard_both_ways BOARDS FILE
expect_heard_both_ways() {
	for board in $(seq 0 $(($1 - 1))); do
		for name in "in$board" "out$board"; do
			end_tap "$name"
			cmp "$2" "$name.bin"
		done
	done
}
