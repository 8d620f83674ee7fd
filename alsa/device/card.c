// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/device/card.h"

#include <errno.h>
#include <string.h>

#include "alsa/core/dropped.h"
#include "common/array.h"

#define BATCH 64

int card_check(int result, const char *action, struct error *error)
{
	if (result >= 0)
		return 0;
	if (result == -ENODEV)
		return error_set(error, "the card has been removed");
	if (result == -EOPNOTSUPP)
		return error_set(error, "cannot %s: this board lacks the hardware", action);
	return error_set(error, "cannot %s: %s", action, strerror(-result));
}

int card_open(struct card *card, const char *name, struct error *error)
{
	*card = (struct card){ 0 };

	const int result = ym3802_open(&card->device, *name ? name : NULL, 0);

	if (result == -ENODEV && *name)
		error_format(error, "no YM3802 card is called '%s' (see ym3802ctl list)", name);
	else if (result == -ENODEV)
		error_format(error, "no YM3802 card found (is the module snd-ym3802 loaded?)");
	else if (result == -ENOTUNIQ)
		error_format(error, "there are several YM3802 cards; choose one with -c CARD");
	else if (result == -EACCES)
		error_format(error, "no permission to use the card; join the group audio");
	else
		card_check(result, "open the card", error);
	return result;
}

int card_open_output(const struct card *card, int device, snd_rawmidi_t **output)
{
	char name[32];

	snprintf(name, sizeof(name), "hw:%d,%d", ym3802_number(card->device), device);

	const int result = snd_rawmidi_open(NULL, output, name, SND_RAWMIDI_NONBLOCK);

	if (result)
		*output = NULL;
	return result == -EAGAIN ? -EBUSY : result;
}

uint32_t card_setting(const struct card *card, enum ym3802_setting_id id)
{
	uint32_t value;

	return ym3802_get(card->device, id, &value) ? 0 : value;
}

bool card_is_running(const struct card *card)
{
	struct ym3802_status status;

	return !ym3802_status(card->device, &status) && (status.flags & YM3802_STATUS_RUNNING);
}

int card_borrow(struct card *card, enum ym3802_setting_id id, uint32_t value)
{
	struct loan *loan = &card->loans[id];
	uint32_t present;
	int result = ym3802_get(card->device, id, &present);

	if (result || present == value)
		return result;
	result = ym3802_set(card->device, id, value);
	if (result)
		return result;
	if (!loan->taken || present != loan->ours)
		loan->original = present;
	loan->taken = true;
	loan->ours = value;
	return 0;
}

void card_give_back(struct card *card, enum ym3802_setting_id id)
{
	struct loan *loan = &card->loans[id];

	if (loan->taken && card_setting(card, id) == loan->ours)
		ym3802_set(card->device, id, loan->original);
	loan->taken = false;
}

void card_close(struct card *card)
{
	for (size_t id = 0; id < ARRAY_SIZE(card->loans); id++)
		card_give_back(card, id);
	ym3802_close(card->device);
	card->device = NULL;
}

int card_subscribe(struct card *card, uint32_t types)
{
	if (types == card->subscribed)
		return 0;
	card->subscribed = types;
	return ym3802_subscribe(card->device, types);
}

int card_dispatch(struct card *card, card_event_handler *handler, void *context)
{
	struct ym3802_event events[BATCH];
	uint32_t missed;
	const int count = ym3802_read_events(card->device, events, BATCH, 0, &missed);

	if (count > 0 && missed) {
		struct ym3802_event gap = events[0];

		gap.type = YM3802_EVENT_OVERRUN;
		gap.value = 0;
		dropped_count(DROPPED_CARD_EVENTS, missed);
		handler(context, &gap);
	}
	for (int i = 0; i < count; i++) {
		/* With a value, it is the loss of whoever reads the MIDI device. */
		if (events[i].type == YM3802_EVENT_OVERRUN && events[i].value)
			continue;
		if (events[i].type == YM3802_EVENT_OVERRUN)
			dropped_count(DROPPED_OVERRUN, 1);
		handler(context, &events[i]);
	}
	return count;
}
