// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board runs in hard interrupts, but under PREEMPT_RT ALSA's locks sleep.
 * There its calls to ALSA go through a thread that nothing can hold off.
 */

#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "sim.h"

static struct kthread_worker *worker;

/* Runs @work at once if it may. The board must not be locked. */
void sim_defer(struct kthread_work *work)
{
	if (worker)
		kthread_queue_work(worker, work);
	else
		work->func(work);
}

int sim_defer_init(void)
{
	const struct sched_attr highest = {
		.sched_policy = SCHED_FIFO,
		.sched_priority = MAX_RT_PRIO - 1,
	};
	struct kthread_worker *created;

	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		return 0;
	created = kthread_run_worker(0, SIM_NAME);
	if (IS_ERR(created))
		return PTR_ERR(created);
	worker = created;
	sched_setattr_nocheck(worker->task, &highest);
	return 0;
}

void sim_defer_exit(void)
{
	if (worker)
		kthread_destroy_worker(worker);
}
