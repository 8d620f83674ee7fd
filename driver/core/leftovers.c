// SPDX-License-Identifier: GPL-2.0-only
/*
 * ALSA's drain waits for ten seconds, mostly under a lock that other programs
 * need, and then empties its buffer. The bytes are kept here in place of a
 * longer wait, and go ahead of the next writer's.
 */

#include <linux/sizes.h>
#include <linux/slab.h>

#include "core/core.h"

/* Four times ALSA's largest buffer */
#define MAX_LEFTOVER_BYTES	SZ_4M
/* ALSA fails a write that gets no room for 30 s. At 75 baud this many bytes take 5 s. */
#define KEEP_ALIVE_BYTES	32

struct ym3802_leftover {
	struct list_head link;
	size_t next;
	size_t end;
	size_t room;
	u8 bytes[];
};

/* For what is in ALSA's buffer now, or NULL. It may wait for memory, so the chip is not locked. */
struct ym3802_leftover *ym3802_leftover_new(const struct ym3802_substream *sub)
{
	size_t size = READ_ONCE(sub->complete), total = READ_ONCE(sub->leftover_bytes) + size;
	struct ym3802_leftover *leftover;

	if (!size || total > MAX_LEFTOVER_BYTES)
		return NULL;
	size += total / (KEEP_ALIVE_BYTES - 1) + 1;
	leftover = kvzalloc(struct_size(leftover, bytes, size), GFP_KERNEL_ACCOUNT);
	if (leftover)
		leftover->room = size;
	return leftover;
}

static size_t fill(struct ym3802_substream *sub, struct ym3802_leftover *leftover, size_t most)
{
	size_t count = ym3802_substream_take(sub, leftover->bytes + leftover->end,
					     min(most, leftover->room - leftover->end));

	leftover->end += count;
	sub->leftover_bytes += count;
	return count;
}

/* Returns false if there was nothing to keep. The caller then frees @leftover. */
bool ym3802_leftover_keep(struct ym3802_substream *sub, struct ym3802_leftover *leftover)
{
	ym3802_substream_acknowledge(sub, 0);
	if (!fill(sub, leftover, SIZE_MAX))
		return false;
	list_add_tail(&leftover->link, &sub->leftovers);
	return true;
}

static void free_leftover(struct ym3802_substream *sub, struct ym3802_leftover *leftover)
{
	sub->leftover_bytes -= leftover->end - leftover->next;
	list_del(&leftover->link);
	kvfree(leftover);
}

/* A writer whose buffer is full gets a byte of room now and then. */
static void keep_writer_alive(struct ym3802_substream *sub)
{
	if (++sub->leftovers_sent % KEEP_ALIVE_BYTES || !ym3802_substream_is_full(sub))
		return;
	if (fill(sub, list_last_entry(&sub->leftovers, struct ym3802_leftover, link), 1))
		sub->shares_leftovers = true;
}

static u8 fetch_leftover(struct ym3802_substream *sub)
{
	struct ym3802_leftover *leftover = list_first_entry(&sub->leftovers,
							    struct ym3802_leftover, link);
	u8 byte = leftover->bytes[leftover->next++];

	keep_writer_alive(sub);
	sub->leftover_bytes--;
	if (leftover->next == leftover->end)
		free_leftover(sub, leftover);
	return byte;
}

/* The next byte that any writer has written */
bool ym3802_written_fetch(struct ym3802_substream *sub, u8 *byte)
{
	if (!sub->leftover_bytes)
		return ym3802_substream_fetch(sub, byte);
	*byte = fetch_leftover(sub);
	return true;
}

void ym3802_leftovers_drop(struct ym3802_substream *sub)
{
	struct ym3802_leftover *leftover, *next;

	atomic_add(sub->leftover_bytes, &sub->dropped);
	list_for_each_entry_safe(leftover, next, &sub->leftovers, link)
		free_leftover(sub, leftover);
}

void ym3802_written_discard(struct ym3802_substream *sub)
{
	ym3802_leftovers_drop(sub);
	ym3802_substream_discard(sub);
}
