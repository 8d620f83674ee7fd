// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/device/soft_clock.h"

#include <errno.h>
#include <math.h>

#define DEFAULT_TEMPO 120000
#define DEFAULT_TICKS_PER_QUARTER 96
#define MAX_TICKS_PER_QUARTER 360
#define MAX_INTERVAL 0.25
#define MAX_BACKLOG 1.0 /* of clocks to make up for, after the program was held up */
#define ROUNDING 1e-4	/* of a tick */

void soft_clock_init(struct soft_clock *clock, cue_handler *to_wire, void *context)
{
	*clock = (struct soft_clock){
		.to_wire = to_wire,
		.context = context,
		.settings = { [YM3802_TEMPO] = DEFAULT_TEMPO,
			      [YM3802_TICKS_PER_QUARTER] = DEFAULT_TICKS_PER_QUARTER },
		.last_clock = -INFINITY,
		.next_clock = INFINITY,
	};
}

static unsigned int ticks_per_clock(const struct soft_clock *clock)
{
	return clock->settings[YM3802_TICKS_PER_QUARTER] / MIDI_CLOCKS_PER_QUARTER;
}

/* As in the chip, the ticks of a clock are spaced by the one before, and wait for the next. */
static uint64_t tick_at(const struct soft_clock *clock, double time)
{
	const unsigned int ticks = ticks_per_clock(clock);
	double phase = 0;

	if (clock->is_spent)
		phase = ticks;
	else if (clock->on_clock && clock->interval)
		phase = (time - clock->last_clock) / clock->interval * ticks + ROUNDING;
	return clock->clock * ticks + (uint64_t)fmin(fmax(phase, 0), ticks - 1);
}

static void emit(struct soft_clock *clock, enum ym3802_event_type type, uint32_t value,
		 uint16_t flags, double time)
{
	if (type != YM3802_EVENT_ALARM && !(clock->subscribed & YM3802_EVENT_BIT(type)))
		return;
	if (clock->count == YM3802_EVENT_QUEUE_LENGTH) {
		clock->first = (clock->first + 1) % YM3802_EVENT_QUEUE_LENGTH;
		clock->count--;
		clock->missed++;
	}
	clock->events[(clock->first + clock->count++) % YM3802_EVENT_QUEUE_LENGTH] =
		(struct ym3802_event){
			.time_ns = llround(time * 1e9),
			.tick = tick_at(clock, time),
			.clock = clock->clock,
			.type = type,
			.flags = flags | (clock->running ? YM3802_EVENT_IS_RUNNING : 0),
			.value = value,
		};
}

static void announce(struct soft_clock *clock, const struct cue *cue, uint16_t flags)
{
	emit(clock, cue_event_type(cue),
	     cue->status == MIDI_CLOCK ? clock->clock_count : cue->sixteenths, flags, cue->time);
}

static void check_alarm(struct soft_clock *clock, double time)
{
	if (!clock->has_alarm || !clock->running || !clock->on_clock ||
	    tick_at(clock, time) < clock->alarm_tick)
		return;
	clock->has_alarm = false;
	emit(clock, YM3802_EVENT_ALARM, clock->cookie, 0, time);
}

static double alarm_time(const struct soft_clock *clock)
{
	const double phase = (double)clock->alarm_tick / ticks_per_clock(clock) - clock->clock;

	if (!clock->has_alarm || !clock->running || !clock->on_clock)
		return INFINITY;
	if (tick_at(clock, clock->now) >= clock->alarm_tick)
		return clock->now;
	return phase < 1 && clock->interval ? clock->last_clock + phase * clock->interval
					    : INFINITY;
}

static void pass_clock(struct soft_clock *clock, double time)
{
	if (clock->settings[YM3802_CLOCK_SOURCE] == YM3802_SOURCE_INTERNAL)
		clock->interval = midi_clock_reciprocal(clock->settings[YM3802_TEMPO] * 1e-3);
	else if (time - clock->last_clock < MAX_INTERVAL)
		clock->interval = time - clock->last_clock;
	clock->last_clock = time;
	clock->clock_count++;
	if (clock->running) {
		clock->clock += clock->on_clock;
		clock->on_clock = true;
		clock->is_spent = false;
	}
}

void soft_clock_execute(struct soft_clock *clock, const struct cue *cue)
{
	if (clock->settings[YM3802_CLOCK_OUT])
		clock->to_wire(clock->context, cue);

	if (cue->status == MIDI_CLOCK) {
		pass_clock(clock, cue->time);
	} else if (cue->status == MIDI_STOP) {
		clock->is_spent = clock->on_clock;
		check_alarm(clock, cue->time);
		clock->running = false;
	} else if (cue->status == MIDI_CONTINUE) {
		clock->running = true;
	} else {
		clock->running |= cue->status == MIDI_START;
		clock->on_clock = clock->is_spent = false;
		clock->clock = cue->status == MIDI_START
				       ? 0
				       : (uint64_t)cue->sixteenths * YM3802_CLOCKS_PER_SIXTEENTH;
	}
	announce(clock, cue, 0);
	if (cue->status == MIDI_CLOCK)
		check_alarm(clock, cue->time);
}

