/* SPDX-License-Identifier: LGPL-2.1-only */
#ifndef YM3802_PRIVATE_H
#define YM3802_PRIVATE_H

#include <errno.h>
#include <sys/ioctl.h>

#include "ym3802.h"

struct ym3802 {
	int fd;
	int number;
	struct ym3802_info info;
};

static inline int card_ioctl(const struct ym3802 *card, unsigned long request, void *argument)
{
	return ioctl(card->fd, request, argument) < 0 ? -errno : 0;
}

#endif
