// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the latest edges of TxD, and shows them as a Value Change Dump. */

#include <linux/device.h>
#include <linux/vmalloc.h>

#include "file.h"
#include "sim.h"

#define EDGES		16384
/* A decoder wants to see the line at rest before the first frame, and all of the last. */
#define LEAD_US		1000
#define TAIL_US		250000

static u64 *slot(const struct sim_vcd *vcd, u64 index)
{
	return &vcd->edges[index & (EDGES - 1)];
}

void sim_vcd_record(struct sim_board *board, bool level)
{
	*slot(&board->vcd, board->vcd.end++) = board->now << 1 | level;
}

/* Takes the lock for one edge at a time. Fails if the edge has been overwritten. */
static bool fetch_edge(struct sim_board *board, u64 index, u64 *us, bool *level)
{
	bool kept;
	u64 edge;

	raw_spin_lock_irq(&board->lock);
	kept = board->vcd.end - index <= EDGES;
	edge = *slot(&board->vcd, index);
	raw_spin_unlock_irq(&board->lock);

	*us = div_u64(edge >> 1, NSEC_PER_USEC);
	*level = edge & 1;
	return kept;
}

static int vcd_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	u64 index, end, now, us, origin = 0, last = 0;
	bool level, idle_level, begun = false;

	sim_enter(board);
	end = board->vcd.end;
	index = end - min_t(u64, end - board->vcd.first, EDGES);
	now = div_u64(board->now, NSEC_PER_USEC);
	idle_level = board->outputs & MCS_OUT_TXD;
	sim_leave(board);

	seq_puts(file, "$timescale 1 us $end\n$scope module ym3802 $end\n");
	seq_puts(file, "$var wire 1 ! TxD $end\n$upscope $end\n$enddefinitions $end\n");
	for (; index < end && !seq_has_overflowed(file); index++) {
		if (!fetch_edge(board, index, &us, &level))
			continue;
		if (!begun) {
			seq_printf(file, "#0 %d!\n", !level);
			origin = us - LEAD_US;
			begun = true;
		}
		seq_printf(file, "#%llu %d!\n", us - origin, level);
		last = us;
	}
	if (begun)
		seq_printf(file, "#%llu\n", min(now + 1, last + TAIL_US) - origin);
	else
		seq_printf(file, "#0 %d!\n#%d\n", idle_level, LEAD_US);
	return 0;
}

static ssize_t vcd_write(struct file *file, const char __user *text, size_t size, loff_t *offset)
{
	struct sim_board *board = file_inode(file)->i_private;

	sim_enter(board);
	board->vcd.first = board->vcd.end;
	sim_leave(board);
	return size;
}

SIM_DEFINE_FILE(vcd);

void sim_vcd_add(struct sim_board *board, struct dentry *folder)
{
	debugfs_create_file("txd.vcd", 0600, folder, board, &vcd_fops);
}

static void free_edges(void *edges)
{
	vfree(edges);
}

int sim_vcd_init(struct sim_board *board)
{
	board->vcd.edges = vmalloc(EDGES * sizeof(*board->vcd.edges));
	if (!board->vcd.edges)
		return -ENOMEM;
	return devm_add_action_or_reset(board->dev, free_edges, board->vcd.edges);
}
