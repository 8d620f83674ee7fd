// SPDX-License-Identifier: GPL-2.0-or-later
/* Naming a chord, and moving a pattern to it. */
#include "alsa/song/pattern.h"
#include "wire.h"

static struct hand hand;
static struct pattern pattern;
static struct wire out;
static double now;

static int set_up(void **state __attribute__((unused)))
{
	hand = (struct hand){ .range = { 36, 59 } };
	pattern_init(&pattern, wire_add, &out);
	return 0;
}

static void press(void *context, const struct midi_message *message)
{
	hand_take(context, message, now);
}

static void play(void *context, const struct midi_message *message)
{
	pattern_play(context, message);
}

/* Returns whether a chord is named within that many seconds. */
static bool hold(const char *keys, double seconds)
{
	struct chord chord;

	wire_feed(keys, press, &hand);
	now += seconds;
	if (!hand_names(&hand, now, &chord))
		return false;
	pattern_set_chord(&pattern, chord);
	return true;
}

static void expect_chord(int root, int third, int seventh)
{
	assert_int_equal(pattern.chord.root, root);
	assert_int_equal(pattern.chord.third, third);
	assert_int_equal(pattern.chord.seventh, seventh);
}

static void expect(const char *written, const char *heard)
{
	wire_feed(written, play, &pattern);
	wire_expect(&out, heard);
}

TEST(a_minor_moves_the_pattern_down)
{
	expect("90 30 40 30 00", "90 30 40 90 30 00");
	assert_true(hold("90 2D 40 30 40 34 40", 1));
	expect("90 30 40 34 40 37 40 3A 40", "90 2D 40 90 30 40 90 34 40 90 39 40");
	expect("99 24 40 B0 07 30 A0 34 01", "99 24 40 B0 07 30 A0 30 01");
}

static void strike_inversion(const int tones[4], int root, int lowest)
{
	set_up(NULL);
	for (size_t i = 0; i < 4; i++) {
		const int above_lowest = (tones[i] - tones[lowest] + OCTAVE) % OCTAVE;

		midi_emit(press, &hand, MIDI_NOTE_ON,
			  36 + (root + tones[lowest]) % OCTAVE + above_lowest, 1);
	}
	assert_true(hold("", 1));
}

/* Each of C, E, G and B flat must become its tone of the chord, at most six semitones away. */
static void expect_moved_to(const int tones[4], int root)
{
	static const int written[] = { 0, 4, 7, 10 };

	for (int key = 0; key < MIDI_KEYS; key++) {
		out.size = 0;
		midi_emit(play, &pattern, MIDI_NOTE_OFF, key, 0);
		assert_in_range(out.bytes[1], 0, MIDI_KEYS - 1);
		if (key >= 6 && key < MIDI_KEYS - 6)
			assert_in_range(abs(out.bytes[1] - key), 0, 6);
		for (size_t i = 0; i < 4; i++)
			if (key % OCTAVE == written[i])
				assert_int_equal(out.bytes[1] % OCTAVE, (root + tones[i]) % OCTAVE);
	}
	out.size = 0;
}

TEST(every_chord_is_followed_in_every_inversion)
{
	static const int chords[][4] = { { 0, 4, 7, 12 }, { 0, 3, 7, 12 }, { 0, 4, 7, 10 },
					 { 0, 3, 7, 10 }, { 0, 4, 7, 11 }, { 0, 3, 7, 11 } };

	for (size_t i = 0; i < ARRAY_SIZE(chords); i++)
		for (int root = 0; root < OCTAVE; root++)
			for (int lowest = 0; lowest < 4; lowest++) {
				strike_inversion(chords[i], root, lowest);
				expect_chord(root, chords[i][1], chords[i][3]);
				expect_moved_to(chords[i], root);
			}
}

