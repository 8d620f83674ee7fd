// SPDX-License-Identifier: GPL-2.0-or-later
#include "files.h"
#include "smf/smf.h"

#define TWO_TRACKS TRACK("\x07") "\x10\xc0\x01" END TRACK("\x0a") "\x08\xc1\x02\x08\xc1\x03" END

static struct error error;

/* Each event as TICK:STATUS[DATA], without the ends of the tracks. */
static void expect_events(const uint8_t *bytes, size_t size, const char *expected)
{
	struct capture capture;
	struct smf smf;

	assert_int_equal(smf_parse(&smf, bytes, size, &error), 0);
	capture_begin(&capture);
	for (size_t i = 0; i < smf.events.count; i++) {
		const struct smf_event *event = &smf.events.items[i];

		if (smf_is_meta(event, SMF_META_END_OF_TRACK))
			continue;
		fprintf(capture.stream, "%u:%02x", (unsigned int)event->tick, event->status);
		for (size_t at = 0; at < event->size; at++)
			fprintf(capture.stream, "%02x", event->data[at]);
		fputc(' ', capture.stream);
	}
	smf_free(&smf);
	capture_expect(&capture, expected);
}

static void expect_refusal(const uint8_t *bytes, size_t size, const char *words)
{
	struct smf smf;

	assert_int_equal(smf_parse(&smf, bytes, size, &error), -1);
	assert_contains(error.text, words);
}

TEST(running_status_outlasts_meta_and_sysex_events)
{
	expect_events(BYTES(ONE_TRACK TRACK("\x18") "\0\x90\x3c\x40"
						    "\1\xff\x06\x01\x41"
						    "\1\x3e\x40"
						    "\1\xf0\x02\x43\xf7"
						    "\1\x40\x40" END),
		      "0:903c40 1:ff41 2:903e40 3:f043f7 4:904040 ");
}

TEST(format_1_merges_by_tick_and_then_by_track)
{
	expect_events(BYTES(HEADER("\1", "\2", "\0\x60") TWO_TRACKS), "8:c102 16:c001 16:c103 ");
}

TEST(format_2_plays_the_tracks_in_turn)
{
	expect_events(BYTES(HEADER("\2", "\2", "\0\x60") TWO_TRACKS), "16:c001 24:c102 32:c103 ");
}

TEST(foreign_chunks_and_a_missing_end_are_allowed)
{
	expect_events(BYTES(ONE_TRACK "Junk\0\0\0\1x" TRACK("\6") "\xff\xff\xff\x7f\xc0\x01"),
		      "268435455:c001 ");
}

TEST(a_riff_wrapper_is_taken_off)
{
	expect_events(BYTES("RIFF\x30\0\0\0RMIDDISP\1\0\0\0x\0data\x19\0\0\0" ONE_TRACK TRACK(
			      "\3") "\5\xc0\x01"),
		      "5:c001 ");
}

TEST(damage_is_named)
{
	expect_refusal(BYTES(""), "empty");
	expect_refusal(BYTES("RIFF\4\0\0\0WAVE"), "such as audio");
	expect_refusal(BYTES(HEADER("\3", "\1", "\0\x60")), "format 3");
	expect_refusal(BYTES(HEADER("\0", "\1", "\0\0")), "time division");
	expect_refusal(BYTES(ONE_TRACK TRACK("\3") "\0\x3c\x40"), "byte 22: data comes before");
	expect_refusal(BYTES(ONE_TRACK TRACK("\4") "\0\x90\x3c\x90"), "lacks a data byte");
	expect_refusal(BYTES(ONE_TRACK TRACK("\4") "\0\xf0\x7f\x01"), "past the end");
	expect_refusal(BYTES(ONE_TRACK TRACK("\5") "\x80\x80\x80\x80\0"), "delta time");
}

TEST(a_file_cut_anywhere_is_refused)
{
	static const uint8_t file[] = HEADER("\1", "\2", "\0\x60") TWO_TRACKS;

	for (size_t size = 4; size < sizeof(file) - 1; size++)
		expect_refusal(file, size, "cut short");
}

TEST(the_size_has_a_limit)
{
	uint8_t *bytes = calloc(SMF_MAX_SIZE + 1, 1);

	expect_refusal(bytes, SMF_MAX_SIZE + 1, "limit of 16384 KiB");
	free(bytes);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(running_status_outlasts_meta_and_sysex_events),
		cmocka_unit_test(format_1_merges_by_tick_and_then_by_track),
		cmocka_unit_test(format_2_plays_the_tracks_in_turn),
		cmocka_unit_test(foreign_chunks_and_a_missing_end_are_allowed),
		cmocka_unit_test(a_riff_wrapper_is_taken_off),
		cmocka_unit_test(damage_is_named),
		cmocka_unit_test(a_file_cut_anywhere_is_refused),
		cmocka_unit_test(the_size_has_a_limit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
