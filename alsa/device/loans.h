/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Settings that programs change for as long as they have the card open, and the parts that they
 * play there. Several may share it, come and go in any order, or die.
 */
#ifndef SEQ_LOANS_H
#define SEQ_LOANS_H

#include <sound/ym3802.h>
#include <stdbool.h>
#include <stdint.h>

struct device;

enum role {
	ROLE_USER,    /* plays or records, so the clock must stay as it is */
	ROLE_STARTER, /* a user, of a transport that one of the users has started */
	ROLE_DRIVER,  /* makes the clock from a source, or stands by to */
	ROLES
};

struct loan {
	bool taken;
	bool changed; /* by this program; else it has only joined the loan */
	uint32_t original, ours;
};

struct loans {
	int fd; /* on which they are shared, or -1 */
	struct loan items[YM3802_SYSEX_DEVICE + 1];
	bool roles[ROLES];
};

/* Returns 0 or a negative errno value. */
int device_borrow(struct device *device, enum ym3802_setting_id id, uint32_t value);

/* Both leave alone a setting that someone else has changed since, or still needs. */
void device_give_back(struct device *device, enum ym3802_setting_id id);
void device_give_all_back(struct device *device);

/* Whether giving it back now would change it */
bool device_would_restore(const struct device *device, enum ym3802_setting_id id);

void device_set_role(struct device *device, enum role role, bool plays);
bool device_others_are(const struct device *device, enum role role);

/* A driver says which source it follows. The second returns another's, or -1. */
void device_become_driver(struct device *device, uint32_t source);
int64_t device_others_source(const struct device *device);

/* A user takes on what others have borrowed of the clock, in case it is the last to leave. */
void device_join_loans(struct device *device);

#endif
