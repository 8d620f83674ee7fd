// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/sysex_joiner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "alsa/core/dropped.h"

struct feed {
	struct collector *collector;
	struct sender *sender;
};

static void drop_message(struct collector *collector, struct sender *sender)
{
	collector->held -= sender->message.count;
	free(sender->message.items);
	memset(&sender->message, 0, sizeof(sender->message));
}

static void give_up(struct collector *collector, struct sender *sender)
{
	if (sender->parser.in_sysex && !sender->refused)
		loss_count(LOSS_UNFINISHED_SYSEX, 1);
	drop_message(collector, sender);
	*sender = (struct sender){ 0 };
}

static bool passes(const struct collector *collector, const struct sender *sender, bool cut_short)
{
	const size_t data_size = sender->message.count - (cut_short ? 1 : 2);

	return !collector->rules || rules_judge(collector->rules, sender->message.items + 1,
						data_size, false) == VERDICT_ALLOW;
}

static void take_piece(struct collector *collector, struct sender *sender,
		       const struct midi_message *piece)
{
	if (piece->first)
		sender->refused = false;
	if (sender->refused)
		return;
	if (collector->held + piece->size > outbox_room(collector->outbox) ||
	    !array_reserve(&sender->message, piece->size)) {
		sender->refused = true;
		loss_count(LOSS_BUFFER_FULL, 1);
		drop_message(collector, sender);
		return;
	}
	memcpy(sender->message.items + sender->message.count, piece->bytes, piece->size);
	sender->message.count += piece->size;
	collector->held += piece->size;
	if (!piece->last)
		return;
	if (passes(collector, sender, piece->cut_short))
		outbox_add(collector->outbox, sender->message.items, sender->message.count);
	drop_message(collector, sender);
}

static void take_message(void *context, const struct midi_message *message)
{
	const struct feed *feed = context;

	if (message->kind == MIDI_MESSAGE_SYSEX)
		take_piece(feed->collector, feed->sender, message);
	else
		outbox_add_message(feed->collector->outbox, message);
}

/* The sender's own slot, or else a free one, or else that of the longest silent. */
static struct sender *find_slot(struct collector *collector, unsigned int address)
{
	struct sender *spare = collector->senders;

	for (size_t i = 0; i < COLLECTOR_MAX_SENDERS; i++) {
		struct sender *sender = &collector->senders[i];

		if (sender->parser.in_sysex && sender->address == address)
			return sender;
		if (spare->parser.in_sysex &&
		    (!sender->parser.in_sysex || sender->last_piece < spare->last_piece))
			spare = sender;
	}
	give_up(collector, spare);
	return spare;
}

void collector_feed(struct collector *collector, unsigned int address, const uint8_t *bytes,
		    size_t size, double now)
{
	struct feed feed = { collector, find_slot(collector, address) };

	feed.sender->address = address;
	feed.sender->last_piece = now;
	midi_parser_feed(&feed.sender->parser, bytes, size, take_message, &feed);
}

void collector_forget(struct collector *collector, unsigned int address)
{
	for (size_t i = 0; i < COLLECTOR_MAX_SENDERS; i++) {
		struct sender *sender = &collector->senders[i];

		if (sender->address == address)
			give_up(collector, sender);
	}
}

void collector_forget_all(struct collector *collector)
{
	collector_run(collector, INFINITY);
}

double collector_run(struct collector *collector, double now)
{
	double next = INFINITY;

	for (size_t i = 0; i < COLLECTOR_MAX_SENDERS; i++) {
		struct sender *sender = &collector->senders[i];

		if (!sender->parser.in_sysex)
			continue;
		if (now < sender->last_piece + COLLECTOR_TIMEOUT)
			next = fmin(next, sender->last_piece + COLLECTOR_TIMEOUT);
		else
			give_up(collector, sender);
	}
	return next;
}
