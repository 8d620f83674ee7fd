/* SPDX-License-Identifier: GPL-2.0-only */
/* How kernels from 6.1 on differ. The code is written for the newest; kernel.mk sets HAVE_*. */
#ifndef YM3802_KERNEL_H
#define YM3802_KERNEL_H

#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/version.h>

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Until there was a call that starts the thread, the one that creates it did so. */
#ifndef HAVE_KTHREAD_RUN_WORKER
#define kthread_run_worker kthread_create_worker
#endif

/* What a gpio_chip's set() and set_multiple() return */
#ifdef HAVE_GPIO_SET_RESULT
#define GPIO_SET_TYPE	int
#else
#define GPIO_SET_TYPE	void
#endif

/*
 * Linux 6.1 never frees a gpiochip that is removed with a line held, and later
 * crashes on it. No header shows the cure, and the detour is safe on any kernel.
 */
#define GPIOCHIP_MUST_OUTLIVE_LINES	(LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0))

#endif
