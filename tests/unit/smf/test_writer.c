// SPDX-License-Identifier: GPL-2.0-or-later
#include <unistd.h>

#include "files.h"
#include "smf/writer.h"

static struct error error;

static void write_event(struct smf_writer *writer, uint64_t tick, uint8_t status,
			const uint8_t *data, size_t size)
{
	smf_write_event(
		writer,
		&(struct smf_event){ .tick = tick, .status = status, .data = data, .size = size });
}

static void expect_file(struct smf_writer *writer, const uint8_t *bytes, size_t size)
{
	struct capture capture;

	assert_int_equal(smf_writer_print(writer, capture_begin(&capture), &error), 0);
	fclose(capture.stream);
	assert_int_equal(capture.size, size);
	assert_memory_equal(capture.text, bytes, size);
	free(capture.text);
	smf_writer_free(writer);
}

static void expect_stored(int fd, const uint8_t *bytes, size_t size)
{
	uint8_t stored[64];

	assert_int_equal(pread(fd, stored, sizeof(stored), 0), size);
	assert_memory_equal(stored, bytes, size);
}

TEST(each_kind_of_event_has_its_form)
{
	struct smf_writer writer;

	smf_writer_init(&writer, 96);
	smf_write_tempo(&writer, 0, 500000);
	write_event(&writer, 128, 0x90, BYTES("\x3c\x40"));
	write_event(&writer, 100, 0xf0, BYTES("\x43\xf7"));
	write_event(&writer, 129, 0xf3, BYTES("\x05"));
	smf_write_end(&writer, 131);
	expect_file(&writer, BYTES(ONE_TRACK TRACK("\x1a") "\0\xff\x51\3\x07\xa1\x20"
							   "\x81\0\x90\x3c\x40"
							   "\0\xf0\2\x43\xf7"
							   "\1\xf7\2\xf3\5"
							   "\2\xff\x2f\0"));
}

TEST(a_rest_beyond_28_bits_is_broken_up)
{
	struct smf_writer writer;

	smf_writer_init(&writer, 96);
	write_event(&writer, SMF_MAX_QUANTITY + 2, 0xc0, BYTES("\1"));
	expect_file(&writer, BYTES(ONE_TRACK TRACK("\x0d") "\xff\xff\xff\x7f\xf7\0\2\xc0\1" END));
}

TEST(each_sync_leaves_a_whole_file_even_at_the_size_limit)
{
	uint8_t *huge = calloc(SMF_MAX_SIZE, 1);
	FILE *file = tmpfile();
	struct smf_writer writer;

	smf_writer_init(&writer, 96);
	write_event(&writer, 1, 0xc0, BYTES("\1"));
	assert_int_equal(smf_writer_sync(&writer, fileno(file), &error), 0);
	expect_stored(fileno(file), BYTES(ONE_TRACK TRACK("\7") "\1\xc0\1" END));

	write_event(&writer, 3, 0xc0, BYTES("\2"));
	write_event(&writer, 3, 0xf0, huge, SMF_MAX_SIZE);
	assert_int_equal(smf_writer_sync(&writer, fileno(file), &error), -1);
	assert_contains(error.text, "limit");
	expect_stored(fileno(file), BYTES(ONE_TRACK TRACK("\x0a") "\1\xc0\1\2\xc0\2" END));
	smf_writer_free(&writer);
	fclose(file);
	free(huge);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_kind_of_event_has_its_form),
		cmocka_unit_test(a_rest_beyond_28_bits_is_broken_up),
		cmocka_unit_test(each_sync_leaves_a_whole_file_even_at_the_size_limit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
