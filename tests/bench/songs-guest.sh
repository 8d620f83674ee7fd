# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# The guest's part of songs.sh: plays each song in three ways, and keeps what the far end heard.
set -e
TESTS=/tests
. "$TESTS/guest/seq-lib.sh"

# hear LOG COMMAND...
hear() {
	listen "$FAR" "$1"
	shift
	"$@"
	usleep 100000
	stop_listening
}

# The finest timer that ALSA's queues can have. Their default is 1,000 Hz.
echo 6250 >/sys/module/snd_seq/parameters/seq_default_timer_resolution

for song in /data/songs/*.mid; do
	name=/out/$(basename "$song" .mid)
	hear "$name.play" ym3802-seq play "$song" --clock-out off
	hear "$name.clocked" ym3802-seq play "$song"
	hear "$name.aplaymidi" aplaymidi -d 0 -p YM3802:0 "$song"
done
