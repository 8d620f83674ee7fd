/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Settings that a program changes for as long as it has the device open. */
#ifndef SEQ_LOANS_H
#define SEQ_LOANS_H

#include <sound/ym3802.h>
#include <stdbool.h>
#include <stdint.h>

struct device;

struct loan {
	bool taken;
	uint32_t original, ours;
};

struct loans {
	struct loan items[YM3802_SYSEX_DEVICE + 1];
};

/* Returns 0 or a negative errno value. */
int device_borrow(struct device *device, enum ym3802_setting_id id, uint32_t value);

/* Both leave alone a setting that someone else has changed since. */
void device_give_back(struct device *device, enum ym3802_setting_id id);
void device_give_all_back(struct device *device);

#endif
