// SPDX-License-Identifier: GPL-2.0-only
/* The files through which root works the board's switches and injects faults. */

#include <linux/device.h>

#include "file.h"
#include "sim.h"

#define MAX_NOISE_RATE		50000
#define MAX_FOREIGN_RATE	5000
#define MAX_BREAK_MS		60000

static void apply_port_in(struct sim_board *board)
{
	board->chip.port_in = sim_knob(board, SIM_PORT_IN);
}

static void apply_tx_stuck(struct sim_board *board)
{
	mcs_freeze_transmitter(&board->chip, board->now, sim_knob(board, SIM_TX_STUCK));
}

static void apply_clock_stopped(struct sim_board *board)
{
	mcs_stop_clocks(&board->chip, board->now, sim_knob(board, SIM_CLOCK_STOPPED));
}

static void apply_self_reset(struct sim_board *board)
{
	if (sim_knob_take(board, SIM_SELF_RESET))
		sim_lose_power(board);
}

static void apply_stray_write(struct sim_board *board)
{
	u16 write = sim_knob(board, SIM_STRAY_WRITE);

	if (!write)
		return;
	board->knobs[SIM_STRAY_WRITE].value = 0;
	board->host_misled = true;
	mcs_write_register(&board->chip, board->now, write >> 8, write & 0xff);
}

static void apply_break(struct sim_board *board)
{
	board->due[SIM_EVENT_BREAK_END] = board->now +
					  (u64)sim_knob(board, SIM_RXD_BREAK_MS) * NSEC_PER_MSEC;
}

/* A knob rests at its minimum. */
static const struct knob_type {
	const char *name;
	int min;
	int max;
	void (*apply)(struct sim_board *board);
} types[SIM_KNOBS] = {
	[SIM_PORT_IN] = { "port_in", 0, U8_MAX, apply_port_in },
	[SIM_LOOPBACK] = { "loopback", 0, 1 },
	[SIM_BUS_STUCK] = { "bus_stuck", -1, U8_MAX },
	[SIM_DATA_STUCK_LOW] = { "data_stuck_low", 0, U8_MAX },
	[SIM_DATA_STUCK_HIGH] = { "data_stuck_high", 0, U8_MAX },
	[SIM_DATA_SWAP] = { "data_swap", 0, U8_MAX },
	[SIM_DATA_NOISE] = { "data_noise", 0, INT_MAX },
	[SIM_STRAY_WRITE] = { "stray_write", 0, U16_MAX, apply_stray_write },
	[SIM_IRQ_DEAD] = { "irq_dead", 0, 1 },
	[SIM_IRQ_STUCK_LOW] = { "irq_stuck_low", 0, 1 },
	[SIM_IRQ_LOSE] = { "irq_lose", 0, INT_MAX },
	[SIM_IRQ_FOREIGN] = { "irq_foreign", 0, MAX_FOREIGN_RATE, sim_irq_foreign_event },
	[SIM_TX_STUCK] = { "tx_stuck", 0, 1, apply_tx_stuck },
	[SIM_CLOCK_STOPPED] = { "clock_stopped", 0, 1, apply_clock_stopped },
	[SIM_SELF_RESET] = { "self_reset", 0, 1, apply_self_reset },
	[SIM_RX_FRAMING_ERROR] = { "rx_framing_error", 0, INT_MAX },
	[SIM_RX_PARITY_ERROR] = { "rx_parity_error", 0, INT_MAX },
	[SIM_RXD_BREAK_MS] = { "rxd_break_ms", 0, MAX_BREAK_MS, apply_break },
	[SIM_RXD_NOISE] = { "rxd_noise", 0, MAX_NOISE_RATE, sim_wires_rxd_noise },
	[SIM_RXF_NOISE] = { "rxf_noise", 0, MAX_NOISE_RATE, sim_wires_rxf_noise },
};

static enum sim_knob_id id_of(const struct sim_knob *knob)
{
	return knob - knob->board->knobs;
}

static int knob_show(struct seq_file *file, void *unused)
{
	struct sim_knob *knob = file->private;

	seq_printf(file, "%s %d\n", types[id_of(knob)].name, READ_ONCE(knob->value));
	return 0;
}

static int check_value(const struct sim_board *board, enum sim_knob_id id, int value)
{
	const struct knob_type *type = &types[id];

	if (value < type->min || value > type->max)
		dev_err(board->dev, "%s must be from %d to %d\n", type->name, type->min, type->max);
	else if (id == SIM_DATA_SWAP && value && hweight8(value) != 2)
		dev_err(board->dev, "data_swap must be a mask of two lines, or 0\n");
	else if (id == SIM_IRQ_FOREIGN && value && board->config->irq != SIM_IRQ_SHARED)
		dev_err(board->dev, "irq_foreign needs a board loaded with irq=shared\n");
	else
		return 0;
	return -EINVAL;
}

static ssize_t knob_write(struct file *file, const char __user *text, size_t size, loff_t *offset)
{
	struct sim_knob *knob = file_inode(file)->i_private;
	struct sim_board *board = knob->board;
	enum sim_knob_id id = id_of(knob);
	int err, value;

	err = kstrtoint_from_user(text, size, 0, &value) ?: check_value(board, id, value);
	if (err)
		return err;
	sim_enter(board);
	knob->value = value;
	if (types[id].apply)
		types[id].apply(board);
	sim_leave(board);
	return size;
}

SIM_DEFINE_FILE(knob);

void sim_knobs_init(struct sim_board *board)
{
	enum sim_knob_id id;

	for (id = 0; id < SIM_KNOBS; id++)
		board->knobs[id] = (struct sim_knob) { board, types[id].min };
}

void sim_knobs_add(struct sim_board *board, struct dentry *folder)
{
	struct dentry *faults = debugfs_create_dir("faults", folder);
	enum sim_knob_id id;

	for (id = 0; id < SIM_KNOBS; id++)
		debugfs_create_file(types[id].name, 0600, id < SIM_FIRST_FAULT ? folder : faults,
				    &board->knobs[id], &knob_fops);
}
