// SPDX-License-Identifier: GPL-2.0-or-later
/* Records MIDI IN, stamped by the card's recording counter, as master or as slave. */
#include <math.h>

#include "alsa/commands.h"
#include "alsa/core/dropped.h"
#include "alsa/midi/midi_in.h"
#include "alsa/midi/midi_out.h"
#include "alsa/song/recording.h"
#include "alsa/song/recording_file.h"
#include "alsa/sync/timing.h"
#include "common/text.h"

#define STORE_INTERVAL 0.5
#define BUFFER_LIMIT ((size_t)64 << 10)
#define TICKS_WITHOUT_COUNTERS 96
#define EVENTS (TRANSPORT_EVENTS | EVENT(CLOCK) | EVENT(SETTING) | MIDI_IN_EVENTS)

struct recorder {
	struct device device;
	struct timing timing;
	struct midi_in in;
	struct keyboard keyboard;
	struct midi_out out; /* open only if there are zones */
	struct recording recording;
	struct recording_file file;
	uint32_t card_ticks_per_quarter; /* another program may change it */
	double last_clock, clock_period; /* in seconds, for a card without counters */
};

static uint64_t position_of(const struct recorder *recorder, uint64_t card_tick)
{
	return llround((double)card_tick * recorder->recording.writer.ticks_per_quarter /
		       recorder->card_ticks_per_quarter);
}

static void read_resolution(struct recorder *recorder)
{
	const uint32_t ticks = device_setting(&recorder->device, YM3802_TICKS_PER_QUARTER);

	if (ticks)
		recorder->card_ticks_per_quarter = ticks;
}

static bool has_counters(const struct recorder *recorder)
{
	return recorder->device.info.capabilities & YM3802_CAP_COUNTERS;
}

/* Without counters the card tells only whole clocks, so the time tells the rest. */
static uint64_t ticks_into_clock(const struct recorder *recorder, double time)
{
	const int per_clock = TICKS_WITHOUT_COUNTERS / MIDI_CLOCKS_PER_QUARTER;

	if (has_counters(recorder) || !recorder->recording.running || recorder->clock_period <= 0)
		return 0;

	const double part = (time - recorder->last_clock) / recorder->clock_period;

	/* A message that the last clock fell into belongs to the end of the one before. */
	return part < 0 || part >= 1 ? per_clock - 1 : (uint64_t)(part * per_clock);
}

static void note_clock(struct recorder *recorder, double time)
{
	if (time - recorder->last_clock < 2 * midi_clock_reciprocal(MIDI_MIN_BPM))
		recorder->clock_period = time - recorder->last_clock;
	recorder->last_clock = time;
}

static void keep(struct recorder *recorder, const struct midi_message *message)
{
	const struct midi_in *in = &recorder->in;

	recording_message(&recorder->recording,
			  position_of(recorder, in->tick) + ticks_into_clock(recorder, in->time),
			  in->last_byte, message);
}

static void play_along(void *context, const struct midi_message *message)
{
	struct recorder *recorder = context;

	outbox_add_message(&recorder->out.outbox, message);
	keep(recorder, message);
}

/* With zones, the take holds what the player hears. */
static void take_input(void *context, const struct midi_message *message)
{
	struct recorder *recorder = context;

	if (recorder->keyboard.zones->count && midi_is_channel_message(message))
		keyboard_play(&recorder->keyboard, message);
	else
		keep(recorder, message);
}

static void take_sync(struct recorder *recorder, const struct ym3802_event *event)
{
	struct recording *recording = &recorder->recording;
	const uint64_t position = position_of(recorder, event->tick);
	const bool moves = event->type == YM3802_EVENT_START || event->type == YM3802_EVENT_LOCATE;

	if (!(event->flags & YM3802_EVENT_IS_RUNNING))
		recording_stop(recording);
	else if (moves || !recording->running)
		recording_set_off(recording, position, event_time(event));
	if (event->type == YM3802_EVENT_CLOCK) {
		note_clock(recorder, event_time(event));
		recording_clock(recording, position, event_time(event));
	}
}

