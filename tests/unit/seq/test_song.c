// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/song.h"
#include "smf/writer.h"
#include "wire.h"

static struct smf_writer writer;
static struct outbox outbox;
static struct song song;

static void put_each(void *tick, const struct midi_message *message)
{
	smf_write_event(&writer, &(struct smf_event){ .tick = *(const int *)tick,
						      .status = message->bytes[0],
						      .data = message->bytes + 1,
						      .size = message->size - 1 });
}

static void put(int tick, const char *hex)
{
	wire_feed(hex, put_each, &tick);
}

static void load(bool loops)
{
	const struct smf smf = read_back(&writer);
	struct error error;

	smf_writer_free(&writer);
	assert_true(outbox_init(&outbox, 1000));
	assert_int_equal(song_init(&song, &smf, loops, &outbox, &error), 0);
}

static int tear_down(void **state __attribute__((unused)))
{
	song_free(&song);
	outbox_free(&outbox);
	return 0;
}

TEST(events_come_at_their_ticks_and_the_end_releases)
{
	smf_writer_init(&writer, 480);
	put(0, "F0 7E");
	smf_write_event(&writer, &(struct smf_event){ .status = SMF_ESCAPE,
						      .data = (uint8_t[]){ 1, 0xf7 },
						      .size = 2 });
	put(240, "90 3C 40");
	smf_write_end(&writer, 960);
	load(false);

	assert_int_equal(song.ticks_per_quarter, 360);
	assert_true(song_play(&song, 179));
	outbox_expect(&outbox, "F0 7E 01 F7");
	assert_true(song_play(&song, 180));
	outbox_expect(&outbox, "90 3C 40");
	assert_int_equal(song_next_tick(&song), 720);
	assert_false(song_play(&song, 720));
	outbox_expect(&outbox, "80 3C 40");
}

TEST(a_loop_repeats_whole_bars_without_drift)
{
	smf_writer_init(&writer, 1000);
	smf_write_meter(&writer, 0, (struct meter){ 7, 8 });
	put(333, "C0 01");
	smf_write_end(&writer, 3501);
	load(true);

	for (uint64_t lap = 0; lap < 100000; lap++) {
		assert_true(song_play(&song, lap * 7 * 360 + 119));
		assert_true(outbox_is_empty(&outbox));
		assert_true(song_play(&song, lap * 7 * 360 + 120));
		outbox_expect(&outbox, "C0 01");
	}
	song_seek(&song, 3 * 7 * 360 + 1);
	assert_int_equal(song_next_tick(&song), 3 * 7 * 360 + 120);
}

TEST(a_tempo_within_a_clock_is_averaged)
{
	smf_writer_init(&writer, 96);
	smf_write_tempo(&writer, 98, 1000000);
	load(true);
	assert_int_equal(song.ticks_per_quarter, 96);
	assert_near(song_tempo(&song, 23), 120, 1e-6);
	assert_near(song_tempo(&song, 24), 80, 1e-6);
	assert_near(song_tempo(&song, 25), 60, 1e-6);
	assert_near(song_tempo(&song, 96), 120, 1e-6);
}

TEST(a_jump_restores_programs_and_controllers)
{
	smf_writer_init(&writer, 96);
	put(0, "B1 00 01 C1 05 B1 00 02 07 10 07 50 40 7F 65 00 64 00 06 0C 65 7F 64 7F 7B 00 "
	       "91 3C 40");
	put(100, "E1 00 60 B1 01 30 C1 06");
	smf_write_end(&writer, 400);
	load(false);

	song_play(&song, 100);
	outbox_break_off(&outbox);
	song_seek(&song, 100);
	outbox_expect(&outbox, "B1 01 00 E1 00 40 B1 00 01 C1 05 B1 00 02 B1 07 50 "
			       "B1 65 00 B1 64 00 B1 06 0C B1 65 7F B1 64 7F");
	song_resume(&song);
	song_play(&song, 100);
	outbox_expect(&outbox, "B1 40 7F E1 00 60 B1 01 30 C1 06");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(events_come_at_their_ticks_and_the_end_releases,
					  tear_down),
		cmocka_unit_test_teardown(a_loop_repeats_whole_bars_without_drift, tear_down),
		cmocka_unit_test_teardown(a_tempo_within_a_clock_is_averaged, tear_down),
		cmocka_unit_test_teardown(a_jump_restores_programs_and_controllers, tear_down),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
