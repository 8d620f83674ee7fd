// SPDX-License-Identifier: GPL-2.0-or-later
/* The SysEx rules, and the way in from the card. */
#include "alsa/midi/midi_in.h"
#include "wire.h"

/* Each rule starts with + or -. NULL ends them. */
static struct rules make_rules(const char *const *texts)
{
	struct rules rules = { .count = 0 };
	struct error error;

	for (; *texts; texts++)
		if (rules_add(&rules, *texts + 1, **texts == '+', &error))
			fail_msg("%s", error.text);
	return rules;
}

#define RULES(...) make_rules((const char *[]){ __VA_ARGS__, NULL })

struct bench {
	struct rules rules;
	struct sysex_gate gate;
	struct wire out;
};

static void through_gate(void *context, const struct midi_message *message)
{
	struct bench *bench = context;

	sysex_gate_feed(&bench->gate, &bench->rules, message, wire_add, &bench->out);
}

/* The result must not depend on the size of the pieces. */
static void expect_filtered(struct rules rules, const char *sent, const char *passed)
{
	const struct wire in = wire_from(sent);

	for (size_t piece = 1; piece <= in.size; piece++) {
		struct bench bench = { .rules = rules };
		struct midi_parser parser = { 0 };

		for (size_t at = 0; at < in.size; at += piece)
			midi_parser_feed(&parser, in.bytes + at,
					 at + piece < in.size ? piece : in.size - at, through_gate,
					 &bench);
		wire_expect(&bench.out, passed);
	}
}

TEST(allow_rules_shut_out_the_rest)
{
	expect_filtered(RULES("+43 1?"), "F0 43 12 05 F7 F0 43 22 05 F7 F0 41 12 F7 F0 43 F7 F0 F7",
			"F0 43 12 05 F7");
	expect_filtered(RULES("+002032"), "F0 00 20 29 01 F7 F0 00 20 32 01 02 F7",
			"F0 00 20 32 01 02 F7");
}

TEST(deny_wins)
{
	expect_filtered(RULES("+Yamaha", "-yamaha ?? 09"),
			"F0 43 00 09 01 F7 F0 43 00 08 F7 F0 43 F7", "F0 43 00 08 F7 F0 43 F7");
	expect_filtered(RULES("-universal"), "F0 7E 01 F7 F0 7F 01 F7 F0 7D 01 F7 F0 F7",
			"F0 7D 01 F7 F0 F7");
}

TEST(other_messages_pass_a_denied_one)
{
	expect_filtered(RULES("-41"), "F0 41 10 90 3C 40", "90 3C 40");
	expect_filtered(RULES("-41"), "F0 F8 41 FE 10 F7 F0 41 F0 42 F7", "F8 FE F0 42 F7");
}

static void expect_refused(const char *text, const char *message)
{
	struct rules rules = { .count = 0 };
	struct error error;

	assert_int_equal(rules_add(&rules, text, true, &error), -1);
	assert_contains(error.text, message);
	assert_int_equal(rules.count, 0);
}

TEST(bad_rules_are_explained)
{
	char long_rule[2 * RULE_MAX_BYTES + 3] = "";

	expect_refused("", "empty");
	expect_refused("4", "'4' is not hex");
	expect_refused("yamha", "'yamha' is not hex");
	expect_refused("universal 0x", "'0x' is not hex");
	expect_refused("F0 43", "leave out the F0");
	expect_refused("43 9?", "9? cannot match");
	memset(long_rule, '0', sizeof(long_rule) - 1);
	expect_refused(long_rule, "at most 32 bytes");
}

TEST(a_byte_may_be_written_as_programs_and_manuals_do)
{
	const struct rules plain = RULES("+43 1? 04");
	const struct rules others =
		RULES("+0x43 0X1? 0x4", "+43H, 1?h, 04H", "+$43,$1?,$04", "+0x431?04");

	for (size_t i = 0; i < others.count; i++)
		assert_memory_equal(&others.items[i], plain.items, sizeof(struct rule));
	expect_refused("0xF0", "leave out the F0");
}

static void expect_hunter(struct rules rules, enum ym3802_sysex_filter filter, int maker,
			  int device)
{
	const struct hunter hunter = rules_plan_hunter(&rules);

	assert_int_equal(hunter.filter, filter);
	assert_int_equal(hunter.maker, maker);
	assert_int_equal(hunter.device, device);
}

