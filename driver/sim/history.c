// SPDX-License-Identifier: GPL-2.0-only
/* The latest of a series of happenings on a wire, for the files in debugfs. */

#include <linux/device.h>
#include <linux/vmalloc.h>

#include "sim.h"

#define ENTRIES		16384

static u64 *slot(const struct sim_history *history, u64 index)
{
	return &history->entries[index & (ENTRIES - 1)];
}

/* These two need the board's lock. */
void sim_history_add(struct sim_history *history, u64 entry)
{
	*slot(history, history->end++) = entry;
}

u64 sim_history_oldest(const struct sim_history *history)
{
	return history->end - min_t(u64, history->end - history->first, ENTRIES);
}

/* Takes the lock for one entry at a time. Fails if the entry has been overwritten. */
bool sim_history_fetch(struct sim_board *board, const struct sim_history *history, u64 index,
		       u64 *entry)
{
	bool kept;

	raw_spin_lock_irq(&board->lock);
	kept = history->end - index <= ENTRIES;
	*entry = *slot(history, index);
	raw_spin_unlock_irq(&board->lock);
	return kept;
}

void sim_history_clear(struct sim_board *board, struct sim_history *history)
{
	sim_enter(board);
	history->first = history->end;
	sim_leave(board);
}

static void free_entries(void *entries)
{
	vfree(entries);
}

int sim_history_init(struct sim_board *board, struct sim_history *history)
{
	history->entries = vmalloc(ENTRIES * sizeof(*history->entries));
	if (!history->entries)
		return -ENOMEM;
	return devm_add_action_or_reset(board->dev, free_entries, history->entries);
}
