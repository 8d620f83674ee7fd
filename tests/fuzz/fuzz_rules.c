// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Lines of rules, a zero byte, and a MIDI stream. The stream is filtered alike however it is cut
 * up, and the address hunter would keep out no message that the rules allow.
 */
#include <stdlib.h>
#include <string.h>

#include "alsa/midi/sysex_gate.h"
#include "fuzz.h"

struct run {
	const struct rules *rules;
	struct sysex_gate gate;
	uint32_t digest;
};

static bool hunter_passes(struct hunter hunter, const uint8_t *data, size_t size)
{
	if (hunter.filter == YM3802_SYSEX_ALL)
		return true;
	if (!size || data[0] != hunter.maker)
		return false;
	return hunter.filter == YM3802_SYSEX_BY_MAKER ||
	       (size > 1 && (data[1] == hunter.device ||
			     (hunter.filter == YM3802_SYSEX_BY_DEVICE_OR_7F && data[1] == 0x7f)));
}

static void take_passed(void *context, const struct midi_message *message)
{
	struct run *run = context;

	if (message->first)
		assert(hunter_passes(rules_plan_hunter(run->rules), message->bytes + 1,
				     message->size - 1));
	for (size_t i = 0; i < message->size; i++)
		run->digest = run->digest * 257 + message->bytes[i] + 1;
}

static void take_parsed(void *context, const struct midi_message *message)
{
	struct run *run = context;

	sysex_gate_feed(&run->gate, run->rules, message, take_passed, run);
}

static uint32_t filter(const struct rules *rules, const uint8_t *bytes, size_t size, size_t piece)
{
	struct run run = { .rules = rules };
	struct midi_parser parser = { 0 };

	for (size_t at = 0; at < size; at += piece)
		midi_parser_feed(&parser, bytes + at, size - at < piece ? size - at : piece,
				 take_parsed, &run);
	return run.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *const text = strndup((const char *)data, size), *rest = text;
	const size_t used = strlen(text);
	struct rules rules = { .count = 0 };

	for (const char *line; (line = strsep(&rest, "\n"));) {
		const size_t before = rules.count;
		const bool denies = *line == '-';
		struct error error = { "" };

		if (rules_add(&rules, line + denies, !denies, &error))
			assert(*error.text && rules.count == before);
		else
			assert(rules.count > before);
	}
	assert(filter(&rules, data + used, size - used, 1) ==
	       filter(&rules, data + used, size - used, size));
	free(text);
	return 0;
}
