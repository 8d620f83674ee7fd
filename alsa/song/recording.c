// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/recording.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define MAX_HOLD 1.5
#define MIN_TOLERANCE 0.1e-3

void take_init(struct take *take, unsigned int ticks_per_quarter, struct meter meter,
	       unsigned int count_in)
{
	*take = (struct take){ .meter = meter, .count_in = count_in };
	smf_writer_init(&take->writer, ticks_per_quarter);
	smf_write_meter(&take->writer, 0, meter);
}

void take_free(struct take *take)
{
	smf_writer_free(&take->writer);
	free(take->held.items);
	free(take->held_data.items);
	free(take->sysex.items);
}

static int64_t bar_ticks(const struct take *take)
{
	return 4 * take->writer.ticks_per_quarter * take->meter.beats / take->meter.unit;
}

static void hold(struct take *take, uint64_t tick, uint8_t status, const uint8_t *data, size_t size)
{
	const struct smf_event event = { .tick = tick, .status = status, .size = size };

	if (!array_reserve(&take->held_data, size + 1) || !array_append(&take->held, event)) {
		take->out_of_memory = true;
		return;
	}
	memcpy(take->held_data.items + take->held_data.count, data, size);
	take->held_data.count += size;
}

static void write_held(struct take *take)
{
	for (size_t i = 0, offset = 0; i < take->held.count; i++) {
		struct smf_event *event = &take->held.items[i];

		event->data = take->held_data.items + offset;
		offset += event->size;
		smf_write_event(&take->writer, event);
	}
	take->held.count = take->held_data.count = 0;
	take->held_since = 0;
}

/* The tempo stays, or else becomes as round a number as keeps the file in step with the clock. */
static uint32_t choose_tempo(const struct take *take, double quarters, double seconds)
{
	const double tolerance = MIN_TOLERANCE + estimator_jitter(&take->estimator);
	const double bpm = 60 * quarters / seconds;
	const double choices[] = { take->tempo ? 60e6 / take->tempo : round(bpm), round(bpm),
				   round(bpm * 10) / 10 };

	for (size_t i = 0; i < ARRAY_SIZE(choices); i++)
		if (fabs(60 * quarters / choices[i] - seconds) <= tolerance)
			return lround(60e6 / choices[i]);
	return lround(fmin(60e6 / bpm, 0xffffff));
}

/* Writes the tempo up to the last clock, and then the messages that waited for it. */
static void end_beat(struct take *take)
{
	const struct estimator *estimator = &take->estimator;
	const double quarters =
		(double)(take->clock_tick - take->beat_tick) / take->writer.ticks_per_quarter;
	const double steady_start =
		estimator->time - quarters * MIDI_CLOCKS_PER_QUARTER * estimator->period;

	/* The very first clock had no others to smooth it. */
	if (!take->tempo && fabs(steady_start - take->beat_time) < 4 * estimator_jitter(estimator))
		take->beat_time = steady_start;
	if (take->timed && quarters > 0 && estimator->time > take->beat_time) {
		const uint32_t tempo =
			choose_tempo(take, quarters, estimator->time - take->beat_time);

		if (tempo != take->tempo)
			smf_write_tempo(&take->writer, take->tempo ? take->beat_tick : 0, tempo);
		take->tempo = tempo;
		take->beat_tick = take->clock_tick;
		take->beat_time += quarters * tempo * 1e-6;
	}
	write_held(take);
}

static void hold_short(void *context, const struct midi_message *message)
{
	struct take *take = context;

	notes_track(&take->sounding, message);
	hold(take, take->reached, message->bytes[0], message->bytes + 1, message->size - 1);
}

static void begin_again(struct take *take)
{
	struct take old = *take;

	take_init(take, old.writer.ticks_per_quarter, old.meter, old.count_in);
	take->left_out = old.left_out;
	take->skipped = old.skipped;
	take_free(&old);
}

