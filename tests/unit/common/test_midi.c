// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/midi.h"
#include "unit.h"

/* Ends each message with "|", or with "!" if it was cut short. Pieces of SysEx run together. */
static void dump_message(void *stream, const struct midi_message *message)
{
	for (size_t i = 0; i < message->size; i++)
		fprintf(stream, "%02x", message->bytes[i]);
	if (message->kind != MIDI_MESSAGE_SYSEX || message->last)
		fputc(message->cut_short ? '!' : '|', stream);
}

static void expect_however_cut(const uint8_t *bytes, size_t size, const char *expected)
{
	for (size_t step = 1; step <= size; step++) {
		struct midi_parser parser = { 0 };
		struct capture capture;

		capture_begin(&capture);
		for (size_t at = 0; at < size; at += step)
			midi_parser_feed(&parser, bytes + at, size - at < step ? size - at : step,
					 dump_message, capture.stream);
		capture_expect(&capture, expected);
	}
}

TEST(running_status_is_filled_in)
{
	expect_however_cut(BYTES("\x90\x3c\x40\x3e\x00\xc1\x05\x06"), "903c40|903e00|c105|c106|");
}

TEST(real_time_may_come_anywhere)
{
	expect_however_cut(BYTES("\x90\xf8\x3c\xfe\x40\xf0\x01\xf8\x02\xf7"),
			   "f8|fe|903c40|f001f8|02f7|");
}

TEST(system_common_ends_running_status)
{
	expect_however_cut(BYTES("\x90\x3c\x40\xf2\x10\x00\x3c\x40\xf6"), "903c40|f21000|f6|");
}

TEST(a_status_cuts_sysex_short)
{
	expect_however_cut(BYTES("\xf0\x01\xf0\x02\x80\x3c\x00"), "f001!f002!803c00|");
}

TEST(strays_are_dropped)
{
	expect_however_cut(BYTES("\x01\xf7\x90\x3c\xd0\x07"), "d007|");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(running_status_is_filled_in),
		cmocka_unit_test(real_time_may_come_anywhere),
		cmocka_unit_test(system_common_ends_running_status),
		cmocka_unit_test(a_status_cuts_sysex_short),
		cmocka_unit_test(strays_are_dropped),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
