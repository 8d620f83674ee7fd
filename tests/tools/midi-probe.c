// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends and hears timed MIDI. PORT is a rawmidi device (hw:...) or a sequencer port.
 *
 * midi-probe listen PORT    prints "SECONDS BYTES" for each message, in CLOCK_MONOTONIC
 * midi-probe send PORT      plays lines of "SECONDS BYTES" or "SECONDS @FILE", counted from a
 *                           start that it prints
 * midi-probe address PORT   the same, to a sequencer port with no connection
 * midi-probe queue          prints the tick and the tempo of the queue "ym3802"
 * midi-probe schedule PORT STEP COUNT   puts program changes on that queue, STEP ticks apart
 */
#include <alsa/asoundlib.h>
#include <err.h>
#include <sys/param.h>

#include "alsa/midi/ports.h"
#include "common/array.h"
#include "common/input.h"
#include "tests/support/rig.h"

#define MAX_FILE_SIZE ((size_t)16 << 20)
#define LEAD_TIME 0.02

static snd_rawmidi_t *device;
static snd_seq_t *seq;
static snd_midi_event_t *coder;
static snd_seq_addr_t destination = { SND_SEQ_ADDRESS_SUBSCRIBERS, SND_SEQ_ADDRESS_UNKNOWN };

static void open_sequencer(void)
{
	rig_check(snd_seq_open(&seq, "default", SND_SEQ_OPEN_DUPLEX, 0), "sequencer");
	rig_check(snd_seq_set_client_pool_input(seq, 2000), "pool");
	rig_check(snd_seq_create_simple_port(seq, "probe",
					     SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_WRITE,
					     SND_SEQ_PORT_TYPE_APPLICATION),
		  "port");
	rig_check(snd_midi_event_new(PORTS_SYSEX_PIECE, &coder), "coder");
	snd_midi_event_no_status(coder, 1);
}

static void open_port(const char *name, bool for_input)
{
	snd_seq_addr_t address;

	if (!strncmp(name, "hw:", 3)) {
		device = for_input ? rig_open_stamped(name) : rig_open_output(name);
		return;
	}
	open_sequencer();
	rig_check(snd_seq_parse_address(seq, &address, name), name);
	rig_check((for_input ? snd_seq_connect_from : snd_seq_connect_to)(seq, 0, address.client,
									  address.port),
		  name);
}

/* A SysEx is printed when it ends, so real-time bytes within it come first. */
static void print_message(void *time, const struct midi_message *message)
{
	static ARRAY_OF(uint8_t) sysex;
	const uint8_t *bytes = message->bytes;
	size_t size = message->size;

	if (message->kind == MIDI_MESSAGE_SYSEX) {
		for (size_t i = 0; i < size; i++)
			rig_check(array_append(&sysex, bytes[i]) ? 0 : -ENOMEM, "SysEx");
		if (!message->last)
			return;
		bytes = sysex.items;
		size = sysex.count;
		sysex.count = 0;
	}
	printf("%.6f", *(const double *)time);
	for (size_t i = 0; i < size; i++)
		printf(" %02X", bytes[i]);
	putchar('\n');
}

static void listen_to_device(void)
{
	for (struct midi_parser parser = { 0 };;) {
		uint8_t bytes[RIG_FRAME_BYTES];
		int64_t time_ns = 0;
		const size_t size = rig_read_stamped(device, -1, bytes, &time_ns);
		double time = (double)time_ns / NS_PER_S;

		midi_parser_feed(&parser, bytes, size, print_message, &time);
	}
}

static void listen_to_sequencer(void)
{
	for (struct midi_parser parser = { 0 };;) {
		uint8_t bytes[PORTS_SYSEX_PIECE];
		snd_seq_event_t *event;

		rig_check(snd_seq_event_input(seq, &event), "read");

		const long size = snd_midi_event_decode(coder, bytes, sizeof(bytes), event);
		double time = (double)rig_now() / NS_PER_S;

		midi_parser_feed(&parser, bytes, MAX(size, 0), print_message, &time);
	}
}