void take_set_off(struct take *take, uint64_t position)
{
	const int64_t bar = bar_ticks(take), tick = (int64_t)position + take->shift;
	const bool goes_back = take->started && tick < (int64_t)take->reached;

	take_stop(take);
	if (goes_back && !take->messages)
		begin_again(take);
	if (!take->started) {
		take->shift = -(int64_t)take->count_in * bar;
		take->begin = (int64_t)position;
	} else if (goes_back) {
		take->shift =
			((int64_t)howmany(take->reached, bar) - (int64_t)position / bar) * bar;
		smf_write_text(&take->writer, position + take->shift, SMF_META_MARKER, "Jump");
	}
	take->begin = MIN(take->begin, (int64_t)position);
	take->started = take->running = true;
}

void take_stop(struct take *take)
{
	end_beat(take);
	take->running = take->timed = false;
}

void take_clock(struct take *take, uint64_t position, double time)
{
	const int64_t tick = (int64_t)position + take->shift;

	estimator_add(&take->estimator, time);
	if (!take->running || tick < take->begin)
		return;
	take->reached = MAX(take->reached, (uint64_t)tick);
	take->clock_tick = tick;
	if (!take->timed) {
		take->timed = true;
		take->beat_tick = tick;
		take->beat_time = take->estimator.time;
	} else if (tick % take->writer.ticks_per_quarter == 0) {
		end_beat(take);
	}
}

static void hold_sysex_packet(struct take *take)
{
	const size_t skip = !take->sysex_goes_on;

	if (take->sysex.count)
		hold(take, take->sysex_tick, skip ? SMF_SYSEX : SMF_ESCAPE,
		     take->sysex.items + skip, take->sysex.count - skip);
	take->sysex.count = 0;
	take->sysex_goes_on = true;
}

static void add_sysex(struct take *take, const struct midi_message *piece)
{
	if (piece->first) {
		take->messages++;
		take->sysex_tick = take->reached;
		take->sysex_goes_on = false;
	}
	for (size_t i = 0; i < piece->size; i++)
		take->out_of_memory |= !array_append(&take->sysex, piece->bytes[i]);
	if (piece->last || take->sysex.count >= TAKE_SYSEX_PACKET)
		hold_sysex_packet(take);
}

/* A note up to a sixteenth early is meant for the first beat. */
static bool leaves_out(struct take *take, int64_t tick, const struct midi_message *message)
{
	const uint8_t channel = midi_channel(message->bytes[0]);

	if (!midi_starts_note(message) && !midi_ends_note(message))
		return false;

	bool *const left_out = &take->left_out.keys[channel][message->bytes[1]];
	const bool was_left_out = *left_out;

	*left_out = midi_starts_note(message) &&
		    (!take->running || tick < take->begin - take->writer.ticks_per_quarter / 4);
	take->skipped += *left_out && !take->running;
	if (midi_starts_note(message))
		return *left_out;
	return was_left_out && !take->sounding.keys[channel][message->bytes[1]];
}

void take_message(struct take *take, uint64_t position, const struct midi_message *message)
{
	const int64_t tick = (int64_t)position + take->shift;

	if (message->kind != MIDI_MESSAGE_SYSEX && message->bytes[0] >= MIDI_SYSEX)
		return;
	if (take->running && tick > (int64_t)take->reached)
		take->reached = tick;
	if (message->kind == MIDI_MESSAGE_SYSEX) {
		add_sysex(take, message);
	} else if (!leaves_out(take, tick, message)) {
		take->messages++;
		hold_short(take, message);
	}
}

void take_age(struct take *take, double now)
{
	if (take->held.count && !take->held_since)
		take->held_since = now;
	if (take->held.count && (!take->timed || now > take->held_since + MAX_HOLD))
		end_beat(take);
}

void take_finish(struct take *take)
{
	hold_sysex_packet(take);
	notes_release(&take->sounding, hold_short, take);
	take_stop(take);
	smf_write_end(&take->writer, take->reached);
}
