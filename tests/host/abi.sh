# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The ioctls and the library against tests/data/abi.txt. tests/guest/abi.sh has the controls.

TOP=$TESTS/..
PINS=$TESTS/data/abi.txt
HEADERS="$TOP/driver/uapi/sound/ym3802.h $TOP/userspace/lib/ym3802.h"

# Each pinned line as an assertion for the compiler
assertions() {
	awk 'function check(condition) { printf "_Static_assert(%s, \"%s\");\n", condition, $0 }
		BEGIN { print "#include <ym3802.h>" }
		$1 == "constant" { check($2 " == " $3) }
		$1 == "struct" { check("sizeof(struct " $2 ") == " $3) }
		$1 == "field" {
			check("offsetof(struct " $2 ", " $3 ") == " $4)
			check("sizeof(((struct " $2 " *)0)->" $3 ") == " $5)
		}
		$1 == "function" {
			check("__builtin_types_compatible_p(__typeof__(" $2 "), " \
				substr($0, length($1 $2 $3) + 4) ")")
		}' "$PINS"
}

# compile COMPILER [FLAG]...: standard input, with our two headers
compile() {
	"$@" -fsyntax-only -Wall -Wextra -Werror -I"$TOP/userspace/lib" -I"$TOP/driver/uapi" -
}

test_nothing_pinned_has_changed_on_x86_or_arm() {
	for compiler in gcc i686-linux-gnu-gcc arm-linux-gnueabihf-gcc; do
		assertions | compile $compiler -x c
	done
}

test_a_moved_field_is_caught() {
	mkdir sound
	sed 's/__u16 type;/__u32 type;/' "$TOP/driver/uapi/sound/ym3802.h" >sound/ym3802.h
	assertions >pins.c
	expect_refusal 'field ym3802_event flags' compile gcc -I. -x c <pins.c
}

test_all_that_the_headers_offer_is_pinned() {
	# shellcheck disable=SC2086
	awk '/^#define YM3802_[A-Z0-9_]+[ \t]/ && $2 != "YM3802_API_VERSION" { print "constant", $2 }
		/^\tYM3802_/ { print "constant", $1 }
		/^struct .* \{/ { print "struct", structure = $2 }
		/^\}/ { structure = "" }
		structure && /^\t/ && !/reserved/ { print "field", structure, $NF }' $HEADERS |
		sed 's/[[,;].*//' | sort >offered
	awk '/^(constant|struct)/ { print $1, $2 } /^field/ { print $1, $2, $3 }' "$PINS" | sort >pinned
	diff pinned offered
}

test_the_library_exports_the_pinned_symbols() {
	library=$TOP/build/lib/libym3802.so.1
	expect_match soname 'SONAME +libym3802.so.1$' "$(objdump -p "$library")"
	nm -D --defined-only "$library" | awk '$2 != "A" { print $3 }' | sort >exported
	awk '$1 == "function" { print $2 "@@" $3 }' "$PINS" | sort | diff - exported
}

test_the_headers_have_no_padding_and_suit_c99_and_cxx() {
	echo '#include <ym3802.h>' >user
	compile gcc -x c -std=c99 -pedantic -Wpadded <user
	compile clang -x c++ -pedantic <user
}
