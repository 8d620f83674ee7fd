// SPDX-License-Identifier: GPL-2.0-only
/* Notices a chip or an interrupt line that has failed, and recovers when it is back. */

#include <linux/bitfield.h>

#include "ym3802.h"

/* FIFO-Rx holds 40 ms, so a lost interrupt loses no byte. */
#define WATCHDOG_MS		25
#define VERIFY_MS		100
#define RETRY_MS		100
#define REFRESH_MS		100
#define DOUBT_MS		2500
#define LOOK_AHEAD_US		50
#define MISSES_BEFORE_POLLING	2
#define STORM_INTERRUPTS	200
#define STORM_GAP_NS		(200 * NSEC_PER_USEC)
#define STORM_PAUSE_MS		1000
#define LOG_INTERVAL		(10 * HZ)
#define LOG_BURST		6

void ym3802_health_init(struct ym3802 *chip)
{
	ratelimit_state_init(&chip->health.log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&chip->health.log_limit, RATELIMIT_MSG_ON_RELEASE);
}

void ym3802_complain(struct ym3802 *chip, const char *fault, const char *advice)
{
	if (__ratelimit(&chip->health.log_limit))
		dev_warn(chip->dev, "%s; %s\n", fault, advice);
}

bool ym3802_polls(const struct ym3802 *chip)
{
	return !chip->service.irq || chip->health.missed_interrupts >= MISSES_BEFORE_POLLING;
}

/* While polling, a look on each side of a timer's expiry keeps its prediction close. */
void ym3802_poll_around(struct ym3802 *chip, ktime_t expected)
{
	ktime_t before = ktime_sub_us(expected, LOOK_AHEAD_US);

	if (ym3802_polls(chip) && chip->now < expected)
		ym3802_wake_at(chip, chip->now < before ? before : expected);
}

bool ym3802_irq_is_stuck(const struct ym3802 *chip)
{
	return chip->health.idle_interrupts >= STORM_INTERRUPTS &&
	       ktime_ms_delta(chip->now, chip->health.interrupted_at) < WATCHDOG_MS;
}

/* @gap_ns is the time since the last interrupt was done with. Returns whether the line is stuck. */
bool ym3802_health_note_interrupt(struct ym3802 *chip, bool had_cause, s64 gap_ns)
{
	struct ym3802_health *health = &chip->health;

	health->interrupted_at = chip->now;
	if (had_cause) {
		chip->counters[YM3802_COUNT_INTERRUPTS]++;
		health->missed_interrupts = 0;
	}
	if (gap_ns > STORM_GAP_NS + chip->access.cycle_ns)
		health->idle_interrupts = 0;
	else if (!had_cause && health->idle_interrupts < STORM_INTERRUPTS)
		health->idle_interrupts++;
	if (!ym3802_irq_is_stuck(chip))
		return false;

	/* A busy host makes gaps too, and what follows them is still the same fault. */
	if (chip->now >= health->storm_lasts_until)
		ym3802_complain(chip, "/IRQ seems stuck low", "polling until it lets go");
	health->storm_lasts_until = ktime_add_ms(chip->now, STORM_PAUSE_MS);
	return true;
}

/* A reset wipes the mark, and the vector can name only an interrupt that is enabled. */
static bool is_plausible(const struct ym3802 *chip, u8 vector)
{
	if (vector == (YM3802_VECTOR_MARK | YM_VECTOR_NONE))
		return true;
	return (vector & ~YM_VECTOR_LEVEL) == YM3802_VECTOR_MARK &&
	       (chip->access.shadow[YM_IRQ_ENABLE] & BIT(FIELD_GET(YM_VECTOR_LEVEL, vector)));
}

