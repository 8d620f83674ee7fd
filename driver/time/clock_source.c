// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the clock source, and turns its interrupts into single clocks. */

#include "chip/chip.h"
#include "output/output.h"
#include "time/time.h"

/* A source cannot be deselected. This one is the quietest, and leaves MIDI IN alone. */
#define IDLE_SOURCE	YM_CLOCK_FROM_TAPE

static enum ym3802_source source_in_effect(const struct ym3802 *chip)
{
	enum ym3802_source source = chip->settings[YM3802_CLOCK_SOURCE];

	if ((source == YM3802_SOURCE_MIDI && !chip->output->rx_line.is_midi) ||
	    (source == YM3802_SOURCE_TAPE && (chip->output->rx_line.rate & YM_RATE_FSK)))
		return YM3802_SOURCE_OFF;
	return source;
}

static u8 source_bits(const struct ym3802_clock *clock)
{
	switch (clock->source) {
	case YM3802_SOURCE_INTERNAL:
		return YM_CLOCK_FROM_TIMER;
	case YM3802_SOURCE_MIDI:
		return YM_CLOCK_FROM_MIDI | (clock->by_host ? 0 : YM_CLOCK_DETECT);
	case YM3802_SOURCE_TAPE:
		return YM_CLOCK_FROM_TAPE;
	default:
		return IDLE_SOURCE;
	}
}

static void write_mode(struct ym3802 *chip, bool by_host)
{
	const struct ym3802_clock *clock = &chip->time->clock;
	u8 mode = source_bits(clock);

	if (by_host)
		mode = (mode & ~YM_CLOCK_DETECT) | YM_CLOCK_BY_HOST;
	if (chip->output->tx.carries_clock)
		mode |= YM_CLOCK_TO_WIRE;
	/* The master's clocks do the job of Active Sensing, which could get in their way. */
	if (chip->settings[YM3802_SENSING] && ym3802_line_sends_midi(chip) &&
	    !(chip->output->tx.carries_clock && ym3802_is_master(chip)))
		mode |= YM_CLOCK_SENSING;
	ym3802_set(chip, YM_CLOCK_MODE, mode);
}

/* Takes the first message out of FIFO-IRx, which lets the clocks behind it pass. */
void ym3802_pop_detected(struct ym3802 *chip)
{
	ym3802_write(chip, YM_DETECTED_NEXT, YM_DETECTED_POP);
	ym3802_recording_sample(chip);
}

/* A message left in FIFO-IRx would hold up the next source's clocks. */
static void empty_detected(struct ym3802 *chip)
{
	int place;

	for (place = 0; place < YM_REALTIME_DEPTH && ym3802_read(chip, YM_DETECTED); place++)
		ym3802_pop_detected(chip);
}

static void change_source(struct ym3802 *chip, enum ym3802_source source, bool by_host)
{
	struct ym3802_clock *clock = &chip->time->clock;

	write_mode(chip, true);
	ym3802_clock_catch_up(chip);
	if (ym3802_follows(chip))
		empty_detected(chip);
	if (source != clock->source) {
		if (source == YM3802_SOURCE_INTERNAL)
			ym3802_master_start(chip);
		ym3802_write(chip, YM_IRQ_CLEAR, YM_IRQ_CLOCK);
		clock->passed = (struct ym3802_beat) {};
	}
	ym3802_recording_sample(chip);
	chip->time->recording.lead = 0;
	clock->heard = clock->passed;
	clock->source = source;
	clock->by_host = by_host;
}

void ym3802_clock_configure(struct ym3802 *chip)
{
	struct ym3802_clock *clock = &chip->time->clock;
	enum ym3802_source source = source_in_effect(chip);
	bool by_host = source == YM3802_SOURCE_OFF || ym3802_host_drives(chip);

	if (source != clock->source || by_host != clock->by_host)
		change_source(chip, source, by_host);
	chip->output->tx.carries_clock = chip->settings[YM3802_CLOCK_OUT] &&
					 ym3802_line_sends_midi(chip);
	write_mode(chip, by_host);
	ym3802_master_reserve_wire(chip);

	if (ym3802_recording_needs_restart(chip)) {
		ym3802_clock_catch_up(chip);
		ym3802_recording_restart(chip);
	}
}

/* Clocks from MIDI IN are taken from the received bytes instead. */
bool ym3802_clock_interrupts(const struct ym3802 *chip)
{
	return chip->time->clock.source == YM3802_SOURCE_INTERNAL ||
	       chip->time->clock.source == YM3802_SOURCE_TAPE;
}

/* A clock that the host saw late is put where the ones before it point to. */
static void note_beat(struct ym3802_beat *beat, struct ym3802_moment *when, ktime_t now)
{
	s64 interval = ktime_sub(when->time, beat->last_at);
	bool is_near = interval < YM3802_LONGEST_CLOCK_NS;

	if (!(when->flags & YM3802_EVENT_IS_ESTIMATED))
		beat->interval_ns = interval > 0 && is_near ? interval : 0;
	else if (beat->interval_ns && is_near)
		when->time = min(beat->last_at + beat->interval_ns, now);
	beat->last_at = when->time;
}

/* For a clock that the chip has given to the outputs and the counters */
void ym3802_clock_passed(struct ym3802 *chip, struct ym3802_moment when)
{
	if (chip->time->recording.rate)
		chip->time->recording.lead--;
	else
		ym3802_tx_note_realtime(chip);
	note_beat(&chip->time->clock.passed, &when, chip->now);
	ym3802_song_clock(chip, when);
}

void ym3802_clock_from_source(struct ym3802 *chip, struct ym3802_moment when)
{
	struct ym3802_clock *clock = &chip->time->clock;

	if (!clock->by_host) {
		ym3802_clock_passed(chip, when);
		return;
	}
	note_beat(&clock->heard, &when, chip->now);
	when.flags |= YM3802_EVENT_IS_HEARD;
	ym3802_emit(chip, YM3802_EVENT_CLOCK, ++clock->heard_count, when);
}

static void take_clocks(struct ym3802 *chip, u32 count, struct ym3802_moment when)
{
	if (count && chip->time->clock.source == YM3802_SOURCE_INTERNAL)
		ym3802_master_advance(chip, count);
	if (count > 1)
		when.flags |= YM3802_EVENT_IS_ESTIMATED;
	while (count--)
		ym3802_clock_from_source(chip, when);
}

static bool counter_tells(const struct ym3802 *chip)
{
	return chip->time->recording.rate && !chip->time->clock.by_host &&
	       ym3802_clock_interrupts(chip);
}

static void take_counted_clocks(struct ym3802 *chip, struct ym3802_moment when)
{
	ym3802_recording_sample(chip);
	chip->now = ktime_get();
	take_clocks(chip, max(chip->time->recording.lead, 0), when);
}

/* One interrupt can stand for several clocks. */
void ym3802_clock_interrupt(struct ym3802 *chip, struct ym3802_moment when)
{
	if (counter_tells(chip))
		take_counted_clocks(chip, when);
	else if (chip->time->clock.source == YM3802_SOURCE_INTERNAL)
		take_clocks(chip, ym3802_master_count(chip), when);
	else
		take_clocks(chip, 1, when);
}

/* Takes clocks whose interrupt is yet to come, so that what follows has its right place. */
void ym3802_clock_catch_up(struct ym3802 *chip)
{
	if (counter_tells(chip))
		take_counted_clocks(chip, ym3802_now(chip));
}
