// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/json.h"
#include "common/text.h"
#include "unit.h"

static struct capture capture;

TEST(text_keeps_utf8_and_escapes_what_steers_a_terminal)
{
	text_print(capture_begin(&capture), "Süß\033[2J\n\xc2\x9b\xff\xc0\xaf\xed\xa0\x80\xe2");
	capture_expect(&capture, "Süß\\x1b[2J\\x0a\\xc2\\x9b\\xff\\xc0\\xaf\\xed\\xa0\\x80\\xe2");
}

TEST(xml_gets_entities)
{
	text_print_xml(capture_begin(&capture), "<a&\"\x01>");
	capture_expect(&capture, "&#60;a&#38;&#34;\\x01&#62;");
}

TEST(json_nests_and_gives_each_top_value_a_line)
{
	struct json json = { .stream = capture_begin(&capture) };

	json_begin_object(&json, NULL);
	json_begin_array(&json, "a");
	json_integer(&json, NULL, -1);
	json_number(&json, NULL, 0.25, 2);
	json_number(&json, NULL, NAN, 2);
	json_end_array(&json);
	json_bool(&json, "b", true);
	json_end_object(&json);
	json_begin_array(&json, NULL);
	json_end_array(&json);
	capture_expect(&capture, "{\"a\":[-1,0.25,null],\"b\":true}\n[]\n");
}

TEST(json_strings_are_valid_for_any_bytes)
{
	struct json json = { .stream = capture_begin(&capture) };

	json_string(&json, NULL, "é\"\\\n\xff");
	capture_expect(&capture, "\"é\\\"\\\\\\u000a\\ufffd\"");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_keeps_utf8_and_escapes_what_steers_a_terminal),
		cmocka_unit_test(xml_gets_entities),
		cmocka_unit_test(json_nests_and_gives_each_top_value_a_line),
		cmocka_unit_test(json_strings_are_valid_for_any_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
