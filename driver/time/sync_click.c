// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SYNC and CLICK pins. The click counter cannot be given a position, so it
 * is stopped when it loses its place, and started just before a clock that clicks.
 */

#include <sound/asoundef.h>

#include "chip/chip.h"
#include "time/time.h"

/* Start means the same on every chip, and also does for Continue here. */
static void run(struct ym3802 *chip, u8 target, bool running)
{
	u8 stop = chip->info.traits & YM3802_TRAIT_STOP_IS_FB ? MIDI_CMD_COMMON_CONTINUE :
								MIDI_CMD_COMMON_STOP;

	if (!ym3802_lacks(chip, YM3802_LACKS_PULSES))
		ym3802_distribute(chip, target, running ? MIDI_CMD_COMMON_START : stop);
}

/* The tape's sync code is made from SYNC. */
static void run_sync(struct ym3802 *chip, bool song_runs)
{
	bool running = song_runs &&
		       (chip->settings[YM3802_SYNC_OUT] || chip->settings[YM3802_TAPE_STRIPE]);

	if (running != chip->time->sync_click.sync_running)
		run(chip, YM_TO_SYNC, running);
	chip->time->sync_click.sync_running = running;
}

static void run_click(struct ym3802 *chip, bool running)
{
	if (running || chip->time->sync_click.click_running)
		run(chip, YM_TO_CLICK, running);
	chip->time->sync_click.click_running = running;
}

void ym3802_sync_click_lose_place(struct ym3802 *chip)
{
	run_click(chip, false);
}

void ym3802_sync_click_configure(struct ym3802 *chip)
{
	u8 division = chip->settings[YM3802_CLICK_DIVISION];

	ym3802_set(chip, YM_CLICK_CONTROL, ym3802_clkm_bit(chip) |
		   (chip->settings[YM3802_CLICK_OUT] ? YM_CLICK_ENABLE : 0));
	if (division != chip->access->shadow[YM_CLICK_DIVISION]) {
		ym3802_sync_click_lose_place(chip);
		ym3802_write(chip, YM_CLICK_DIVISION, division);
	}
}

/* The click counter begins anew with this click, so it has to find its place again. */
int ym3802_click_now(struct ym3802 *chip)
{
	u8 division = chip->access->shadow[YM_CLICK_DIVISION];

	if (ym3802_lacks(chip, YM3802_LACKS_PULSES))
		return -EOPNOTSUPP;
	if (!chip->settings[YM3802_CLICK_OUT])
		return -EPERM;
	if (chip->state != YM3802_ONLINE)
		return -EIO;
	ym3802_sync_click_lose_place(chip);
	/* The manual forbids this bit beside a division of 1. */
	ym3802_write(chip, YM_CLICK_DIVISION, YM_CLICK_NOW | YM_MAX_CLICK_DIVISION);
	ym3802_write(chip, YM_CLICK_DIVISION, division);
	ym3802_emit(chip, YM3802_EVENT_CLICK, 1, ym3802_now(chip));
	return 0;
}

/* Returns false while the run line is not ready for the message @status. */
bool ym3802_sync_click_prepare(struct ym3802 *chip, u8 status)
{
	if (ym3802_run_line_prepare(chip, status))
		return true;
	run_sync(chip, false);
	return false;
}

void ym3802_sync_click_follow(struct ym3802 *chip, const struct ym3802_message *message)
{
	bool clicks = message->running && ym3802_song_clicks_at(chip, message->next_clock);

	ym3802_run_line_settle(chip, message->running);
	run_sync(chip, message->running);
	if (message->status != MIDI_CMD_COMMON_CONTINUE || !chip->time->sync_click.click_running)
		run_click(chip, clicks);
}

void ym3802_sync_click_update(struct ym3802 *chip)
{
	if (!kfifo_is_empty(&chip->time->backlog))
		return;
	/* Whoever waits for the run line says so in each pass, and may have given up. */
	if (chip->time->run_line.is_awaited) {
		chip->time->run_line.is_awaited = false;
	} else {
		ym3802_run_line_settle(chip, chip->time->song.running);
		run_sync(chip, chip->time->song.running);
	}
	if (!chip->time->song.running || chip->time->sync_click.click_running ||
	    !ym3802_song_clicks_at(chip, ym3802_song_next_clock(chip)))
		return;

	run_click(chip, true);
	/* If that clock has come meanwhile, the counter waits for the next that clicks. */
	ym3802_recording_sample(chip);
	if (chip->time->recording.lead)
		ym3802_sync_click_lose_place(chip);
}
