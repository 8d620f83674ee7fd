// SPDX-License-Identifier: GPL-2.0-or-later
/* The way out: the joiner and the outbox. */
#include "alsa/core/dropped.h"
#include "alsa/midi/merger.h"
#include "alsa/midi/sysex_joiner.h"
#include "wire.h"

#define LIMIT 16

static struct outbox outbox;
static struct sysex_joiner joiner;
static struct merger merger;

static void merge(void *context, unsigned int sender, const struct midi_message *message)
{
	merger_add(context, sender, message);
}

static int set_up(void **state __attribute__((unused)))
{
	joiner = (struct sysex_joiner){ .outbox = &outbox, .handler = merge, .context = &merger };
	merger = (struct merger){ .outbox = &outbox };
	return !outbox_init(&outbox, LIMIT);
}

static int tear_down(void **state __attribute__((unused)))
{
	sysex_joiner_forget_all(&joiner);
	merger_forget_all(&merger);
	outbox_free(&outbox);
	return joiner.held != 0;
}

static void feed(unsigned int sender, const char *hex)
{
	const struct wire wire = wire_from(hex);

	sysex_joiner_feed(&joiner, sender, wire.bytes, wire.size, 0);
}

TEST(the_sysex_of_two_senders_does_not_mix)
{
	feed(1, "F0 41");
	feed(2, "F0 43");
	feed(3, "90 3C 40");
	feed(1, "01 F7");
	feed(2, "02 C0 05");
	outbox_expect(&outbox, "90 3C 40 F0 41 01 F7 F0 43 02 C0 05");
}

TEST(past_the_limit_a_whole_message_is_refused)
{
	const uint64_t before = dropped_total(DROPPED_BUFFER_FULL);

	feed(1, "F0 01 02 03 04 05 06 F7 F0 01 02 03 04 05");
	feed(1, "06 07 08");
	feed(1, "09 F7 F0 7D F7");
	outbox_expect(&outbox, "F0 01 02 03 04 05 06 F7 F0 7D F7");
	assert_int_equal(dropped_total(DROPPED_BUFFER_FULL) - before, 1);
}

TEST(a_full_outbox_still_ends_notes)
{
	feed(1, "90 3C 40 F0 01 02 03 04 05 06 07 08 09 0A 0B F7 90 3D 40 3C 00");
	outbox_expect(&outbox, "90 3C 40 F0 01 02 03 04 05 06 07 08 09 0A 0B F7 90 3C 00");
}

TEST(an_unfinished_message_is_given_up_and_counted)
{
	const uint64_t before = dropped_total(DROPPED_UNFINISHED_SYSEX);

	feed(1, "F0 01");
	feed(2, "F0 02");
	sysex_joiner_forget(&joiner, 1);
	assert_near(sysex_joiner_run(&joiner, 1), SYSEX_JOINER_TIMEOUT, 0);
	assert_true(isinf(sysex_joiner_run(&joiner, SYSEX_JOINER_TIMEOUT)));
	feed(1, "F7");
	feed(2, "F7");
	outbox_expect(&outbox, "");
	assert_int_equal(dropped_total(DROPPED_UNFINISHED_SYSEX) - before, 2);
}

TEST(rules_can_apply_on_the_way_out)
{
	struct rules rules = { .count = 0 };
	struct error error;

	assert_int_equal(rules_add(&rules, "roland", false, &error), 0);
	joiner.rules = &rules;
	feed(1, "F0 41 F7 F0 42 F7 F0 F7 F0 41 F6");
	outbox_expect(&outbox, "F0 42 F7 F0 F7 F6");
}

TEST(clock_overtakes_all_but_song_position)
{
	feed(1, "F0 01 F7 FF F8 FC");
	outbox_expect(&outbox, "F8 FC F0 01 F7 FF");
	feed(1, "F0 01 F7 F8 F2 10 00 FB F8");
	outbox_expect(&outbox, "F8 F0 01 F7 F2 10 00 FB F8");
}