static void take_event(void *context, const struct ym3802_event *event)
{
	struct recorder *recorder = context;

	if (YM3802_EVENT_BIT(event->type) & (TRANSPORT_EVENTS | EVENT(CLOCK)))
		take_sync(recorder, event);
	else if (event->type == YM3802_EVENT_SETTING && event->value == YM3802_TICKS_PER_QUARTER)
		read_resolution(recorder);
	else
		midi_in_take_event(&recorder->in, event);
}

static int begin_clicks(struct device *device, struct meter meter)
{
	const int result = device_borrow(device, YM3802_CLICK_DIVISION,
					 MIDI_CLOCKS_PER_WHOLE_NOTE / meter.unit);

	return result ? result : device_borrow(device, YM3802_CLICK_OUT, 1);
}

static int prepare(struct recorder *recorder, const struct settings *settings, struct error *error)
{
	struct device *device = &recorder->device;

	if (midi_out_init(&recorder->out, BUFFER_LIMIT, error) ||
	    (settings->zones.count && midi_out_open(&recorder->out, device, error)))
		return -1;
	recorder->out.outbox.uses_running_status = settings->running_status;
	recorder->keyboard.zones = &settings->zones;
	recorder->keyboard.handler = play_along;
	recorder->keyboard.context = recorder;
	midi_in_init(&recorder->in, &device->info, take_input, recorder);
	if (midi_in_set_rules(&recorder->in, device, settings_input_rules(settings),
			      settings->sysex_hunter, error) ||
	    device_check(device,
			 settings->count_in ? begin_clicks(device, settings->clock.meter) : 0,
			 "turn on the click", error))
		return -1;
	timing_subscribe(&recorder->timing, EVENTS);
	return timing_begin(&recorder->timing, device, &settings->clock, error);
}

/* As master it starts the transport, unless it finds that running, such as for a player. */
static int start(struct recorder *recorder, const struct settings *settings)
{
	struct ym3802_status status;
	const int result = device_status(&recorder->device, &status);

	if (result)
		return result;

	const bool runs = status.flags & YM3802_STATUS_RUNNING;

	if (settings->clock.source == SOURCE_INTERNAL &&
	    (!runs || timing_owns_source(&recorder->timing)))
		return timing_start(&recorder->timing);
	/* A note may come before the next clock says so. */
	if (runs)
		recording_set_off(&recorder->recording, position_of(recorder, status.tick),
				  loop_now());
	return 0;
}

/* Returns on a signal, or when the card or the file fails. The file's failure shows on closing. */
static int run(struct recorder *recorder, const struct loop *loop, struct error *error)
{
	struct recording *recording = &recorder->recording;
	double next_store = 0;

	for (int signal = 0; !signal;) {
		const double now = loop_now();
		double next = timing_run(&recorder->timing, now);
		int count;

		next = fmin(next, midi_in_run(&recorder->in, now));
		next = fmin(next, midi_out_run(&recorder->out, now));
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

		signal = timing_wait(&recorder->timing, loop, &recorder->out.poll, 1, next);
		do
			count = timing_dispatch(&recorder->timing, take_event, recorder);
		while (signal && count > 0);
		if (device_check(&recorder->device, count, "record", error))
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
	int result = device_check(&recorder->device, start(recorder, settings), "start the clock",
				  error);

	if (!result)
		result = run(recorder, loop, error);
	midi_out_finish(&recorder->out, loop, 0);
	timing_end(&recorder->timing);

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
	struct recorder recorder = { .card_ticks_per_quarter = MIDI_CLOCKS_PER_QUARTER };
	struct device *device = &recorder.device;
	int result = -1;

	if (recording_file_check(path, force, error) ||
	    device_open(device, &settings->clock.device, error))
		return -1;
	read_resolution(&recorder);
	recording_init(&recorder.recording,
		       has_counters(&recorder) ? recorder.card_ticks_per_quarter
					       : TICKS_WITHOUT_COUNTERS,
		       settings->clock.meter, settings->count_in);
	if (!prepare(&recorder, settings, error) &&
	    !recording_file_create(&recorder.file, path, force, &recorder.recording.writer, error))
		result = record_to_file(&recorder, settings, loop, error);

	midi_out_close(&recorder.out);
	midi_out_free(&recorder.out);
	timing_end(&recorder.timing);
	device_close(device);
	recording_free(&recorder.recording);
	return result;
}