/* What does not start with a short message's status goes as pieces of SysEx. */
static void send_bytes(uint8_t *bytes, size_t size)
{
	if (device) {
		rig_write(device, bytes, size);
		return;
	}

	const bool is_sysex = *bytes < 0x80 || *bytes == MIDI_SYSEX || *bytes == MIDI_SYSEX_END;

	for (size_t at = 0, used; at < size; at += used) {
		snd_seq_event_t event = { 0 };

		used = MIN(size - at, PORTS_SYSEX_PIECE);
		if (is_sysex)
			snd_seq_ev_set_sysex(&event, used, bytes + at);
		else
			used = rig_check(snd_midi_event_encode(coder, bytes + at, used, &event),
					 "encode");
		event.dest = destination;
		snd_seq_ev_set_direct(&event);
		rig_check(snd_seq_event_output_direct(seq, &event), "send");
	}
}

static void send_line(char *text)
{
	uint8_t *bytes = (uint8_t *)text;
	struct error error;
	size_t size = 0;

	if (*text == '@') {
		if (input_read(text + 1, MAX_FILE_SIZE, &bytes, &size, &error))
			errx(EXIT_FAILURE, "%s", error.text);
		send_bytes(bytes, size);
		free(bytes);
		return;
	}
	for (const char *word; (word = strsep(&text, " "));)
		bytes[size++] = strtoul(word, NULL, 16);
	send_bytes(bytes, size);
}

static void send_script(void)
{
	const double start = (double)rig_now() / NS_PER_S + LEAD_TIME;
	size_t capacity = 0;
	char *line = NULL;

	printf("%.6f\n", start);
	while (getline(&line, &capacity, stdin) > 0) {
		char *rest;
		const double time = start + strtod(line, &rest);

		rest[strcspn(rest, "\n")] = '\0';
		rig_sleep_until((int64_t)(time * NS_PER_S));
		if (*rest)
			send_line(rest + 1);
	}
	free(line);
	if (device)
		snd_rawmidi_close(device);
}

static int find_queue(void)
{
	return (int)rig_check(snd_seq_query_named_queue(seq, "ym3802"), "queue");
}

static void print_queue(void)
{
	snd_seq_queue_status_t *status;
	snd_seq_queue_tempo_t *tempo;

	snd_seq_queue_status_alloca(&status);
	snd_seq_queue_tempo_alloca(&tempo);
	open_sequencer();
	rig_check(snd_seq_get_queue_status(seq, find_queue(), status), "status");
	rig_check(snd_seq_get_queue_tempo(seq, find_queue(), tempo), "tempo");
	printf("tick %u\nbpm %.3f\n", snd_seq_queue_status_get_tick_time(status),
	       60e6 / snd_seq_queue_tempo_get_tempo(tempo));
}

static void schedule(unsigned long step, unsigned long count)
{
	const int queue = find_queue();

	rig_check(snd_seq_set_queue_usage(seq, queue, 1), "queue");
	for (unsigned long i = 1; i <= count; i++) {
		snd_seq_event_t event = { 0 };

		snd_seq_ev_set_pgmchange(&event, 0, i & 0x7f);
		snd_seq_ev_set_subs(&event);
		snd_seq_ev_schedule_tick(&event, queue, 0, i * step);
		rig_check(snd_seq_event_output_direct(seq, &event), "schedule");
	}
	pause();
}

int main(int argc, char **argv)
{
	setlinebuf(stdout);
	if (argc == 3 && !strcmp(argv[1], "listen")) {
		open_port(argv[2], true);
		(device ? listen_to_device : listen_to_sequencer)();
	} else if (argc == 3 && !strcmp(argv[1], "send")) {
		open_port(argv[2], false);
		send_script();
	} else if (argc == 3 && !strcmp(argv[1], "address")) {
		open_sequencer();
		rig_check(snd_seq_parse_address(seq, &destination, argv[2]), argv[2]);
		send_script();
	} else if (argc == 2 && !strcmp(argv[1], "queue")) {
		print_queue();
	} else if (argc == 5 && !strcmp(argv[1], "schedule")) {
		open_port(argv[2], false);
		schedule(strtoul(argv[3], NULL, 10), strtoul(argv[4], NULL, 10));
	} else {
		errx(EXIT_FAILURE, "bad usage; see the top of tests/tools/midi-probe.c");
	}
	return EXIT_SUCCESS;
}
