// SPDX-License-Identifier: GPL-2.0-only
/* ALSA's usual module parameters, and the boards that those describe. */

#include <linux/bitops.h>
#include <linux/module.h>
#include <linux/property.h>
#include <sound/initval.h>

#include "card.h"
#include "chip/bus.h"
#include "chip/chip.h"

#define FOR_ALL_CARDS(value)	{ [0 ... SNDRV_CARDS - 1] = (value) }

static int index[SNDRV_CARDS] = SNDRV_DEFAULT_IDX;
static char *id[SNDRV_CARDS] = SNDRV_DEFAULT_STR;
static bool enable[SNDRV_CARDS] = SNDRV_DEFAULT_ENABLE_PNP;
static unsigned long port[SNDRV_CARDS];
static unsigned long mem[SNDRV_CARDS];
static int irq[SNDRV_CARDS];
static unsigned int reg_shift[SNDRV_CARDS];
static unsigned int reg_offset[SNDRV_CARDS];
static unsigned int clk_hz[SNDRV_CARDS] = FOR_ALL_CARDS(4000000);
static unsigned int clkm_hz[SNDRV_CARDS] = FOR_ALL_CARDS(1000000);
static unsigned int clkf_hz[SNDRV_CARDS] = FOR_ALL_CARDS(614400);

module_param_array(index, int, NULL, 0444);
MODULE_PARM_DESC(index, "Card number");
module_param_array(id, charp, NULL, 0444);
MODULE_PARM_DESC(id, "Card id");
module_param_array(enable, bool, NULL, 0444);
MODULE_PARM_DESC(enable, "Use the card");
module_param_hw_array(port, ulong, ioport, NULL, 0444);
MODULE_PARM_DESC(port, "First I/O port of a board that no device tree describes");
module_param_hw_array(mem, ulong, iomem, NULL, 0444);
MODULE_PARM_DESC(mem, "Physical address of such a board, in place of port");
module_param_hw_array(irq, int, irq, NULL, 0444);
MODULE_PARM_DESC(irq, "Its interrupt (default: none, so poll)");
module_param_array(reg_shift, uint, NULL, 0444);
MODULE_PARM_DESC(reg_shift, "Its addresses are 2^reg_shift bytes apart (default: 0)");
module_param_array(reg_offset, uint, NULL, 0444);
MODULE_PARM_DESC(reg_offset, "Its first address is this far from port or mem (default: 0)");
module_param_array(clk_hz, uint, NULL, 0444);
MODULE_PARM_DESC(clk_hz, "Its CLK (default: 4000000)");
module_param_array(clkm_hz, uint, NULL, 0444);
MODULE_PARM_DESC(clkm_hz, "Its CLKM (default: 1000000)");
module_param_array(clkf_hz, uint, NULL, 0444);
MODULE_PARM_DESC(clkf_hz, "Its CLKF, or 0 for none (default: 614400)");

/* A slot is a place in the arrays above. Boards from firmware take those with no address. */
static DECLARE_BITMAP(slots_taken, SNDRV_CARDS);
static struct platform_device *legacy_devices[SNDRV_CARDS];

static bool has_address(int slot)
{
	return port[slot] || mem[slot];
}

static void release_slot(void *enable_entry)
{
	clear_bit((bool *)enable_entry - enable, slots_taken);
}

static int take_slot(struct device *dev)
{
	const struct ym3802_legacy_board *legacy = dev_get_platdata(dev);
	int slot;

	if (legacy)
		return legacy->slot;
	for (slot = 0; slot < SNDRV_CARDS; slot++) {
		if (has_address(slot) || test_and_set_bit(slot, slots_taken))
			continue;
		/* A disabled slot stays taken, so that the next board gets the next. */
		if (!enable[slot])
			return -ENODEV;
		return devm_add_action_or_reset(dev, release_slot, &enable[slot]) ?: slot;
	}
	return -ENOSPC;
}

int ym3802_card_new(struct device *dev, size_t size, struct snd_card **card)
{
	int slot = take_slot(dev);

	if (slot < 0)
		return slot;
	return snd_card_new(dev, index[slot], id[slot], THIS_MODULE, size, card);
}

static struct platform_device *add_legacy_device(int slot)
{
	resource_size_t size = reg_offset[slot] + (YM3802_BUS_ADDRESSES << reg_shift[slot]);
	const struct resource interrupt = DEFINE_RES_IRQ(irq[slot]);
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_U32("reg-shift", reg_shift[slot]),
		PROPERTY_ENTRY_U32("reg-offset", reg_offset[slot]),
		{ }
	};
	/* As a resource of the device, the range would swallow the claims of others within it. */
	const struct ym3802_legacy_board board = {
		slot, clk_hz[slot], clkm_hz[slot], clkf_hz[slot],
		port[slot] ? (struct resource)DEFINE_RES_IO(port[slot], size) :
			     (struct resource)DEFINE_RES_MEM(mem[slot], size),
	};
	const struct platform_device_info info = {
		.name = YM3802_DRIVER,
		.id = PLATFORM_DEVID_AUTO,
		.res = &interrupt,
		.num_res = irq[slot] > 0,
		.data = &board,
		.size_data = sizeof(board),
		.properties = properties,
	};

	return platform_device_register_full(&info);
}

static int add_legacy_board(int slot)
{
	struct platform_device *pdev;

	if ((port[slot] && mem[slot]) || reg_shift[slot] > YM3802_BUS_MAX_SHIFT) {
		pr_err(YM3802_DRIVER ": card %d needs either port or mem, and a reg_shift up to %d\n",
		       slot, YM3802_BUS_MAX_SHIFT);
		return -EINVAL;
	}
	pdev = add_legacy_device(slot);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);
	if (!pdev->dev.driver) {
		platform_device_unregister(pdev);
		return -ENODEV;
	}
	legacy_devices[slot] = pdev;
	return 0;
}

/* Fails only if addresses were given, and none of them has a chip. */
int ym3802_legacy_boards_add(void)
{
	bool found = false;
	int slot, err = 0;

	for (slot = 0; slot < SNDRV_CARDS; slot++) {
		if (enable[slot] && has_address(slot)) {
			err = add_legacy_board(slot);
			found |= !err;
		}
	}
	return found ? 0 : err;
}

void ym3802_legacy_boards_remove(void)
{
	int slot;

	for (slot = 0; slot < SNDRV_CARDS; slot++)
		platform_device_unregister(legacy_devices[slot]);
}
