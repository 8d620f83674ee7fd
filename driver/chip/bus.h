/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef YM3802_BUS_H
#define YM3802_BUS_H

#include <linux/platform_device.h>
#include <linux/types.h>

#define YM3802_BUS_ADDRESSES	8
#define YM3802_BUS_DATA_LINES	8
/* Of reg-shift */
#define YM3802_BUS_MAX_SHIFT	16

/* The chip needs two periods of CLK between any two accesses. */
#define YM3802_BUS_GAP_TCLK	2

/**
 * struct ym3802_bus - a way to the chip's eight addresses
 * @read: may sleep; gives 0xff, like an empty bus, if it fails
 * @write: may sleep
 * @tclk_ns: the period of CLK, which the bus timing follows
 *
 * The caller makes one access at a time.
 */
struct ym3802_bus {
	u8 (*read)(struct ym3802_bus *bus, u8 address);
	void (*write)(struct ym3802_bus *bus, u8 address, u8 value);
	u32 tclk_ns;
};

struct gpio_desc;

/* Returns once what was written to the controller of @line has reached its pins. */
void ym3802_gpio_await_arrival(struct gpio_desc *line);

/* Each lasts as long as the device is bound, and gives an ERR_PTR() on failure. */
struct ym3802_bus *ym3802_gpio_bus_get(struct device *dev);
struct ym3802_bus *ym3802_parallel_bus_get(struct device *dev, const struct resource *range);

#endif
