// SPDX-License-Identifier: GPL-2.0-only
/*
 * The lock, and the work that goes with it. Taking it brings the driver up to
 * date with the chip, and giving it up brings the chip up to date with the
 * driver. So an ioctl, the interrupt thread and the worker all do the same.
 *
 * The lock passes on priority, since the bus may sleep and an ordinary process
 * must not hold up the interrupt thread.
 */

#include <linux/sched.h>

#include "chip/kernel.h"
#include "ym3802.h"

#define MAX_PASSES	8

/* Has the worker take the lock soon. */
void ym3802_kick(struct ym3802 *chip)
{
	struct ym3802_service *service = &chip->service;
	unsigned long flags;

	raw_spin_lock_irqsave(&service->worker_lock, flags);
	if (service->worker)
		kthread_queue_work(service->worker, &service->work);
	raw_spin_unlock_irqrestore(&service->worker_lock, flags);
}

/* Has the steps run again by @time. A step asks anew for as long as it needs to. */
void ym3802_wake_at(struct ym3802 *chip, ktime_t time)
{
	chip->service.wake_at = min(chip->service.wake_at, time);
}

static void run_steps(struct ym3802 *chip)
{
	if (chip->reconfigure)
		ym3802_configure(chip);
	ym3802_line_update(chip);
	/* The driver's own messages come before the bytes that programs wrote. */
	ym3802_follow_update(chip);
	ym3802_transport_update(chip);
	ym3802_sync_update(chip);
	ym3802_tx_update(chip);
	ym3802_tx_watch(chip);
	ym3802_rx_update(chip);
	ym3802_master_update(chip);
	ym3802_pulses_update(chip);
	ym3802_playback_update(chip);
	ym3802_timer_update(chip);
	ym3802_carrier_update(chip);
	ym3802_irq_update(chip);
}

/*
 * A program that drains in close() holds a mutex that snd_card_disconnect()
 * needs. Its bytes can go only once the card is marked, or write() would go on
 * reporting success.
 */
static void release_writers(struct ym3802 *chip)
{
	if (ym3802_is_gone(chip)) {
		ym3802_port_discard(&chip->midi_out);
		ym3802_port_discard(&chip->sync.out);
		ym3802_progress(chip);
	}
	ym3802_wake_at(chip, ktime_add_us(chip->now, YM3802_POLL_US));
}

/* A timer that is due earlier than needed is left alone: moving it costs more. */
static void arm_timer(struct ym3802 *chip)
{
	struct ym3802_service *service = &chip->service;

	if (service->timer_due <= chip->now)
		service->timer_due = KTIME_MAX;
	if (service->wake_at < service->timer_due) {
		service->timer_due = service->wake_at;
		hrtimer_start(&service->timer, service->timer_due, HRTIMER_MODE_ABS_HARD);
	}
	service->wake_at = KTIME_MAX;
}

void ym3802_lock(struct ym3802 *chip)
{
	rt_mutex_lock(&chip->lock);
	chip->now = ktime_get();
	ym3802_health_check(chip);
	if (chip->state == YM3802_ONLINE &&
	    (atomic64_read(&chip->service.stamp) || ym3802_polls(chip)))
		ym3802_dispatch(chip);
}

void ym3802_unlock(struct ym3802 *chip)
{
	struct ym3802_service *service = &chip->service;
	int pass;

	service->again = true;
	for (pass = 0; service->again && chip->state == YM3802_ONLINE; pass++) {
		chip->now = ktime_get();
		if (pass == MAX_PASSES) {
			ym3802_wake_at(chip, ktime_add_us(chip->now, YM3802_POLL_US));
			break;
		}
		service->again = false;
		run_steps(chip);
	}
	if (chip->state != YM3802_GONE) {
		if (chip->leaving)
			release_writers(chip);
		ym3802_health_update(chip);
		arm_timer(chip);
	}
	rt_mutex_unlock(&chip->lock);
}

/* Tells those in ym3802_wait() to look again. */
void ym3802_progress(struct ym3802 *chip)
{
	WRITE_ONCE(chip->service.progress, chip->service.progress + 1);
	wake_up_interruptible(&chip->service.waiters);
}

/* @timeout_ms may be negative, for no limit. */
ktime_t ym3802_deadline(s32 timeout_ms)
{
	return timeout_ms < 0 ? KTIME_MAX : ktime_add_ms(ktime_get(), timeout_ms);
}

/**
 * ym3802_wait() - give up the lock until there is progress
 * @chip: the chip
 * @deadline: or KTIME_MAX
 *
 * Return: 0 if the caller should look again, -ETIMEDOUT if @deadline had
 * already passed, -ERESTARTSYS or -ENODEV. The lock is held in each case.
 */
int ym3802_wait(struct ym3802 *chip, ktime_t deadline)
{
	struct ym3802_service *service = &chip->service;
	unsigned int seen = service->progress;
	int err;

	if (ym3802_is_gone(chip))
		return -ENODEV;
	if (chip->now >= deadline)
		return -ETIMEDOUT;

	ym3802_unlock(chip);
	err = wait_event_interruptible_hrtimeout(service->waiters,
						 READ_ONCE(service->progress) != seen,
						 ym3802_time_left(deadline));
	ym3802_lock(chip);
	if (ym3802_is_gone(chip))
		return -ENODEV;
	return err == -ERESTARTSYS ? err : 0;
}

static void work(struct kthread_work *item)
{
	struct ym3802 *chip = container_of(item, struct ym3802, service.work);

	ym3802_lock(chip);
	ym3802_unlock(chip);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	ym3802_kick(container_of(timer, struct ym3802, service.timer));
	return HRTIMER_NORESTART;
}

/* The chip is gone by now, so nothing arms the timer again. */
static void stop_service(void *data)
{
	struct ym3802_service *service = data;
	struct kthread_worker *worker = service->worker;

	raw_spin_lock_irq(&service->worker_lock);
	service->worker = NULL;
	raw_spin_unlock_irq(&service->worker_lock);
	kthread_destroy_worker(worker);
	hrtimer_cancel(&service->timer);
}

int ym3802_service_create(struct ym3802 *chip)
{
	struct ym3802_service *service = &chip->service;

	rt_mutex_init(&chip->lock);
	raw_spin_lock_init(&service->worker_lock);
	init_waitqueue_head(&service->waiters);
	kthread_init_work(&service->work, work);
	/* Under PREEMPT_RT, a timer that is not hard waits behind every real-time thread. */
	hrtimer_setup(&service->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	service->timer_due = KTIME_MAX;
	service->wake_at = KTIME_MAX;

	service->worker = kthread_run_worker(0, "ym3802/%d", chip->card->number);
	if (IS_ERR(service->worker))
		return PTR_ERR(service->worker);
	sched_set_fifo(service->worker->task);
	return devm_add_action_or_reset(chip->dev, stop_service, service);
}
