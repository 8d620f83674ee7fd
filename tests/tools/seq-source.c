// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends to the card through the ALSA sequencer, until it is ended.
 * Usage: seq-source clock BPM   clocks, scheduled a beat ahead on a queue with the default timer
 *        seq-source loop BPM    clocks, each sent at its time by a real-time thread
 *        seq-source dump SIZE   SysEx messages, as fast as the wire takes them beside a clock
 * A third argument names another port than the card's.
 */

#include <err.h>

#include "tests/support/rig.h"

enum {
	CLOCKS_PER_QUARTER = 24,
	LONGEST_DUMP = 4000,
	NS_PER_BYTE = 330000
};

static void send(snd_seq_t *seq, snd_seq_event_t *event)
{
	snd_seq_ev_set_subs(event);
	rig_check(snd_seq_event_output_direct(seq, event), "send");
}

static void send_clocks(snd_seq_t *seq, unsigned int bpm)
{
	int queue = (int)rig_check(snd_seq_alloc_queue(seq), "queue");
	snd_seq_queue_tempo_t *tempo;

	snd_seq_queue_tempo_alloca(&tempo);
	snd_seq_queue_tempo_set_tempo(tempo, 60000000 / bpm);
	snd_seq_queue_tempo_set_ppq(tempo, CLOCKS_PER_QUARTER);
	rig_check(snd_seq_set_queue_tempo(seq, queue, tempo), "tempo");
	rig_check(snd_seq_set_client_pool_output(seq, (size_t)2 * CLOCKS_PER_QUARTER), "pool");
	rig_check(snd_seq_set_client_pool_output_room(seq, CLOCKS_PER_QUARTER), "pool");
	rig_check(snd_seq_start_queue(seq, queue, NULL), "start");
	rig_check(snd_seq_drain_output(seq), "start");
	for (snd_seq_tick_time_t tick = 1;; tick++) {
		snd_seq_event_t event = { .type = SND_SEQ_EVENT_CLOCK };

		snd_seq_ev_schedule_tick(&event, queue, 0, tick);
		send(seq, &event);
	}
}

static void loop_clocks(snd_seq_t *seq, unsigned int bpm)
{
	const int64_t begin = rig_now();

	rig_set_priority(PRIORITY_BELOW_DRIVER);
	for (int64_t clock = 1;; clock++) {
		snd_seq_event_t event = { .type = SND_SEQ_EVENT_CLOCK };

		snd_seq_ev_set_direct(&event);
		rig_sleep_until(begin + clock * 60 * NS_PER_S / CLOCKS_PER_QUARTER / bpm);
		send(seq, &event);
	}
}

static void send_dumps(snd_seq_t *seq, unsigned int size)
{
	static uint8_t dump[LONGEST_DUMP] = { 0xf0 };

	dump[size - 1] = 0xf7;
	for (int64_t due = rig_now();; rig_sleep_until(due)) {
		snd_seq_event_t event = { 0 };

		snd_seq_ev_set_sysex(&event, size, dump);
		snd_seq_ev_set_direct(&event);
		send(seq, &event);
		due += (int64_t)size * NS_PER_BYTE;
	}
}

int main(int argc, char **argv)
{
	int64_t number = argc >= 3 ? rig_number(argv[2]) : 0;
	snd_seq_addr_t card;
	snd_seq_t *seq;
	int port;

	if (number < 2 || number > LONGEST_DUMP)
		errx(2, "give clock BPM, loop BPM or dump SIZE, from 2 to %d", LONGEST_DUMP);
	rig_check(snd_seq_open(&seq, "hw", SND_SEQ_OPEN_OUTPUT, 0), "sequencer");
	port = (int)rig_check(snd_seq_create_simple_port(seq, argv[1], SND_SEQ_PORT_CAP_READ,
							 SND_SEQ_PORT_TYPE_APPLICATION),
			      "port");
	rig_check(snd_seq_parse_address(seq, &card, argc > 3 ? argv[3] : "YM3802:0"), "card");
	rig_check(snd_seq_connect_to(seq, port, card.client, card.port), "connection");
	if (!strcmp(argv[1], "clock"))
		send_clocks(seq, (unsigned int)number);
	else if (!strcmp(argv[1], "loop"))
		loop_clocks(seq, (unsigned int)number);
	else
		send_dumps(seq, (unsigned int)number);
	return 0;
}
