/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What keeps the driver and the chip in step: the lock and its loop, the
 * interrupt, setting the chip up, and recovery when it fails. This layer calls
 * the steps of those below in their order, and does none of their work.
 */
#ifndef YM3802_ENGINE_H
#define YM3802_ENGINE_H

#include <linux/atomic.h>

#include "ym3802.h"

/* FIFO-Rx holds 40 ms, so a lost interrupt loses no byte. */
#define YM3802_WATCHDOG_MS	25

struct ym3802_irq {
	atomic64_t stamp;		/* of an interrupt that is yet to be served, or 0 */
	ktime_t thread_left_at;		/* the interrupt thread's own */
	bool found_cause;		/* since the interrupt thread last ran */
	ktime_t interrupted_at;
	unsigned int idle_interrupts;	/* back to back, and with no cause */
	ktime_t storm_lasts_until;
};

struct ym3802_engine {
	struct ym3802_irq irq;
	bool leaving;
	ktime_t retry_at;
	ktime_t doubted_until;		/* after a fault, which may not be over */
	ktime_t rewrite_at;
	u8 rewritten_group;
};

/* irq.c */
int ym3802_irq_create(struct ym3802 *chip);
bool ym3802_irq_is_stuck(const struct ym3802 *chip);

/* loop.c */
int ym3802_engine_create(struct ym3802 *chip);
void ym3802_lock(struct ym3802 *chip);
void ym3802_unlock(struct ym3802 *chip);

/* recovery.c */
void ym3802_settle_failure(struct ym3802 *chip);
void ym3802_recovery_check(struct ym3802 *chip);
void ym3802_recovery_update(struct ym3802 *chip);

/* dispatch.c */
void ym3802_dispatch(struct ym3802 *chip);
void ym3802_irq_update(struct ym3802 *chip);

/* setup.c */
void ym3802_set_up(struct ym3802 *chip);
void ym3802_configure(struct ym3802 *chip);
void ym3802_shut_down(struct ym3802 *chip, enum ym3802_state state);

/* rewrite.c */
void ym3802_rewrite_settings(struct ym3802 *chip);

#endif
