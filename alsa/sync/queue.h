/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sequencer queue "ym3802", which follows the device's tempo, transport and position. */
#ifndef SEQ_QUEUE_H
#define SEQ_QUEUE_H

#include <alsa/asoundlib.h>

#include "alsa/device/device.h"
#include "alsa/sync/estimator.h"

#define QUEUE_EVENTS (TRANSPORT_EVENTS | EVENT(SETTING))

/* Times are in seconds. */
struct queue {
	snd_seq_t *seq;
	int id;
	unsigned int ticks_per_clock;
	bool running; /* the device's transport, so the queue needs its clocks */

	struct estimator estimator;
	double period;
	bool moving;	/* the kernel's queue */
	double hold_at; /* when it is about to enter a clock that has not come */

	/* The kernel tells whole ticks only. The rest follows from the queue's real time. */
	snd_seq_tick_time_t tick;
	double real_time, tick_length, into_tick;
};

/* The queue goes when seq is closed. */
int queue_create(struct queue *queue, snd_seq_t *seq, struct error *error);

/* Takes over the device's present resolution, tempo and position. */
void queue_match_device(struct queue *queue, const struct device *device);

/* For when the device goes away */
void queue_stop(struct queue *queue);

/* For when the clocks were subscribed to late, and the first one may have passed. */
void queue_catch_up(struct queue *queue, const struct device *device, double now);

/* Takes QUEUE_EVENTS and clocks. */
void queue_take_event(struct queue *queue, const struct device *device,
		      const struct ym3802_event *event, double now);

/* Returns when to call again, or INFINITY. */
double queue_run(struct queue *queue, double now);

#endif