TEST(one_key_is_major_and_holds_until_the_next_chord)
{
	assert_true(hold("90 29 40 29 00", 1));
	assert_false(hold("90 3C 40", 1));
	assert_false(hold("90 30 40 31 40 32 40", 1));
	assert_false(hold("90 30 00 31 00", 1));
	expect_chord(5, 4, OCTAVE);
}

TEST(keys_within_30_ms_are_one_chord_and_lifting_them_changes_nothing)
{
	assert_false(hold("90 2D 40", 0.015));
	assert_false(hold("90 30 40", 0.015));
	assert_true(hold("90 34 40", 0.002));
	assert_false(hold("80 2D 00", 1));
	assert_false(hold("80 30 00", 1));
	expect_chord(9, 3, OCTAVE);
}

TEST(a_legato_change_counts_once_the_old_keys_are_up)
{
	assert_true(hold("90 30 40 34 40 37 40", 1));
	assert_false(hold("90 32 40 35 40 39 40", 0.05));
	assert_true(hold("90 30 00 34 00 37 00", 0.05));
	expect_chord(2, 3, OCTAVE);
}

TEST(no_note_hangs_at_a_change)
{
	expect("90 30 40 34 50 99 24 40", "90 30 40 90 34 50 99 24 40");
	assert_true(hold("90 30 40 33 40 37 40", 1));
	wire_expect(&out, "80 34 40 90 33 50");
	expect("80 30 00 34 00", "80 30 00 80 33 00");
}

TEST(one_finger_may_play_legato)
{
	assert_true(hold("90 30 40", 1));
	assert_true(hold("90 32 40", 0.08));
	assert_true(hold("90 30 00", 1));
	expect_chord(2, 4, OCTAVE);
}

TEST(a_seventh_that_is_added_stays_however_the_hand_is_lifted)
{
	assert_true(hold("90 30 40 34 40 37 40", 1));
	assert_true(hold("90 3A 40", 0.1));
	assert_false(hold("90 30 00 34 00 37 00 3A 00", 1));
	expect_chord(0, 4, 10);

	assert_true(hold("90 30 40 34 40 37 40", 1));
	assert_true(hold("90 3A 40", 0.5));
	assert_false(hold("90 30 00 34 00 37 00", 1));
	expect_chord(0, 4, 10);
}

TEST(a_key_that_both_chords_have_is_held)
{
	expect("90 30 40 34 40 37 40", "90 30 40 90 34 40 90 37 40");
	assert_true(hold("90 2D 40 30 40 34 40", 1));
	wire_expect(&out, "80 37 40 90 2D 40");
}

TEST(two_notes_on_one_key_get_one_end_for_each_start)
{
	assert_true(hold("90 30 40 30 00", 1));
	expect("90 3A 40 3C 50", "90 3C 40 80 3C 40 90 3C 50");
	assert_true(hold("90 32 40", 1));
	wire_expect(&out, "80 3C 40 90 3E 40");
	expect("80 3A 00", "");
	expect("80 3C 00", "80 3E 00");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(a_minor_moves_the_pattern_down, set_up),
		cmocka_unit_test_setup(every_chord_is_followed_in_every_inversion, set_up),
		cmocka_unit_test_setup(one_key_is_major_and_holds_until_the_next_chord, set_up),
		cmocka_unit_test_setup(
			keys_within_30_ms_are_one_chord_and_lifting_them_changes_nothing, set_up),
		cmocka_unit_test_setup(a_legato_change_counts_once_the_old_keys_are_up, set_up),
		cmocka_unit_test_setup(no_note_hangs_at_a_change, set_up),
		cmocka_unit_test_setup(one_finger_may_play_legato, set_up),
		cmocka_unit_test_setup(a_seventh_that_is_added_stays_however_the_hand_is_lifted,
				       set_up),
		cmocka_unit_test_setup(a_key_that_both_chords_have_is_held, set_up),
		cmocka_unit_test_setup(two_notes_on_one_key_get_one_end_for_each_start, set_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
