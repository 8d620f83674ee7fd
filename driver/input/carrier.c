// SPDX-License-Identifier: GPL-2.0-only
/* Sets up the FSK modem, and polls the demodulator, which has no interrupt, for its carrier. */

#include <linux/random.h>

#include "chip/chip.h"
#include "core/core.h"
#include "input/input.h"
#include "output/output.h"
#include "time/time.h"

#define LOOK_US		9000
/* So that the looks cannot fall in step with the tone */
#define LOOK_JITTER_US	2047
#define LOOKS		16
#define MOST_LOOKS	14
#define FEW_LOOKS	2
#define MOSTLY_MARKS	22	/* of 32 looks */

static bool feeds_receiver(const struct ym3802 *chip)
{
	return chip->output->rx_line.rate & YM_RATE_FSK;
}

static bool is_watched(const struct ym3802 *chip)
{
	return chip->time->clock.source == YM3802_SOURCE_TAPE || feeds_receiver(chip);
}

/* The demodulator is always on, so choosing the tape as the source makes no false clock. */
void ym3802_carrier_configure(struct ym3802 *chip)
{
	u32 polarity = chip->settings[YM3802_TAPE_POLARITY];
	u8 control = YM_FSK_DEMODULATE;

	if (!ym3802_can(chip, YM3802_CAP_TAPE))
		return;
	if (chip->settings[YM3802_TAPE_STRIPE] || (chip->output->tx.line.rate & YM_RATE_FSK))
		control |= YM_FSK_MODULATE;
	if (polarity != YM3802_POLARITY_AUTO)
		control |= YM_FSK_MANUAL;
	if (polarity == YM3802_POLARITY_NEGATIVE)
		control |= YM_FSK_SET_NEGATIVE;
	ym3802_set(chip, YM_FSK_CONTROL, control);

	if (!is_watched(chip))
		chip->input->carrier = (struct ym3802_carrier_watch) {};
}

/*
 * On a fast tape the polarity detector keeps restarting the bit, which hides
 * the flag. The low tone then passes for the high one.
 */
static bool seems_fast(const struct ym3802_carrier_watch *watch)
{
	if (hweight16(watch->slow) > FEW_LOOKS)
		return hweight32(watch->mark) >= MOSTLY_MARKS;
	return watch->mark == U32_MAX;
}

/*
 * One flag means both "slow" and "no carrier", but only a carrier moves the
 * pin. A fast tape raises that flag too, and its own only during a mark.
 */
static enum ym3802_carrier judge(const struct ym3802_carrier_watch *watch)
{
	u32 moved = (watch->pin ^ (watch->pin >> 1)) & watch->slow & (watch->slow >> 1);
	unsigned int slow = hweight16(watch->slow), fast = hweight16(watch->fast);

	if (!watch->has_shown_life)
		return YM3802_CARRIER_NONE;
	if (fast > FEW_LOOKS || (fast && watch->state == YM3802_CARRIER_FAST) || seems_fast(watch))
		return YM3802_CARRIER_FAST;
	if (slow <= FEW_LOOKS)
		return YM3802_CARRIER_GOOD;
	if (slow < MOST_LOOKS)
		return watch->state;
	if (hweight16(moved) >= FEW_LOOKS || (moved && watch->state == YM3802_CARRIER_SLOW))
		return YM3802_CARRIER_SLOW;
	return YM3802_CARRIER_NONE;
}

static void note_dropout(struct ym3802 *chip, u8 status, struct ym3802_moment when)
{
	bool dropout = status & (YM_FSK_SLOW | YM_FSK_FAST);

	if (dropout != chip->input->carrier.dropout)
		ym3802_emit(chip, YM3802_EVENT_DROPOUT, dropout, when);
	chip->input->carrier.dropout = dropout;
}

/* For each clock from the tape: the chip flags a lost tone before it makes the false one. */
void ym3802_carrier_check(struct ym3802 *chip, struct ym3802_moment when)
{
	if (chip->time->clock.source == YM3802_SOURCE_TAPE &&
	    (chip->core->subscribed & YM3802_EVENT_BIT(YM3802_EVENT_DROPOUT)))
		note_dropout(chip, ym3802_read(chip, YM_FSK_STATUS), when);
}

static void remember(u32 *history, bool seen)
{
	*history = *history << 1 | seen;
}

static void look(struct ym3802 *chip)
{
	struct ym3802_carrier_watch *watch = &chip->input->carrier;
	u32 polarity = chip->settings[YM3802_TAPE_POLARITY];
	u8 status = ym3802_read(chip, YM_FSK_STATUS);
	struct ym3802_moment when = ym3802_now(chip);
	enum ym3802_carrier state;
	bool negative;

	note_dropout(chip, status, when);
	if (chip->input->carrier.dropout)
		ym3802_strobe(chip, YM_FSK_CONTROL, YM_FSK_CLEAR_SPEED);
	remember(&watch->slow, status & YM_FSK_SLOW);
	remember(&watch->fast, status & YM_FSK_FAST);
	remember(&watch->pin, status & YM_FSK_PIN);
	/* A demodulator that waits for its first edge raises no flag, as if all were well. */
	if (watch->dropout || (watch->looks && ((watch->pin ^ (watch->pin >> 1)) & 1)))
		watch->has_shown_life = true;
	remember(&watch->mark, (status & YM_FSK_MARK) && !feeds_receiver(chip));
	/* The first look shows flags from long before, and has to age out. */
	if (watch->looks < LOOKS) {
		watch->looks++;
		return;
	}

	state = judge(watch);
	negative = polarity ? polarity == YM3802_POLARITY_NEGATIVE : status & YM_FSK_NEGATIVE;
	if (state == watch->state && negative == watch->negative)
		return;
	watch->state = state;
	watch->negative = negative;
	if (negative)
		when.flags |= YM3802_EVENT_IS_NEGATIVE;
	ym3802_emit(chip, YM3802_EVENT_CARRIER, state, when);
}

void ym3802_carrier_update(struct ym3802 *chip)
{
	struct ym3802_carrier_watch *watch = &chip->input->carrier;

	if (!is_watched(chip))
		return;
	if (chip->now >= watch->look_at) {
		look(chip);
		watch->look_at = ktime_add_us(chip->now,
					      LOOK_US + (get_random_u16() & LOOK_JITTER_US));
	}
	ym3802_wake_at(chip, watch->look_at);
}
