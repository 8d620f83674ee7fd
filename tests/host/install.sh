# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# make install and make uninstall, into a folder.

TOP=$TESTS/..

staged() {
	MAKEFLAGS='' make -s -C "$TOP" DESTDIR="$PWD/the stage" PREFIX=/opt/ym "$@"
}

test_a_program_builds_against_what_is_installed() {
	staged install
	mv "the stage" stage
	expect_equal "files outside the prefix" "" "$(find stage ! -type d ! -path 'stage/opt/ym/*')"
	expect_match service '^ExecStart=/opt/ym/bin/ym3802-seq$' \
		"$(cat stage/opt/ym/lib/systemd/system/ym3802-seq.service)"

	export PKG_CONFIG_SYSROOT_DIR="$PWD/stage" PKG_CONFIG_PATH="$PWD/stage/opt/ym/lib/pkgconfig"
	expect_equal version "ym3802ctl $(pkg-config --modversion ym3802)" \
		"$(stage/opt/ym/bin/ym3802ctl --version)"
	# shellcheck disable=SC2016
	sed -n '/^```c$/,/^```$/p' "$TOP/docs/library.md" | grep -v '^```' >manual.c
	for source in manual.c "$TOP/userspace/examples/metronome.c"; do
		# shellcheck disable=SC2046
		gcc -Wall -Werror -o program "$source" $(pkg-config --cflags --libs ym3802)
		expect_refusal 'No such device' env LD_LIBRARY_PATH=stage/opt/ym/lib ./program absent
	done
}

test_uninstall_removes_our_files_and_no_others() {
	staged install
	touch "the stage/opt/ym/bin/other" "the stage/opt/ym/share/doc/ym3802/notes"
	staged uninstall
	expect_equal "what is left" "notes other" "$(find "the stage" ! -type d -printf '%f\n' | sort | xargs)"
}

test_one_version_stands_everywhere() {
	version=$(ym3802ctl --version | cut -d' ' -f2)
	expect_match dkms.conf "^PACKAGE_VERSION=\"$version\"" "$(cat "$TOP/dkms.conf")"
	expect_match debian/changelog "^ym3802 \($version\)" "$(head -n 1 "$TOP/debian/changelog")"
}
