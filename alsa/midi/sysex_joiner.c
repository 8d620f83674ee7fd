// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/sysex_joiner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "alsa/core/dropped.h"

struct feed {
	struct sysex_joiner *joiner;
	struct sender *sender;
};

static void drop_message(struct sysex_joiner *joiner, struct sender *sender)
{
	joiner->held -= sender->message.count;
	free(sender->message.items);
	memset(&sender->message, 0, sizeof(sender->message));
}

static void give_up(struct sysex_joiner *joiner, struct sender *sender)
{
	if (sender->parser.in_sysex && !sender->refused)
		dropped_count(DROPPED_UNFINISHED_SYSEX, 1);
	drop_message(joiner, sender);
	*sender = (struct sender){ 0 };
}

static bool passes(const struct sysex_joiner *joiner, const struct sender *sender, bool cut_short)
{
	const size_t data_size = sender->message.count - (cut_short ? 1 : 2);

	return !joiner->rules || rules_judge(joiner->rules, sender->message.items + 1, data_size,
					     false) == VERDICT_ALLOW;
}

static void take_piece(struct sysex_joiner *joiner, struct sender *sender,
		       const struct midi_message *piece)
{
	if (piece->first)
		sender->refused = false;
	if (sender->refused)
		return;
	if (joiner->held + piece->size > outbox_room(joiner->outbox) ||
	    !array_reserve(&sender->message, piece->size)) {
		sender->refused = true;
		dropped_count(DROPPED_BUFFER_FULL, 1);
		drop_message(joiner, sender);
		return;
	}
	memcpy(sender->message.items + sender->message.count, piece->bytes, piece->size);
	sender->message.count += piece->size;
	joiner->held += piece->size;
	if (!piece->last)
		return;
	if (passes(joiner, sender, piece->cut_short))
		outbox_add(joiner->outbox, sender->message.items, sender->message.count);
	drop_message(joiner, sender);
}

static void take_message(void *context, const struct midi_message *message)
{
	const struct feed *feed = context;

	if (message->kind == MIDI_MESSAGE_SYSEX)
		take_piece(feed->joiner, feed->sender, message);
	else
		feed->joiner->handler(feed->joiner->context, feed->sender->address, message);
}

/* The sender's own slot, or else a free one, or else that of the longest silent. */
static struct sender *find_slot(struct sysex_joiner *joiner, unsigned int address)
{
	struct sender *spare = joiner->senders;

	for (size_t i = 0; i < SYSEX_JOINER_MAX_SENDERS; i++) {
		struct sender *sender = &joiner->senders[i];

		if (sender->parser.in_sysex && sender->address == address)
			return sender;
		if (spare->parser.in_sysex &&
		    (!sender->parser.in_sysex || sender->last_piece < spare->last_piece))
			spare = sender;
	}
	give_up(joiner, spare);
	return spare;
}

void sysex_joiner_feed(struct sysex_joiner *joiner, unsigned int address, const uint8_t *bytes,
		       size_t size, double now)
{
	struct feed feed = { joiner, find_slot(joiner, address) };

	feed.sender->address = address;
	feed.sender->last_piece = now;
	midi_parser_feed(&feed.sender->parser, bytes, size, take_message, &feed);
}

void sysex_joiner_forget(struct sysex_joiner *joiner, unsigned int address)
{
	for (size_t i = 0; i < SYSEX_JOINER_MAX_SENDERS; i++) {
		struct sender *sender = &joiner->senders[i];

		if (sender->address == address)
			give_up(joiner, sender);
	}
}

void sysex_joiner_forget_all(struct sysex_joiner *joiner)
{
	sysex_joiner_run(joiner, INFINITY);
}

double sysex_joiner_run(struct sysex_joiner *joiner, double now)
{
	double next = INFINITY;

	for (size_t i = 0; i < SYSEX_JOINER_MAX_SENDERS; i++) {
		struct sender *sender = &joiner->senders[i];

		if (!sender->parser.in_sysex)
			continue;
		if (now < sender->last_piece + SYSEX_JOINER_TIMEOUT)
			next = fmin(next, sender->last_piece + SYSEX_JOINER_TIMEOUT);
		else
			give_up(joiner, sender);
	}
	return next;
}