TEST(breaking_off_ends_only_what_has_left)
{
	uint8_t bytes[8];

	feed(1, "90 3C 40 B0 40 7F F0 01 02 F7 90 3E 40");
	outbox_remove(&outbox, bytes, outbox_peek(&outbox, bytes, sizeof(bytes)));
	assert_int_equal(outbox_break_off(&outbox), 5);
	outbox_expect(&outbox, "F7 80 3C 40 B0 40 00");
}

TEST(bytes_keep_their_order_round_the_ring)
{
	uint8_t bytes[3];

	outbox_add(&outbox, (uint8_t[]){ 0xe0, 0, 0 }, 3);
	for (unsigned int i = 0; i < 20000; i++) {
		outbox_add(&outbox, (uint8_t[]){ 0xe0, (i + 1) & 0x7f, 0 }, 3);
		assert_int_equal(outbox_peek(&outbox, bytes, 2), 0);
		assert_int_equal(outbox_peek(&outbox, bytes, 3), 3);
		assert_int_equal(bytes[1], i & 0x7f);
		outbox_remove(&outbox, bytes, 3);
	}
}

TEST(running_status_lasts_until_a_system_message)
{
	outbox.uses_running_status = true;
	feed(1, "90 3C 40 90 3E 40 C0 01 C0 02");
	outbox_expect(&outbox, "90 3C 40 3E 40 C0 01 02");
	feed(2, "F8 C0 03 F6 C0 04 F0 F7 C0 05 FF C0 06");
	outbox_expect(&outbox, "F8 03 F6 C0 04 F0 F7 C0 05 FF C0 06");
	outbox.status = 0;
	feed(1, "C0 07");
	outbox_expect(&outbox, "C0 07");
}

TEST(breaking_off_centres_the_wheels)
{
	feed(1, "E0 7F 7F D1 10 B2 01 20 E3 00 40");
	outbox_expect(&outbox, "E0 7F 7F D1 10 B2 01 20 E3 00 40");
	outbox_break_off(&outbox);
	outbox_expect(&outbox, "E0 00 40 D1 00 B2 01 00");
}

static void play(unsigned int sender, const char *hex)
{
	feed(sender, hex);
	outbox_expect(&outbox, hex);
}

TEST(a_sender_that_leaves_ends_only_its_own_notes)
{
	play(1, "B0 40 7F 90 3C 40 90 3E 40 90 40 40");
	play(1, "E0 00 00 B1 40 7F");
	play(2, "B1 40 7F 90 3E 40 80 40 00 90 43 40");
	merger_forget(&merger, 1);
	outbox_expect(&outbox, "80 3C 40 B0 40 00 E0 00 40");
	merger_forget(&merger, 2);
	outbox_expect(&outbox, "80 3E 40 80 43 40 B1 40 00");
}

TEST(a_sender_that_only_sets_a_wheel_leaves_it_set)
{
	play(1, "B0 01 20");
	merger_forget(&merger, 1);
	outbox_expect(&outbox, "");
}

#define OUTPUT_TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		OUTPUT_TEST(the_sysex_of_two_senders_does_not_mix),
		OUTPUT_TEST(past_the_limit_a_whole_message_is_refused),
		OUTPUT_TEST(a_full_outbox_still_ends_notes),
		OUTPUT_TEST(an_unfinished_message_is_given_up_and_counted),
		OUTPUT_TEST(rules_can_apply_on_the_way_out),
		OUTPUT_TEST(clock_overtakes_all_but_song_position),
		OUTPUT_TEST(breaking_off_ends_only_what_has_left),
		OUTPUT_TEST(bytes_keep_their_order_round_the_ring),
		OUTPUT_TEST(running_status_lasts_until_a_system_message),
		OUTPUT_TEST(breaking_off_centres_the_wheels),
		OUTPUT_TEST(a_sender_that_leaves_ends_only_its_own_notes),
		OUTPUT_TEST(a_sender_that_only_sets_a_wheel_leaves_it_set),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
