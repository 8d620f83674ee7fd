// SPDX-License-Identifier: GPL-2.0-only
/* snd-ym3802-sim: simulated boards for the YM3802 driver to run on. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <sound/core.h>

#include "sim.h"

#define CARD_NAME	"YM3802Sim"

static struct sim_config config;
static struct dentry *debugfs_root;
static struct platform_device *devices[SIM_MAX_BOARDS];
/* Boards from a device tree are numbered after the others. */
static atomic_t described_boards;

static int add_card(struct sim_board *board)
{
	struct snd_card *card;
	char id[24] = CARD_NAME;
	int err;

	if (board->number)
		snprintf(id, sizeof(id), CARD_NAME "%u", board->number);
	err = snd_devm_card_new(board->dev, -1, id, THIS_MODULE, 0, &card);
	if (err)
		return err;
	strscpy(card->driver, CARD_NAME, sizeof(card->driver));
	strscpy(card->shortname, id, sizeof(card->shortname));
	snprintf(card->longname, sizeof(card->longname),
		 "Cables and jacks of simulated YM3802 board %u", board->number);

	return sim_midi_add(board, card) ?: sim_pcm_add(board, card) ?: snd_card_register(card);
}

static int sim_probe(struct platform_device *pdev)
{
	bool described = dev_fwnode(&pdev->dev);
	struct sim_board *board;

	board = devm_kzalloc(&pdev->dev, sizeof(*board), GFP_KERNEL);
	if (!board)
		return -ENOMEM;
	board->dev = &pdev->dev;
	board->config = &config;
	board->number = described ? config.boards + atomic_fetch_inc(&described_boards) : pdev->id;
	platform_set_drvdata(pdev, board);
	sim_board_init(board);

	return sim_history_init(board, &board->txd_edges) ?:
	       sim_history_init(board, &board->txd_clocks) ?:
	       sim_irq_add(board) ?:
	       sim_board_start(board) ?:
	       sim_irq_add_foreign(board) ?:
	       sim_gpio_add(board) ?:
	       sim_debugfs_add(board, debugfs_root) ?:
	       (described ? 0 : sim_host_add(board)) ?:
	       add_card(board);
}

static int sim_suspend(struct device *dev)
{
	struct sim_board *board = dev_get_drvdata(dev);

	sim_enter(board);
	sim_lose_power(board);
	sim_leave(board);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(sim_pm_ops, sim_suspend, NULL);

static const struct of_device_id sim_of_match[] = {
	{ .compatible = "linux,ym3802-sim" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_of_match);

static struct platform_driver sim_driver = {
	.probe = sim_probe,
	.driver = {
		.name = SIM_NAME,
		.of_match_table = sim_of_match,
		.pm = pm_sleep_ptr(&sim_pm_ops),
		.suppress_bind_attrs = true,
	},
};

static void remove_all(void)
{
	int i;

	for (i = SIM_MAX_BOARDS - 1; i >= 0; i--)
		platform_device_unregister(devices[i]);
	platform_driver_unregister(&sim_driver);
	debugfs_remove(debugfs_root);
	sim_defer_exit();
}

static int add_board(unsigned int number)
{
	devices[number] = platform_device_register_simple(SIM_NAME, number, NULL, 0);
	if (IS_ERR(devices[number]))
		return PTR_ERR(devices[number]);
	return platform_get_drvdata(devices[number]) ? 0 : -ENODEV;
}

static int __init sim_init(void)
{
	unsigned int i;
	int err;

	err = sim_read_params(&config) ?: sim_defer_init();
	if (err)
		return err;
	debugfs_root = debugfs_create_dir(SIM_NAME, NULL);
	err = platform_driver_register(&sim_driver);
	if (err) {
		debugfs_remove(debugfs_root);
		sim_defer_exit();
		return err;
	}
	for (i = 0; i < config.boards && !err; i++)
		err = add_board(i);
	if (err)
		remove_all();
	return err;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	remove_all();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated board with a Yamaha YM3802");
MODULE_LICENSE("GPL");
MODULE_SOFTDEP("pre: snd-ym3802");
