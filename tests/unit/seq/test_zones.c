// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/zones.h"
#include "wire.h"

static struct zones zones;
static struct keyboard keyboard;
static struct wire out;

/* NULL ends them. */
static void set_zones(const char *const *texts)
{
	struct error error;

	for (zones.count = 0; *texts; texts++)
		if (zones_add(&zones, *texts, &error))
			fail_msg("%s", error.text);
}

#define ZONES(...) set_zones((const char *[]){ __VA_ARGS__, NULL })

static int set_up(void **state __attribute__((unused)))
{
	keyboard = (struct keyboard){ .zones = &zones, .handler = wire_add, .context = &out };
	return 0;
}

static void play(void *context, const struct midi_message *message)
{
	keyboard_play(context, message);
}

static void expect(const char *played, const char *heard)
{
	wire_feed(played, play, &keyboard);
	wire_expect(&out, heard);
}

TEST(a_split_moves_each_key_to_its_channel)
{
	ZONES("0-59:2:-12", "60-127:1");
	expect("90 30 40 A0 30 05 95 3C 41", "91 24 40 A1 24 05 90 3C 41");
	expect("80 30 10 95 3C 00 80 31 00", "81 24 10 90 3C 00");
	expect("F8 FA F2 00 00 F0 01 F7", "");
}

TEST(zones_that_overlap_layer)
{
	ZONES("0-127:1", "60-72:2:+7", "60-60:1");
	expect("90 3C 40", "90 3C 40 91 43 40");
	expect("90 3C 50 3C 00", "80 3C 40 81 43 40 90 3C 50 91 43 50 90 3C 00 91 43 00");
}

TEST(controllers_go_once_to_each_channel)
{
	ZONES("0-9:3", "10-19:1", "20-29:3:12");
	expect("B5 40 7F E0 01 02 D0 03", "B2 40 7F B0 40 7F E2 01 02 E0 01 02 D2 03 D0 03");
}

TEST(a_note_out_of_range_is_left_out)
{
	ZONES("0-59:1:-12", "60-127:2:12");
	expect("90 0B 40 0C 40 73 40 74 40 74 00", "90 00 40 91 7F 40");
}

TEST(what_is_down_ends_where_it_began)
{
	ZONES("0-127:2:12");
	expect("90 3C 40 B0 40 7F", "91 48 40 B1 40 7F");
	ZONES("0-127:3");
	expect("B0 07 10 40 00 40 7F", "B2 07 10 B2 40 00 B1 40 00 B2 40 7F");
	zones.count = 0;
	assert_true(keyboard_is_in_use(&keyboard));
	expect("80 3C 00 B0 40 00", "81 48 00 B2 40 00");
	assert_false(keyboard_is_in_use(&keyboard));
}

static void expect_keys(const char *text, int low, int high)
{
	ZONES(text);
	assert_int_equal(zones.items[0].keys.low, low);
	assert_int_equal(zones.items[0].keys.high, high);
}

TEST(keys_have_names)
{
	expect_keys("C4-G9:1", 60, 127);
	expect_keys("C-1-B-1:1", 0, 11);
	expect_keys("f#-1-bb3:1", 6, 58);
	expect_keys("0-Db-1:1", 0, 1);
	expect_keys("B3 - 64:1", 59, 64);
}

static void expect_mistake(const char *text, const char *message)
{
	const size_t count = zones.count;
	struct error error;

	assert_int_equal(zones_add(&zones, text, &error), -1);
	assert_contains(error.text, message);
	assert_int_equal(zones.count, count);
}

TEST(a_bad_zone_names_the_mistake_and_the_range)
{
	zones.count = 0;
	expect_mistake("0-59", "the channel is missing");
	expect_mistake("60:1", "LOW-HIGH, from 0 to 127");
	expect_mistake(":1", "LOW-HIGH, from 0 to 127");
	expect_mistake("0-128:1", "from 0 to 127, or a name from C-1 to G9");
	expect_mistake("H2-C4:1", "not 'H2'");
	expect_mistake("0-G#9:1", "not 'G#9'");
	expect_mistake("Cb-1-5:1", "not 'Cb-1'");
	expect_mistake("5-:1", "not ''");
	expect_mistake("60-59:1", "the low key 60 is above the high key 59");
	expect_mistake("0-59:0", "the channel must be a whole number from 1 to 16, not '0'");
	expect_mistake("0-59:1:up", "the semitones must be a whole number from -127 to 127");
	zones.count = ZONES_MAX;
	expect_mistake("0-59:1", "limit of 8 zones");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_split_moves_each_key_to_its_channel, set_up),
		cmocka_unit_test_setup(zones_that_overlap_layer, set_up),
		cmocka_unit_test_setup(controllers_go_once_to_each_channel, set_up),
		cmocka_unit_test_setup(a_note_out_of_range_is_left_out, set_up),
		cmocka_unit_test_setup(what_is_down_ends_where_it_began, set_up),
		cmocka_unit_test_setup(keys_have_names, set_up),
		cmocka_unit_test_setup(a_bad_zone_names_the_mistake_and_the_range, set_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
