# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The driver on the nodes of devicetree.dts. Only the debug kernel reads a device tree.
. "$TESTS/guest/lib.sh"
. "$TESTS/guest/wire.sh"

release_lines() {
	[ ! -e "$DRIVER/right" ] || echo right >"$DRIVER/unbind"
}

before_each() {
	release_lines
	wait_until modprobe -r snd-ym3802-sim 2>/dev/null
	# The nodes share their lines, so each test binds the one that it means.
	echo 0 >/sys/bus/platform/drivers_autoprobe
	modprobe snd-ym3802-sim boards=0
	echo board >/sys/bus/platform/drivers_probe
}

# expect_refused NODE EXTENDED_REGEX
expect_refused() {
	dmesg -c >/dev/null
	if echo "$1" 2>/dev/null >"$DRIVER/bind"; then fail "$1 was accepted"; fi
	expect_logged "snd-ym3802 $1: .*$2"
	expect_no_card
}

test_debug_the_right_tree_plays_midi() {
	echo right >"$DRIVER/bind"
	expect_match list 'YM3802 +counters tape sensing interrupt$' "$(ym3802ctl list)"
	expect_carried 100 out
	expect_carried 100 in
	expect_between interrupts 2 1000 "$(board_stat interrupts)"
	echo 1 >"$SIM/port_in"
	# shellcheck disable=SC2046
	expect_equal "the line named in the tree" 1 \
		"$(if has_gpiod_1; then gpioget $(gpiofind footswitch); else gpioget --numeric footswitch; fi)"
}

test_debug_a_wrong_tree_is_told_its_property() {
	expect_refused seven-lines 'data-gpios must list 8 lines, not 7'
	expect_refused no-strobes 'rd-gpios must list 1 line'
	expect_refused no-clock '"clk".*clocks and clock-names'
	expect_refused wrong-clkm 'clocks: "clkm" is 614400 Hz.*31250 baud'
	expect_refused ff000000.short 'reg .* too small for reg-shift 1 and reg-offset 1'
	expect_refused fe000000.empty 'no chip'
	echo right >"$DRIVER/bind"
}

test_debug_the_module_loads_by_its_compatible() {
	expect_equal module snd_ym3802 "$(modprobe -R "$(cat /sys/bus/platform/devices/right/modalias)")"
}
