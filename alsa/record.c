// SPDX-License-Identifier: GPL-2.0-or-later
/* Records MIDI IN, stamped by the card's recording counter, as master or as slave. */
#include <math.h>

#include "alsa/commands.h"
#include "alsa/core/dropped.h"
#include "alsa/midi/midi_in.h"
#include "alsa/song/recording.h"
#include "alsa/song/recording_file.h"
#include "alsa/sync/follower.h"
#include "common/text.h"

#define STORE_INTERVAL 0.5
#define EVENTS (TRANSPORT_EVENTS | EVENT(CLOCK) | EVENT(SETTING) | MIDI_IN_EVENTS)

struct recorder {
	struct card card;
	struct follower follower;
	struct midi_in in;
	struct recording recording;
	struct recording_file file;
	uint32_t card_ticks_per_quarter; /* another program may change it */
	bool has_started;		 /* the transport, itself */
};

static uint64_t position_of(const struct recorder *recorder, uint64_t card_tick)
{
	return llround((double)card_tick * recorder->recording.writer.ticks_per_quarter /
		       recorder->card_ticks_per_quarter);
}

static void take_input(void *context, const struct midi_message *message)
{
	struct recorder *recorder = context;

	recording_message(&recorder->recording, position_of(recorder, recorder->in.tick), message);
}

static void take_sync(struct recorder *recorder, const struct ym3802_event *event)
{
	struct recording *recording = &recorder->recording;
	const uint64_t position = position_of(recorder, event->tick);
	const bool moves = event->type == YM3802_EVENT_START || event->type == YM3802_EVENT_LOCATE;

	if (!(event->flags & YM3802_EVENT_IS_RUNNING))
		recording_stop(recording);
	else if (moves || !recording->running)
		recording_set_off(recording, position);
	if (event->type == YM3802_EVENT_CLOCK)
		recording_clock(recording, position, event_time(event));
}

static void take_event(void *context, const struct ym3802_event *event)
{
	struct recorder *recorder = context;

	if (follower_take_event(&recorder->follower, event))
		return;
	if (YM3802_EVENT_BIT(event->type) & (TRANSPORT_EVENTS | EVENT(CLOCK)))
		take_sync(recorder, event);
	else if (event->type == YM3802_EVENT_SETTING && event->value == YM3802_TICKS_PER_QUARTER)
		ym3802_get(recorder->card.device, YM3802_TICKS_PER_QUARTER,
			   &recorder->card_ticks_per_quarter);
	else
		midi_in_take_event(&recorder->in, event);
}

static int begin_clicks(struct card *card, struct meter meter)
{
	const int result =
		card_borrow(card, YM3802_CLICK_DIVISION, MIDI_CLOCKS_PER_WHOLE_NOTE / meter.unit);

	return result ? result : card_borrow(card, YM3802_CLICK_OUT, 1);
}

static int prepare(struct recorder *recorder, const struct settings *settings, struct error *error)
{
	struct card *card = &recorder->card;

	midi_in_init(&recorder->in, ym3802_info(card->device), take_input, recorder);
	if (midi_in_set_rules(&recorder->in, card, settings, error) ||
	    card_check(settings->count_in ? begin_clicks(card, settings->meter) : 0,
		       "turn on the click", error) ||
	    card_check(card_subscribe(card, EVENTS), "listen to the card", error))
		return -1;
	return follower_begin(&recorder->follower, card, &settings->clock, error);
}

/* As master it starts the transport, unless it finds that running, such as for a player. */
static int start(struct recorder *recorder, const struct settings *settings)
{
	struct ym3802_status status;
	const int result = ym3802_status(recorder->card.device, &status);

	if (result)
		return result;

	const bool runs = status.flags & YM3802_STATUS_RUNNING;

	if (settings->clock.source == YM3802_SOURCE_INTERNAL &&
	    (!runs || follower_owns_source(&recorder->follower))) {
		recorder->has_started = true;
		return ym3802_start(recorder->card.device);
	}
	/* A note may come before the next clock says so. */
	if (runs)
		recording_set_off(&recorder->recording, position_of(recorder, status.tick));
	return 0;
}

/* Returns on a signal, or when the card or the file fails. The file's failure shows on closing. */
static int run(struct recorder *recorder, const struct loop *loop, struct error *error)
{
	struct recording *recording = &recorder->recording;
	struct pollfd card_poll = { .fd = ym3802_fd(recorder->card.device), .events = POLLIN };
	double next_store = 0;

	for (int signal = 0; !signal;) {
		const double now = loop_now();
		double next = follower_run(&recorder->follower, now);
		int count;

		next = fmin(next, midi_in_run(&recorder->in, now));
		next = fmin(next, dropped_report(now));
		if (recording->held.count || recording->writer.pending.count) {
			if (now >= next_store) {
				recording_age(recording, now);
				if (recording_file_store(&recorder->file, &recording->writer,
							 error))
					return -1;
				next_store = now + STORE_INTERVAL;
			}
			next = fmin(next, next_store);
		}

		signal = loop_wait(loop, &card_poll, 1, next);
		do
			count = card_dispatch(&recorder->card, take_event, recorder);
		while (signal && count > 0);
		if (card_check(count, "record", error))
			return -1;
		if (recording->out_of_memory)
			return error_no_memory(error);
	}
	return 0;
}

static int record_to_file(struct recorder *recorder, const struct settings *settings,
			  const struct loop *loop, struct error *error)
{
	struct recording *recording = &recorder->recording;
	int result = card_check(start(recorder, settings), "start the clock", error);

	if (!result)
		result = run(recorder, loop, error);
	if (recorder->has_started && card_is_running(&recorder->card))
		ym3802_stop(recorder->card.device);

	recording_finish(recording);
	if (recording->skipped)
		report("left out %zu note%s that came while the transport was stopped",
		       recording->skipped, text_plural(recording->skipped));
	if (recording_file_close(&recorder->file, &recording->writer, error))
		return -1;
	report("saved %zu message%s in %s", recording->messages, text_plural(recording->messages),
	       recorder->file.path);
	return result;
}

int record(const char *path, bool force, const struct settings *settings, const struct loop *loop,
	   struct error *error)
{
	struct recorder recorder = { .follower.card = &recorder.card,
				     .card_ticks_per_quarter = MIDI_CLOCKS_PER_QUARTER };
	struct card *card = &recorder.card;
	int result = -1;

	if (recording_file_check(path, force, error) || card_open(card, settings->card, error))
		return -1;
	ym3802_get(card->device, YM3802_TICKS_PER_QUARTER, &recorder.card_ticks_per_quarter);
	recording_init(&recorder.recording, recorder.card_ticks_per_quarter, settings->meter,
		       settings->count_in);
	if (!prepare(&recorder, settings, error) &&
	    !recording_file_create(&recorder.file, path, force, &recorder.recording.writer, error))
		result = record_to_file(&recorder, settings, loop, error);

	follower_end(&recorder.follower);
	card_close(card);
	recording_free(&recorder.recording);
	return result;
}
