// SPDX-License-Identifier: GPL-2.0-or-later
#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/input.h"
#include "common/output.h"
#include "unit.h"

static struct error error;

static size_t clear_folder(void)
{
	DIR *folder = opendir(".");
	size_t count = 0;

	for (const struct dirent *entry; folder && (entry = readdir(folder));)
		count += !unlink(entry->d_name);
	if (folder)
		closedir(folder);
	return count;
}

static void expect_content(const char *path, const char *expected)
{
	uint8_t *bytes;
	size_t size;

	assert_int_equal(input_read(path, 1024, &bytes, &size, &error), 0);
	assert_int_equal(size, strlen(expected));
	assert_memory_equal(bytes, expected, size);
	free(bytes);
}

TEST(a_file_appears_only_when_committed)
{
	struct output output;

	assert_int_equal(output_open(&output, "a", false, &error), 0);
	fputs("new", output.stream);
	assert_int_equal(access("a", F_OK), -1);
	assert_int_equal(output_commit(&output, &error), 0);
	expect_content("a", "new");

	assert_int_equal(output_open(&output, "a", true, &error), 0);
	fputs("discarded", output.stream);
	output_discard(&output);
	expect_content("a", "new");
	assert_int_equal(clear_folder(), 1);
}

TEST(only_force_replaces_a_file_even_one_that_came_meanwhile)
{
	struct output output;

	assert_int_equal(output_open(&output, "a", false, &error), 0);
	assert_int_equal(output_write("a", false, BYTES("old"), &error), 0);
	assert_int_equal(output_commit(&output, &error), -1);
	assert_int_equal(output_check("a", false, &error), -1);
	assert_contains(error.text, "--force");
	expect_content("a", "old");
	assert_int_equal(clear_folder(), 1);
}

TEST(replacing_keeps_the_link_and_the_mode)
{
	struct stat status;

	assert_int_equal(output_write("a", false, BYTES("old"), &error), 0);
	assert_int_equal(chmod("a", 0600) || symlink("a", "link"), 0);
	assert_true(output_same_file("link", "a") && output_same_file("b", "./b"));
	assert_false(output_same_file("a", "b"));

	assert_int_equal(output_write("link", true, BYTES("new"), &error), 0);
	expect_content("a", "new");
	assert_int_equal(stat("a", &status), 0);
	assert_int_equal(status.st_mode & 0777, 0600);
	assert_int_equal(clear_folder(), 2);
}

TEST(a_failed_write_is_reported)
{
	assert_int_equal(output_write("/dev/full", false, BYTES("x"), &error), -1);
	assert_contains(error.text, "No space left");
	assert_int_equal(output_check("absent/a", false, &error), -1);
	assert_contains(error.text, "absent/a");
}

TEST(endless_input_is_refused_at_the_limit)
{
	uint8_t *bytes;
	size_t size;

	assert_int_equal(input_read("/dev/zero", 65536, &bytes, &size, &error), -1);
	assert_contains(error.text, "limit of 64 KiB");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_file_appears_only_when_committed),
		cmocka_unit_test(only_force_replaces_a_file_even_one_that_came_meanwhile),
		cmocka_unit_test(replacing_keeps_the_link_and_the_mode),
		cmocka_unit_test(a_failed_write_is_reported),
		cmocka_unit_test(endless_input_is_refused_at_the_limit),
	};
	char folder[] = "/tmp/ym3802-test-XXXXXX";
	int failures;

	if (!mkdtemp(folder) || chdir(folder))
		return EXIT_FAILURE;
	failures = cmocka_run_group_tests(tests, NULL, NULL);
	clear_folder();
	rmdir(folder);
	return failures;
}
