// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/part.h"

struct release {
	const struct outbox *outbox;
	midi_handler *handler;
	void *context;
	bool held_any;
};

void part_join(struct part *part, struct outbox *outbox)
{
	*part = (struct part){ .outbox = outbox, .next = outbox->parts };
	outbox->parts = part;
}

void part_leave(struct part *part)
{
	struct part **link = &part->outbox->parts;

	while (*link != part)
		link = &(*link)->next;
	*link = part->next;
}

void part_add(void *context, const struct midi_message *message)
{
	struct part *part = context;

	outbox_add_message(part->outbox, message);
	notes_track(&part->notes, message);
	/* A synth does not know whose note it ends. */
	if (notes_is_release(message))
		for (struct part *other = part->outbox->parts; other; other = other->next)
			notes_track(&other->notes, message);
}

static void release_unless_shared(void *context, const struct midi_message *message)
{
	struct release *release = context;

	release->held_any = true;
	for (const struct part *other = release->outbox->parts; other; other = other->next)
		if (notes_hold(&other->notes, message))
			return;
	if (notes_hold(&release->outbox->added.notes, message))
		release->handler(release->context, message);
}

bool part_release(struct part *part, midi_handler *handler, void *context)
{
	struct release release = { part->outbox, handler, context, false };

	notes_release(&part->notes, release_unless_shared, &release);
	return release.held_any;
}

void part_centre(struct part *part, midi_handler *handler, void *context)
{
	notes_centre(&part->notes, release_unless_shared,
		     &(struct release){ part->outbox, handler, context, false });
}