void soft_clock_advance(struct soft_clock *clock, double now)
{
	clock->now = fmax(now, clock->now);
	if (now > clock->next_clock + MAX_BACKLOG)
		clock->next_clock = now;
	while (clock->next_clock <= now) {
		soft_clock_execute(
			clock, &(struct cue){ .status = MIDI_CLOCK, .time = clock->next_clock });
		clock->next_clock += clock->interval;
	}
	check_alarm(clock, clock->now);
}

double soft_clock_deadline(const struct soft_clock *clock)
{
	return clock->count ? clock->now : fmin(clock->next_clock, alarm_time(clock));
}

static int check_setting(const struct soft_clock *clock, enum ym3802_setting_id id, uint32_t value)
{
	switch (id) {
	case YM3802_CLOCK_SOURCE:
		return value == YM3802_SOURCE_TAPE ? -EOPNOTSUPP : 0;
	case YM3802_TEMPO:
		return value < MIDI_MIN_BPM * 1000 || value > MIDI_MAX_BPM * 1000 ? -ERANGE : 0;
	case YM3802_TICKS_PER_QUARTER:
		if (!value || value % MIDI_CLOCKS_PER_QUARTER || value > MAX_TICKS_PER_QUARTER)
			return -ERANGE;
		return clock->running ? -EBUSY : 0;
	case YM3802_CLOCK_OUT:
		return 0;
	default:
		return -EOPNOTSUPP;
	}
}

int soft_clock_set(struct soft_clock *clock, enum ym3802_setting_id id, uint32_t value)
{
	const int result = check_setting(clock, id, value);

	if (result || clock->settings[id] == value)
		return result;
	clock->settings[id] = value;
	if (id == YM3802_CLOCK_SOURCE)
		clock->next_clock =
			value == YM3802_SOURCE_INTERNAL
				? clock->now + midi_clock_reciprocal(clock->settings[YM3802_TEMPO] *
								     1e-3)
				: INFINITY;
	emit(clock, YM3802_EVENT_SETTING, id, 0, clock->now);
	return 0;
}

void soft_clock_status(const struct soft_clock *clock, struct ym3802_status *status)
{
	*status = (struct ym3802_status){
		.time_ns = llround(clock->now * 1e9),
		.tick = tick_at(clock, clock->now),
		.clock = clock->clock,
		.flags = (clock->running ? YM3802_STATUS_RUNNING : 0) |
			 (clock->on_clock ? YM3802_STATUS_ON_CLOCK : 0) |
			 (clock->listens ? YM3802_STATUS_LISTENING : 0),
		.ticks_per_quarter = clock->settings[YM3802_TICKS_PER_QUARTER],
		.clock_interval_ns =
			clock->now - clock->last_clock < 1 ? lround(clock->interval * 1e9) : 0,
	};
}

struct arrival {
	struct soft_clock *clock;
	double time;
};

static void follow(void *context, const struct midi_message *message)
{
	const struct arrival *arrival = context;
	struct soft_clock *clock = arrival->clock;
	struct cue cue;

	if (clock->settings[YM3802_CLOCK_SOURCE] != YM3802_SOURCE_MIDI ||
	    message->kind == MIDI_MESSAGE_SYSEX ||
	    !cue_from_midi(&cue, message->bytes, arrival->time))
		return;
	if (clock->listens)
		announce(clock, &cue, YM3802_EVENT_IS_HEARD);
	else
		soft_clock_execute(clock, &cue);
}

void soft_clock_receive(struct soft_clock *clock, uint8_t byte, double time)
{
	soft_clock_advance(clock, time);
	midi_parser_feed(&clock->parser, &byte, 1, follow, &(struct arrival){ clock, time });
	emit(clock, YM3802_EVENT_INPUT, byte, 0, time);
}

void soft_clock_overrun(struct soft_clock *clock)
{
	clock->parser = (struct midi_parser){ 0 };
	emit(clock, YM3802_EVENT_OVERRUN, 0, 0, clock->now);
}

size_t soft_clock_read_events(struct soft_clock *clock, struct ym3802_event *events,
			      size_t capacity, uint32_t *missed)
{
	size_t count = 0;

	for (; count < capacity && clock->count; clock->count--) {
		events[count++] = clock->events[clock->first];
		clock->first = (clock->first + 1) % YM3802_EVENT_QUEUE_LENGTH;
	}
	*missed = clock->missed;
	clock->missed = 0;
	return count;
}
