// SPDX-License-Identifier: GPL-2.0-only
/* When the latest MIDI clocks ended on TxD. A busy host can move a timestamp, but not this. */

#include "file.h"
#include "sim.h"

static int clock_log_show(struct seq_file *file, void *unused)
{
	struct sim_board *board = file->private;
	u64 index, end, time;

	sim_enter(board);
	index = sim_history_oldest(&board->txd_clocks);
	end = board->txd_clocks.end;
	sim_leave(board);

	for (; index < end && !seq_has_overflowed(file); index++) {
		if (sim_history_fetch(board, &board->txd_clocks, index, &time))
			seq_printf(file, "%lld\n", ktime_to_ns(sim_host_time(board, time)));
	}
	return 0;
}

static ssize_t clock_log_write(struct file *file, const char __user *text, size_t size,
			       loff_t *offset)
{
	struct sim_board *board = file_inode(file)->i_private;

	sim_history_clear(board, &board->txd_clocks);
	return size;
}

SIM_DEFINE_FILE(clock_log);

void sim_clock_log_add(struct sim_board *board, struct dentry *folder)
{
	debugfs_create_file("txd_clocks", 0600, folder, board, &clock_log_fops);
}
