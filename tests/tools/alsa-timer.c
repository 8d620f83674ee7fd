// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Uses one of the card's ALSA timers for a while, and prints how far it got as "name value".
 * Usage: alsa-timer count DEVICE MS [PERIOD_US]   reads its ticks
 *        alsa-timer queue DEVICE MS PPQ           runs a sequencer queue on it
 */

#include <err.h>

#include "tests/support/rig.h"
#include "ym3802.h"

static snd_timer_id_t *timer_id(int card, int device)
{
	snd_timer_id_t *id;

	rig_check(snd_timer_id_malloc(&id), "timer id");
	snd_timer_id_set_class(id, SND_TIMER_CLASS_CARD);
	snd_timer_id_set_sclass(id, SND_TIMER_SCLASS_NONE);
	snd_timer_id_set_card(id, card);
	snd_timer_id_set_device(id, device);
	snd_timer_id_set_subdevice(id, 0);
	return id;
}

/* alsa-lib has no setters for SNDRV_TIMER_IOCTL_GPARAMS. */
static void set_period(int card, int device, int64_t period_us)
{
	const struct {
		int class, subclass, card, device, subdevice;
		unsigned long numerator, denominator;
		unsigned char reserved[32];
	} params = { SND_TIMER_CLASS_CARD,
		     SND_TIMER_SCLASS_NONE,
		     card,
		     device,
		     0,
		     (unsigned long)period_us,
		     1000000,
		     { 0 } };
	snd_timer_query_t *query;

	rig_check(snd_timer_query_open(&query, "hw", 0), "timers");
	rig_check(snd_timer_query_params(query, (snd_timer_gparams_t *)&params), "period");
	snd_timer_query_close(query);
}

static void count_ticks(int card, int device, int64_t duration_ns)
{
	unsigned long ticks = 0, wakeups = 0, resolution = 0;
	snd_timer_params_t *params;
	struct pollfd waiter;
	snd_timer_t *timer;
	char name[80];
	int64_t end;

	snprintf(name, sizeof(name), "hw:CLASS=%d,SCLASS=0,CARD=%d,DEV=%d,SUBDEV=0",
		 SND_TIMER_CLASS_CARD, card, device);
	rig_check(snd_timer_open(&timer, name, SND_TIMER_OPEN_NONBLOCK), name);
	rig_check(snd_timer_params_malloc(&params), "parameters");
	snd_timer_params_set_auto_start(params, 1);
	snd_timer_params_set_ticks(params, 1);
	rig_check(snd_timer_params(timer, params), "parameters");
	snd_timer_params_free(params);
	snd_timer_poll_descriptors(timer, &waiter, 1);

	rig_check(snd_timer_start(timer), "start");
	end = rig_now() + duration_ns;
	for (int64_t left = duration_ns; left > 0; left = end - rig_now()) {
		const struct timespec timeout = { left / NS_PER_S, left % NS_PER_S };
		snd_timer_read_t got;

		if (ppoll(&waiter, 1, &timeout, NULL) <= 0)
			break;
		if (waiter.revents & POLLERR)
			rig_check(-ENODEV, "poll");
		rig_check(snd_timer_read(timer, &got, sizeof(got)), "read");
		ticks += got.ticks;
		resolution = got.resolution;
		wakeups++;
	}
	printf("ticks %lu\nwakeups %lu\nresolution_ns %lu\n", ticks, wakeups, resolution);
}

static void run_queue(snd_timer_id_t *id, int64_t duration_ns, int ppq)
{
	snd_seq_queue_status_t *status;
	snd_seq_queue_tempo_t *tempo;
	snd_seq_queue_timer_t *timer;
	snd_seq_t *seq;
	int queue;

	snd_seq_queue_status_alloca(&status);
	snd_seq_queue_tempo_alloca(&tempo);
	snd_seq_queue_timer_alloca(&timer);
	rig_check(snd_seq_open(&seq, "hw", SND_SEQ_OPEN_DUPLEX, 0), "sequencer");
	queue = (int)rig_check(snd_seq_alloc_queue(seq), "queue");
	snd_seq_queue_timer_set_type(timer, SND_SEQ_TIMER_ALSA);
	snd_seq_queue_timer_set_id(timer, id);
	rig_check(snd_seq_set_queue_timer(seq, queue, timer), "queue timer");
	snd_seq_queue_tempo_set_tempo(tempo, YM3802_NOMINAL_TEMPO_US);
	snd_seq_queue_tempo_set_ppq(tempo, ppq);
	rig_check(snd_seq_set_queue_tempo(seq, queue, tempo), "queue tempo");
	rig_check(snd_seq_start_queue(seq, queue, NULL), "start");
	rig_check(snd_seq_drain_output(seq), "start");

	rig_sleep_until(rig_now() + duration_ns);
	rig_check(snd_seq_get_queue_status(seq, queue, status), "queue status");
	printf("tick %u\n", snd_seq_queue_status_get_tick_time(status));
}

int main(int argc, char **argv)
{
	int64_t duration_ns;
	int card, device;

	if (argc != 4 && argc != 5)
		errx(2, "give count DEVICE MS [PERIOD_US], or queue DEVICE MS PPQ");
	card = (int)rig_check(ym3802_next_card(-1), "card");
	device = (int)rig_number(argv[2]);
	duration_ns = rig_number(argv[3]) * NS_PER_MS;
	rig_set_priority(PRIORITY_BELOW_DRIVER);

	if (argc == 5 && !strcmp(argv[1], "queue")) {
		snd_timer_id_t *id = timer_id(card, device);

		run_queue(id, duration_ns, (int)rig_number(argv[4]));
		snd_timer_id_free(id);
		return 0;
	}
	if (argc == 5)
		set_period(card, device, rig_number(argv[4]));
	count_ticks(card, device, duration_ns);
	return 0;
}
