// SPDX-License-Identifier: GPL-2.0-or-later
/* The command list. */
#include "common/array.h"
#include "ctl/card.h"
#include "ctl/command.h"

static const struct {
	uint32_t capability, lack;
	const char *name;
} features[] = {
	{ .capability = YM3802_CAP_COUNTERS, .name = "counters" },
	{ .capability = YM3802_CAP_TAPE, .name = "tape" },
	{ .capability = YM3802_CAP_SENSING, .name = "sensing" },
	{ .capability = YM3802_CAP_INTERRUPT, .name = "interrupt" },
	{ .lack = YM3802_LACKS_CLOCK, .name = "host-clock" },
	{ .lack = YM3802_LACKS_PULSES, .name = "no-sync" },
	{ .lack = YM3802_LACKS_TIMER, .name = "no-timer" },
};

/* Anyone may see that a card exists. Its features show only to those who may open it. */
static void list_card(struct json *json, int number, const char *id)
{
	struct ym3802 *card;
	const bool usable = !ym3802_open(&card, id, YM3802_OPEN_READ_ONLY);
	const struct ym3802_info info = usable ? *ym3802_info(card) : (struct ym3802_info){ 0 };

	ym3802_close(card);
	if (json) {
		json_begin_object(json, NULL);
		json_integer(json, "number", number);
		json_string(json, "id", id);
		json_bool(json, "accessible", usable);
		json_begin_array(json, "features");
	} else {
		printf("%-2d %-15s%s", number, id, usable ? "" : " (no permission)");
	}
	for (size_t i = 0; i < ARRAY_SIZE(features); i++) {
		if (!(info.capabilities & features[i].capability) &&
		    !(info.lacks & features[i].lack))
			continue;
		if (json)
			json_string(json, NULL, features[i].name);
		else
			printf(" %s", features[i].name);
	}
	if (json) {
		json_end_array(json);
		json_end_object(json);
	} else {
		putchar('\n');
	}
}

static int run_list(struct context *context)
{
	struct json *json = context->fields.as_json ? &context->fields.json : NULL;
	char id[CARD_ID_SIZE];

	if (!json && ym3802_next_card(-1) < 0)
		return card_open(context, CARD_READ);
	if (json)
		json_begin_array(json, NULL);
	for (int number = -1; (number = ym3802_next_card(number)) >= 0;)
		if (!ym3802_card_id(number, id, sizeof(id)))
			list_card(json, number, id);
	if (json)
		json_end_array(json);
	return EXIT_SUCCESS;
}

const struct command list_commands[] = {
	{ .name = "list", .summary = "the YM3802 cards, and what each has", .run = run_list },
	{ 0 },
};
