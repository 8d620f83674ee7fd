// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the latest edges of TxD, and shows them as a Value Change Dump. */

#include "file.h"
#include "sim.h"

/* A decoder wants to see the line at rest before the first frame, and all of the last. */
#define LEAD_US		1000
#define TAIL_US		250000

/* An entry is a time, with the new level below it in bit 0. */
void sim_vcd_record(struct sim_board *board, bool level)
{
	sim_history_add(&board->txd_edges, board->now << 1 | level);
}

static int vcd_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	u64 index, end, now, edge, us, origin = 0, last = 0;
	bool level, idle_level, begun = false;

	sim_enter(board);
	index = sim_history_oldest(&board->txd_edges);
	end = board->txd_edges.end;
	now = div_u64(board->now, NSEC_PER_USEC);
	idle_level = board->outputs & MCS_OUT_TXD;
	sim_leave(board);

	seq_puts(file, "$timescale 1 us $end\n$scope module ym3802 $end\n");
	seq_puts(file, "$var wire 1 ! TxD $end\n$upscope $end\n$enddefinitions $end\n");
	for (; index < end && !seq_has_overflowed(file); index++) {
		if (!sim_history_fetch(board, &board->txd_edges, index, &edge))
			continue;
		us = div_u64(edge >> 1, NSEC_PER_USEC);
		level = edge & 1;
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

	sim_history_clear(board, &board->txd_edges);
	return size;
}

SIM_DEFINE_FILE(vcd);

void sim_vcd_add(struct sim_board *board, struct dentry *folder)
{
	debugfs_create_file("txd.vcd", 0600, folder, board, &vcd_fops);
}
