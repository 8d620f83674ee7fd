/* SPDX-License-Identifier: GPL-2.0-only */
/* The gpiochip of P0 to P7, which may outlive its card. */
#ifndef YM3802_GPIO_LINES_H
#define YM3802_GPIO_LINES_H

#include <linux/gpio/driver.h>
#include <linux/mutex.h>

struct ym3802_gpio_lines {
	struct gpio_chip gpio;
	struct mutex lock;		/* guards chip, and is taken before its lock */
	struct ym3802 *chip;		/* or NULL once the card has gone */
	u8 driven;			/* the chip's, for callers that cannot sleep */
	struct list_head link;
	char label[];
};

int ym3802_gpiochip_add(struct device *dev, struct ym3802_gpio_lines *pins);

#endif
