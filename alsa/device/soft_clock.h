/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the chip and its driver do for time, done by the host for a plain MIDI port: a clock, the
 * position in ticks, an alarm, and events. Times are in seconds of CLOCK_MONOTONIC.
 */
#ifndef SEQ_SOFT_CLOCK_H
#define SEQ_SOFT_CLOCK_H

#include "alsa/device/cue.h"

#define SOFT_CLOCK_SETTINGS (YM3802_SYSEX_DEVICE + 1)

struct soft_clock {
	cue_handler *to_wire;
	void *context;

	uint32_t settings[SOFT_CLOCK_SETTINGS];
	bool listens;
	struct midi_parser parser;
	double now;

	bool running;
	bool on_clock; /* clock has been reached; else it is next */
	bool is_spent; /* Stop has used up its ticks */
	uint64_t clock;
	uint32_t clock_count;
	double last_clock, interval;
	double next_clock; /* of the internal source, or INFINITY */

	bool has_alarm;
	uint64_t alarm_tick;
	uint32_t cookie;

	uint32_t subscribed, missed;
	struct ym3802_event events[YM3802_EVENT_QUEUE_LENGTH]; /* a ring */
	size_t first, count;
};

void soft_clock_init(struct soft_clock *clock, cue_handler *to_wire, void *context);

/* Does all that is due by then. The other functions act at that time. */
void soft_clock_advance(struct soft_clock *clock, double now);

/* When there is next something to do, or INFINITY */
double soft_clock_deadline(const struct soft_clock *clock);

/* Returns 0 or a negative errno value, which is -EOPNOTSUPP for what needs the chip. */
int soft_clock_set(struct soft_clock *clock, enum ym3802_setting_id id, uint32_t value);

void soft_clock_status(const struct soft_clock *clock, struct ym3802_status *status);

/* A clock, a transport message or a Song Position takes effect. */
void soft_clock_execute(struct soft_clock *clock, const struct cue *cue);

/* A byte from MIDI IN, which came at time; and the loss of some */
void soft_clock_receive(struct soft_clock *clock, uint8_t byte, double time);
void soft_clock_overrun(struct soft_clock *clock);

size_t soft_clock_read_events(struct soft_clock *clock, struct ym3802_event *events,
			      size_t capacity, uint32_t *missed);

#endif
