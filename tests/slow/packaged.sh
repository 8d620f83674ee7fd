# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs in the guest for deb.sh, with the packages' programs and library in /data/packaged.
set -ex
export PATH="/data/packaged:$PATH" LD_LIBRARY_PATH=/data/packaged

# plays COMMAND...: the song's two notes reach the far end of the cable
plays() {
	amidi -p hw:YM3802Sim,0 -r heard -t 2 &
	usleep 200000
	"$@"
	wait $!
	hexdump -v -e '1/1 "%02X "' heard | grep '90 3C 7F .*91 40 7F'
}

plays amidi -p hw:YM3802,0 -S '90 3C 7F 91 40 7F'
plays aplaymidi -p YM3802 /data/packaged/song.mid
# As the service runs it: in the group audio, and not as root
chgrp -R audio /dev/snd
chmod 660 /dev/snd/*
plays /bin/setpriv --reuid 1000 --regid 29 --clear-groups ym3802-seq play /data/packaged/song.mid

echo 1 >/sys/kernel/debug/ym3802-sim/0/loopback
ym3802ctl selftest --loopback
[ "$(metronome | grep -c '^beat')" = 8 ]