TEST(the_hunter_takes_the_first_cut)
{
	expect_hunter(RULES("-41"), YM3802_SYSEX_ALL, 0, 0);
	expect_hunter(RULES("+41", "+43"), YM3802_SYSEX_ALL, 0, 0);
	expect_hunter(RULES("+4?"), YM3802_SYSEX_ALL, 0, 0);
	expect_hunter(RULES("+43 1?", "-41"), YM3802_SYSEX_BY_MAKER, 0x43, 0);
	expect_hunter(RULES("+behringer", "+novation"), YM3802_SYSEX_BY_DEVICE, 0, 0x20);
	expect_hunter(RULES("+7E 7F"), YM3802_SYSEX_BY_DEVICE, 0x7e, 0x7f);
	expect_hunter(RULES("+41 7F", "+41 10 16"), YM3802_SYSEX_BY_DEVICE_OR_7F, 0x41, 0x10);
}

static void receive(struct midi_in *in, const char *hex)
{
	const struct wire wire = wire_from(hex);

	for (size_t i = 0; i < wire.size; i++)
		midi_in_take_event(in, &(struct ym3802_event){ .type = YM3802_EVENT_INPUT,
							       .tick = i,
							       .value = wire.bytes[i] });
}

TEST(a_message_has_the_tick_of_its_first_byte)
{
	struct wire out = { .size = 0 };
	struct midi_in in;

	midi_in_init(&in, &(struct ym3802_info){ 0 }, wire_add, &out);
	receive(&in, "90 3C 40 FC 3C F8 00");
	assert_int_equal(in.tick, 4);
	midi_in_break_off(&in);
	wire_expect(&out, "90 3C 40 FC F8 90 3C 00");
}

TEST(silence_ends_notes_only_after_active_sensing)
{
	struct wire out = { .size = 0 };
	struct midi_in in;

	midi_in_init(&in, &(struct ym3802_info){ 0 }, wire_add, &out);
	receive(&in, "91 3C 40 B2 40 7F 42 7F 42 00");
	assert_true(isinf(midi_in_run(&in, 100)));
	receive(&in, "FE");
	out.size = 0;
	assert_near(midi_in_run(&in, 0.3), 0.325, 0.025);
	wire_expect(&out, "");
	assert_true(isinf(midi_in_run(&in, 0.35)));
	wire_expect(&out, "81 3C 40 B2 40 00");
}

TEST(an_overrun_ends_the_message_and_the_notes)
{
	struct wire out = { .size = 0 };
	struct midi_in in;

	midi_in_init(&in, &(struct ym3802_info){ 0 }, wire_add, &out);
	receive(&in, "90 3C 40 F0 01");
	midi_in_take_event(&in, &(struct ym3802_event){ .type = YM3802_EVENT_OVERRUN });
	receive(&in, "02 F7");
	wire_expect(&out, "90 3C 40 F0 01 80 3C 40");
}

static void count_empty_pieces(void *count, const struct midi_message *message)
{
	*(int *)count += !message->size && !message->last;
}

TEST(a_sysex_that_stalls_is_handed_on_once_and_may_go_on)
{
	struct midi_in in;
	int count = 0;

	midi_in_init(&in, &(struct ym3802_info){ 0 }, count_empty_pieces, &count);
	receive(&in, "F0 43 01");
	assert_near(midi_in_run(&in, 0.1), 0.5, 0);
	assert_true(isinf(midi_in_run(&in, 0.5)));
	receive(&in, "F8");
	assert_true(isinf(midi_in_run(&in, 9)));
	assert_int_equal(count, 1);
	assert_true(in.parser.in_sysex);
}

TEST(a_sysex_that_stalls_before_its_verdict_ends)
{
	const struct rules rules = RULES("-43 01 02");
	struct wire out = { .size = 0 };
	struct midi_in in;

	midi_in_init(&in, &(struct ym3802_info){ 0 }, wire_add, &out);
	in.rules = &rules;
	receive(&in, "F0 43 01");
	midi_in_run(&in, midi_in_run(&in, 0));
	receive(&in, "02 F7");
	wire_expect(&out, "F0 43 01");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(allow_rules_shut_out_the_rest),
		cmocka_unit_test(deny_wins),
		cmocka_unit_test(other_messages_pass_a_denied_one),
		cmocka_unit_test(bad_rules_are_explained),
		cmocka_unit_test(a_byte_may_be_written_as_programs_and_manuals_do),
		cmocka_unit_test(the_hunter_takes_the_first_cut),
		cmocka_unit_test(a_message_has_the_tick_of_its_first_byte),
		cmocka_unit_test(silence_ends_notes_only_after_active_sensing),
		cmocka_unit_test(an_overrun_ends_the_message_and_the_notes),
		cmocka_unit_test(a_sysex_that_stalls_is_handed_on_once_and_may_go_on),
		cmocka_unit_test(a_sysex_that_stalls_before_its_verdict_ends),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