/* Returns the vector, and takes the chip off line if that makes no sense. */
static u8 check_vector(struct ym3802 *chip)
{
	u8 vector = ym3802_read(chip, YM_VECTOR);

	chip->health.verify_at = ktime_add_ms(chip->now, VERIFY_MS);
	if (is_plausible(chip, vector))
		return vector;

	if (vector == YM_VECTOR_NONE)
		ym3802_complain(chip, "the chip has reset itself, and is set up again",
				"check its power and /IC");
	else
		ym3802_complain(chip, "the chip gives wrong answers, so the card is off line",
				"check its power and the bus");
	ym3802_shut_down(chip, YM3802_OFFLINE);
	return vector;
}

/* Returns whether the chip is still on line. */
bool ym3802_verify(struct ym3802 *chip)
{
	if (chip->state == YM3802_ONLINE)
		check_vector(chip);
	return chip->state == YM3802_ONLINE;
}

static void try_to_recover(struct ym3802 *chip)
{
	chip->health.retry_at = ktime_add_ms(chip->now, RETRY_MS);
	if (!ym3802_wiring_is_good(chip)) {
		ym3802_reset(chip);
		/* Bytes whose writer has left must not come out much later. */
		ym3802_port_drop_leftovers(&chip->midi_out);
		ym3802_port_drop_leftovers(&chip->sync.out);
		return;
	}
	chip->counters[YM3802_COUNT_RECOVERIES]++;
	chip->health.doubted_until = ktime_add_ms(chip->now, DOUBT_MS);
	ym3802_set_up(chip);
}

static void look_for_lost_interrupt(struct ym3802 *chip)
{
	struct ym3802_health *health = &chip->health;
	u8 vector = check_vector(chip);

	if (chip->state != YM3802_ONLINE || ym3802_polls(chip) ||
	    atomic64_read(&chip->service.stamp))
		return;
	if (vector & YM_VECTOR_NONE) {
		health->heard_at = chip->now;
		return;
	}
	chip->counters[YM3802_COUNT_LOST_INTERRUPTS]++;
	if (++health->missed_interrupts == MISSES_BEFORE_POLLING)
		ym3802_complain(chip, "no interrupts arrive, so the driver polls",
				"check the /IRQ line");
	ym3802_dispatch(chip);
}

void ym3802_health_check(struct ym3802 *chip)
{
	struct ym3802_health *health = &chip->health;

	if (chip->state == YM3802_ONLINE) {
		if (ktime_ms_delta(chip->now, health->heard_at) >= WATCHDOG_MS)
			look_for_lost_interrupt(chip);
		else if (chip->now >= health->verify_at)
			check_vector(chip);
	}
	if (chip->state == YM3802_OFFLINE && chip->now >= health->retry_at)
		try_to_recover(chip);
}

/* An idle card costs no wake-ups. It is checked when it is next used. */
static bool is_in_use(const struct ym3802 *chip)
{
	const u32 *settings = chip->settings;

	return chip->midi_in.substream || ym3802_port_is_active(&chip->midi_out) ||
	       chip->sync.message.status || chip->tx.queued ||
	       chip->tape.owner || chip->subscribed || chip->pins_driven ||
	       !list_empty(&chip->requests) || ym3802_timer_is_wanted(chip) ||
	       settings[YM3802_CLOCK_SOURCE] || settings[YM3802_THRU] ||
	       settings[YM3802_SENSING] || settings[YM3802_TAPE_STRIPE];
}

void ym3802_health_update(struct ym3802 *chip)
{
	struct ym3802_health *health = &chip->health;

	if (!is_in_use(chip))
		return;
	if (chip->now >= health->refresh_at && ym3802_verify(chip)) {
		health->refresh_at = ktime_add_ms(chip->now, REFRESH_MS);
		ym3802_refresh(chip);
	}
	if (chip->state == YM3802_OFFLINE)
		ym3802_wake_at(chip, health->retry_at);
	else if (chip->state == YM3802_ONLINE && ym3802_polls(chip))
		ym3802_wake_at(chip, ktime_add_us(health->heard_at, YM3802_POLL_US));
	else if (chip->state == YM3802_ONLINE)
		ym3802_wake_at(chip, ktime_add_ms(health->heard_at, WATCHDOG_MS));
}
