# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What programs and saved mixer states rely on. tests/host/abi.sh has the layouts.
. "$TESTS/guest/lib.sh"

test_a_32_bit_program_makes_every_ioctl() {
	every-ioctl-32 /dev/snd/hwC*D0 >made
	expect_equal "the program" "bits 32" "$(head -n 1 made)"
	expect_equal ioctls "$(awk '$2 ~ /_IOCTL_/ { print $2 }' "$TESTS/data/abi.txt" | sort)" \
		"$(sed 1d made | sort -u)"
}

test_a_64_bit_program_makes_every_ioctl() {
	every-ioctl /dev/snd/hwC*D0 >made
	expect_equal "the program" "bits 64" "$(head -n 1 made)"
}

test_the_controls_are_as_pinned() {
	amixer -D hw:YM3802 contents | sed -n 's/^numid=[0-9]*,//p; s/,access=[^,]*//; s/^  ; /  /p' >controls
	grep -v '^#' "$TESTS/data/controls.txt" | diff - controls
}
