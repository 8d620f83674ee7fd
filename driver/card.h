/* SPDX-License-Identifier: GPL-2.0-only */
/* The top layer: the module, its parameters, and the life of each card. None needs the lock. */
#ifndef YM3802_CARD_H
#define YM3802_CARD_H

#include <linux/platform_device.h>
#include <sound/core.h>

#define YM3802_DRIVER		"snd-ym3802"

/* card.c */
extern struct platform_driver ym3802_driver;

/* params.c */
int ym3802_card_new(struct device *dev, size_t size, struct snd_card **card);
int ym3802_legacy_boards_add(void);
void ym3802_legacy_boards_remove(void);

#endif
