# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Runs in the guest for deb.sh, with systemd and the packages' unit and programs in /data/service.
. "$TESTS/guest/seq-lib.sh"

# systemd has to be process 1, so it gets a PID namespace.
start_systemd() {
	mkdir -p /etc/systemd/system /var/tmp
	cp /data/service/ym3802-seq.service /etc/systemd/system
	cp /data/service/ym3802-seq /usr/bin
	for target in sysinit basic; do
		echo '[Unit]' >/etc/systemd/system/$target.target
	done
	container=other unshare -pf --mount-proc /data/service/systemd --unit=basic.target \
		--log-target=kmsg &
	wait_until systemctl is-active -q basic.target
}

systemctl() {
	nsenter -t "$(pidof systemd)" -p -m /data/service/systemctl "$@"
}

# Roland's and Korg's
send_two_makers() {
	wait_until has_card_open "$seq"
	amidi -p "$FAR" -S 'F0 41 F7 F0 42 F7'
}

test_it_filters_without_root_and_reloads_and_stops() {
	chgrp -R audio /dev/snd
	chmod 660 /dev/snd/*
	printf '%s\n' 'source = midi' 'sysex-allow = roland' >/etc/ym3802-seq.conf
	start_systemd
	systemctl start ym3802-seq
	wait_until pidof ym3802-seq
	seq=$(pidof ym3802-seq)
	wait_until has_card_open "$seq"
	expect_between "a dynamic user" 61184 65519 "$(value Uid: "/proc/$seq/status")"
	expect_match scheduling SCHED_FIFO "$(chrt -p "$seq")"

	listen "$MIDI_PORT" heard
	send_two_makers
	expect_messages heard 'F0 41 F7'

	printf '%s\n' 'source = internal' 'sysex-allow = korg' >/etc/ym3802-seq.conf
	systemctl reload ym3802-seq
	wait_until sh -c 'ym3802ctl clock source | grep -q internal'
	send_two_makers
	expect_messages heard 'F0 41 F7 F0 42 F7'

	systemctl stop ym3802-seq
	expect_equal result success "$(systemctl show -P Result ym3802-seq)"
	expect_match "the source afterwards" off "$(ym3802ctl clock source)"
}
