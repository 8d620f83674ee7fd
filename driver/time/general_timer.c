// SPDX-License-Identifier: GPL-2.0-only
/* The general timer, as an ALSA timer and as a source of events. */

#include <linux/math64.h>
#include <sound/timer.h>

#include "ym3802.h"

static u32 period_units(const struct ym3802 *chip)
{
	u32 period_ns = READ_ONCE(chip->settings[YM3802_TIMER_PERIOD]) * NSEC_PER_USEC;

	return min_t(u32, DIV_ROUND_CLOSEST(period_ns, chip->info.timer_unit_ns), YM_MAX_TIMER);
}

u32 ym3802_timer_period_ns(const struct ym3802 *chip)
{
	return period_units(chip) * chip->info.timer_unit_ns;
}

bool ym3802_timer_is_wanted(const struct ym3802 *chip)
{
	return chip->settings[YM3802_TIMER_ON] || READ_ONCE(chip->timers.general_started);
}

/* The chip's timer cannot be stopped. Masking its interrupt does as well. */
void ym3802_timer_update(struct ym3802 *chip)
{
	struct ym3802_timers *timers = &chip->timers;
	u32 period_ns = ym3802_timer_is_wanted(chip) ? ym3802_timer_period_ns(chip) : 0;

	if (period_ns && period_ns != timers->period_ns) {
		ym3802_load_timer(chip, YM_GENERAL_TIMER, period_units(chip), true);
		ym3802_cadence_start(&timers->cadence, ktime_add_ns(ktime_get(), period_ns));
		ym3802_write(chip, YM_IRQ_CLEAR, YM_IRQ_TIMER);
	}
	timers->period_ns = period_ns;
	if (period_ns)
		ym3802_poll_around(chip, timers->cadence.next);
}

/* Nothing in the chip counts the periods that a late host has missed. */
void ym3802_timer_interrupt(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_timers *timers = &chip->timers;
	u32 count = ym3802_cadence_count(&timers->cadence, timers->period_ns, chip->now);

	if (!count)
		return;
	ym3802_cadence_advance(&timers->cadence, count, timers->period_ns, chip->now);
	chip->counters[YM3802_COUNT_TIMER_TICKS] += count;
	ym3802_emit(chip, YM3802_EVENT_TIMER, count, when);
	if (READ_ONCE(timers->general_started))
		snd_timer_interrupt(timers->general, count);
}

static unsigned long general_resolution(struct snd_timer *timer)
{
	return ym3802_timer_period_ns(snd_timer_chip(timer));
}

static int general_run(struct snd_timer *timer, bool started)
{
	struct ym3802 *chip = snd_timer_chip(timer);

	WRITE_ONCE(chip->timers.general_started, started);
	ym3802_kick(chip);
	return 0;
}

static int general_start(struct snd_timer *timer)
{
	return general_run(timer, true);
}

static int general_stop(struct snd_timer *timer)
{
	return general_run(timer, false);
}

static int general_set_period(struct snd_timer *timer, unsigned long numerator,
			      unsigned long denominator)
{
	struct ym3802 *chip = snd_timer_chip(timer);
	struct ym3802_setting change = { .id = YM3802_TIMER_PERIOD };
	int err;

	if (!denominator || numerator > denominator)
		return -ERANGE;
	change.value = mul_u64_u64_div_u64(numerator, USEC_PER_SEC, denominator);
	ym3802_lock(chip);
	err = ym3802_settings_change(chip, &change, 1);
	ym3802_unlock(chip);
	return err;
}

int ym3802_alsa_timer_create(struct ym3802 *chip, int device, const char *name,
			     const struct snd_timer_hardware *hardware, struct snd_timer **timer)
{
	struct snd_timer_id id = {
		.dev_class = SNDRV_TIMER_CLASS_CARD,
		.dev_sclass = SNDRV_TIMER_SCLASS_NONE,
		.card = chip->card->number,
		.device = device,
	};
	int err;

	err = snd_timer_new(chip->card, YM3802_NAME, &id, timer);
	if (err)
		return err;
	snprintf((*timer)->name, sizeof((*timer)->name), YM3802_NAME " %s", name);
	(*timer)->private_data = chip;
	(*timer)->hw = *hardware;
	return 0;
}

int ym3802_timer_create(struct ym3802 *chip)
{
	const struct snd_timer_hardware hardware = {
		.flags = SNDRV_TIMER_HW_AUTO,
		.resolution = ym3802_timer_period_ns(chip),
		.resolution_min = YM3802_MIN_TIMER_US * NSEC_PER_USEC,
		.resolution_max = YM3802_MAX_TIMER_US * NSEC_PER_USEC,
		.ticks = 1,
		.c_resolution = general_resolution,
		.start = general_start,
		.stop = general_stop,
		.set_period = general_set_period,
	};

	return ym3802_alsa_timer_create(chip, YM3802_TIMER_GENERAL, "general timer", &hardware,
					&chip->timers.general);
}
