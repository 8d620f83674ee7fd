# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The choice of the guest's kernel from what Debian's archive holds.

# archive_has NAME...: apt-cache knows linux-NAME for each, and no other package
archive_has() {
	printf 'linux-%s\n' "$@" >names
	cat >apt-cache <<-'END'
		#!/bin/sh
		[ "$1" = depends ] || exec cat names
		printf '%s\n' "$2" "  Depends: ${2%amd64}common" '  Depends: gcc-12' '  Depends: linux-kbuild-6'
	END
	chmod +x apt-cache
	PATH=$PWD:$PATH
}

test_the_newest_plain_release_of_the_series_is_taken() {
	for release in 6.1.0-9 6.1.0-10 6.1.0-11-cloud 6.1.0-11-rt 6.12.1+deb12; do
		set -- "$@" "headers-$release-amd64" "image-$release-amd64" "image-$release-amd64-unsigned"
	done
	archive_has "$@"
	expect_equal packages "6.1.0-10-amd64 linux-image-6.1.0-10-amd64 linux-headers-6.1.0-10-amd64 \
linux-headers-6.1.0-10-common linux-kbuild-6" "$("$TESTS/vm/stock-packages" 6.1)"
}

test_an_image_that_is_not_signed_yet_will_do() {
	archive_has image-6.12-amd64 headers-6.12-amd64 image-6.12.1+deb12-amd64 \
		image-6.12.2+deb12-amd64-unsigned headers-6.12.2+deb12-amd64 headers-6.12.3+deb12-amd64
	expect_match packages ' linux-image-6.12.2.deb12-amd64-unsigned ' "$("$TESTS/vm/stock-packages" 6.12)"
}

test_an_image_without_its_headers_is_refused() {
	archive_has image-6.12.1+deb12-amd64 headers-6.12.2+deb12-amd64
	expect_refusal 'no Linux 6.12 .*apt-get update' "$TESTS/vm/stock-packages" 6.12
}

test_the_newest_of_all_series_is_taken_in_the_flavour_asked_for() {
	archive_has headers-6.12.9+deb13-rt-amd64 image-6.12.9+deb13-rt-amd64 \
		headers-7.10.1+deb13-amd64 image-7.10.1+deb13-amd64 headers-7.3.8+deb13-rt-amd64 \
		binary-unsigned-7.3.8+deb13-rt-amd64 modules-7.3.8+deb13-rt-amd64
	expect_match rt '^7.3.8.deb13-rt-amd64 linux-binary-unsigned-[^ ]* linux-modules-' \
		"$("$TESTS/vm/stock-packages" newest rt-amd64)"
	expect_match plain '^7.10.1.deb13-amd64 ' "$("$TESTS/vm/stock-packages" newest)"
}
