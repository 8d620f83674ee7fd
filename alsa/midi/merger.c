// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/merger.h"

#include <stdlib.h>

struct merged {
	unsigned int address;
	struct merged *next;
	struct part part;
};

static struct merged **find(struct merger *merger, unsigned int address)
{
	struct merged **link = &merger->senders;

	while (*link && (*link)->address != address)
		link = &(*link)->next;
	return link;
}

void merger_add(struct merger *merger, unsigned int address, const struct midi_message *message)
{
	struct merged **link = find(merger, address);

	if (!*link && (*link = calloc(1, sizeof(**link)))) {
		(*link)->address = address;
		part_join(&(*link)->part, merger->outbox);
	}
	if (*link)
		part_add(&(*link)->part, message);
	else
		outbox_add_message(merger->outbox, message);
}

static void remove_sender(struct merged **link)
{
	struct merged *sender = *link;

	if (part_release(&sender->part, part_add, &sender->part))
		part_centre(&sender->part, part_add, &sender->part);
	part_leave(&sender->part);
	*link = sender->next;
	free(sender);
}

void merger_forget(struct merger *merger, unsigned int address)
{
	struct merged **link = find(merger, address);

	if (*link)
		remove_sender(link);
}

void merger_forget_all(struct merger *merger)
{
	while (merger->senders)
		remove_sender(&merger->senders);
}
