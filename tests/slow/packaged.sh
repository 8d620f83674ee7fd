# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs in the guest for deb.sh, with the packages' programs and library in /data/packaged.
set -ex
export PATH="/data/packaged:$PATH" LD_LIBRARY_PATH=/data/packaged

amidi -p hw:YM3802Sim,0 -d -t 1 >heard &
usleep 200000
amidi -p hw:YM3802,0 -S '90 3C 7F 80 3C 00'
wait
[ "$(xargs <heard)" = '90 3C 7F 80 3C 00' ]

echo 1 >/sys/kernel/debug/ym3802-sim/0/loopback
ym3802ctl selftest --loopback
[ "$(metronome | grep -c '^beat')" = 8 ]
