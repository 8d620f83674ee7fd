// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon: joins the card, while there is one, to the ports and the queue. */
#include <math.h>
#include <signal.h>

#include "alsa/commands.h"
#include "alsa/core/dropped.h"
#include "alsa/device/hotplug.h"
#include "alsa/midi/midi_in.h"
#include "alsa/midi/midi_out.h"
#include "alsa/midi/ports.h"
#include "alsa/midi/sysex_joiner.h"
#include "alsa/sync/follower.h"
#include "alsa/sync/queue.h"

#define BUFFER_LIMIT ((size_t)4 << 20)
#define BUSY_RETRY 0.1
#define EXIT_PATIENCE 1.0

struct server {
	struct settings *settings;
	const struct loop *loop;
	struct ports ports;
	struct queue queue;
	struct sysex_joiner joiner;
	struct midi_out out;
	double next_open; /* of MIDI OUT; 0 unless the last try failed */

	struct hotplug hotplug;
	bool waiting; /* and has said so */
	struct card card;
	struct follower follower;
	struct midi_in in;
};

static void take_messages(void *context, enum port port, const uint8_t *bytes, size_t size)
{
	struct server *server = context;
	struct cue message;

	if (!server->card.device)
		dropped_count(DROPPED_NO_CARD, 1);
	else if (port == PORT_MIDI)
		outbox_add(&server->out.outbox, bytes, size);
	else if (cue_from_midi(&message, bytes, loop_now()) &&
		 card_setting(&server->card, YM3802_CLOCK_SOURCE) == YM3802_SOURCE_HOST)
		follower_hear(&server->follower, &message);
}

static void take_sysex(void *context, unsigned int sender, const uint8_t *bytes, size_t size)
{
	struct server *server = context;

	if (server->card.device)
		sysex_joiner_feed(&server->joiner, sender, bytes, size, loop_now());
	else
		dropped_count(DROPPED_NO_CARD, 1);
}

static void forget_sender(void *context, unsigned int sender)
{
	struct server *server = context;

	sysex_joiner_forget(&server->joiner, sender);
}

/* Pieces of SysEx and the ends of notes may be among what was lost. */
static void recover_from_overflow(void *context)
{
	struct server *server = context;

	sysex_joiner_forget_all(&server->joiner);
	outbox_release(&server->out.outbox);
}

static const struct port_handlers port_handlers = {
	.messages = take_messages,
	.sysex = take_sysex,
	.sender_left = forget_sender,
	.overflow = recover_from_overflow,
};

static void take_event(void *context, const struct ym3802_event *event)
{
	struct server *server = context;
	struct cue message;
	uint8_t bytes[3];

	if (follower_take_event(&server->follower, event))
		return;
	if (cue_from_event(&message, event))
		ports_send(&server->ports, PORT_CLOCK, bytes, cue_to_midi(&message, bytes));
	queue_take_event(&server->queue, &server->card, event, loop_now());
	midi_in_take_event(&server->in, event);
}

/* Events that nobody needs would only wake the daemon. */
static void subscribe(struct server *server)
{
	uint32_t types = QUEUE_EVENTS | follower_events(&server->follower);

	if (server->queue.running || server->ports.has_readers[PORT_CLOCK] ||
	    server->settings->clock.source > YM3802_SOURCE_INTERNAL)
		types |= EVENT(CLOCK);
	if (server->ports.has_readers[PORT_MIDI])
		types |= MIDI_IN_EVENTS;
	else if (server->card.subscribed & MIDI_IN_EVENTS)
		midi_in_break_off(&server->in);

	const bool clocks_are_new = types & ~server->card.subscribed & EVENT(CLOCK);

	card_subscribe(&server->card, types);
	if (clocks_are_new)
		queue_catch_up(&server->queue, &server->card, loop_now());
}

static int apply_sysex_settings(struct server *server, struct error *error)
{
	const struct settings *settings = server->settings;

	server->out.gap = settings->sysex_gap;
	server->joiner.rules = settings->sysex_direction == SYSEX_IN ? NULL : &settings->rules;
	if (!server->card.device)
		return 0;
	return midi_in_set_rules(&server->in, &server->card, settings, error);
}

/* A client that has gone may have left notes sounding, and the device closed. */
static void finish_output(struct server *server, double patience)
{
	struct midi_out *out = &server->out;
	struct error error;

	outbox_release(&out->outbox);
	if (!out->device && !outbox_is_empty(&out->outbox))
		midi_out_open(out, &server->card, &error);
	midi_out_finish(out, server->loop, patience);
}

static void detach(struct server *server, double patience)
{
	if (!server->card.device)
		return;
	midi_in_break_off(&server->in);
	sysex_joiner_forget_all(&server->joiner);
	finish_output(server, patience);
	follower_end(&server->follower);
	card_close(&server->card);
	if (server->queue.running)
		ports_send(&server->ports, PORT_CLOCK, &(uint8_t){ MIDI_STOP }, 1);
	queue_match_card(&server->queue, &server->card);
	server->next_open = 0;
	server->hotplug.next_look = 0;
}

/* Returns 0, or a negative value that is -ENODEV if there is no such card. */
static int attach(struct server *server, struct error *error)
{
	struct card *card = &server->card;
	const int result = card_open(card, server->settings->card, error);

	if (result)
		return result;
	midi_in_init(&server->in, ym3802_info(card->device), ports_send_midi, &server->ports);
	card_subscribe(card, QUEUE_EVENTS);
	if (follower_begin(&server->follower, card, &server->settings->clock, error) ||
	    apply_sysex_settings(server, error)) {
		follower_end(&server->follower);
		card_close(card);
		return -EINVAL;
	}
	queue_match_card(&server->queue, card);
	return 0;
}

/* Fails only if may_fail, and waiting would not help. */
static int look_for_card(struct server *server, bool may_fail, struct error *error)
{
	if (server->card.device || !hotplug_is_due(&server->hotplug, loop_now()))
		return 0;

	const int result = attach(server, error);

	if (result && result != -ENODEV && may_fail)
		return -1;
	if (result && (!server->waiting || result != -ENODEV))
		report("%s; waiting for the card", error->text);
	if (!result && server->waiting)
		report("using card %d", ym3802_number(server->card.device));
	server->waiting = result;
	return 0;
}

static bool same_card_and_clock(const struct settings *a, const struct settings *b)
{
	return !strcmp(a->card, b->card) && a->clock.source == b->clock.source &&
	       a->clock.out == b->clock.out && a->clock.reclock == b->clock.reclock &&
	       a->clock.offset == b->clock.offset && a->clock.tempo == b->clock.tempo;
}

static void reload(struct server *server, const struct command_line *line)
{
	struct settings fresh;
	struct error error;

	if (command_line_settings(line, &fresh, &error)) {
		report("%s; the old settings stay", error.text);
		return;
	}
	if (!same_card_and_clock(server->settings, &fresh))
		detach(server, EXIT_PATIENCE);
	*server->settings = fresh;
	server->hotplug.next_look = 0;
	if (apply_sysex_settings(server, &error))
		report("%s", error.text);
	else
		report("settings reloaded");
}

/* Holds the MIDI device only while a client is connected, or bytes are under way. */
static double run_output(struct server *server, double now)
{
	struct midi_out *out = &server->out;
	const bool connected = server->ports.has_writers[PORT_MIDI];
	struct error error;

	if (!connected && now >= midi_out_done_at(out)) {
		midi_out_close(out);
		server->next_open = 0;
		return INFINITY;
	}
	/* While it is busy, only waiting bytes are a reason to try again. */
	if (!out->device && server->next_open && outbox_is_empty(&out->outbox))
		return INFINITY;
	if (!out->device && now >= server->next_open) {
		if (midi_out_open(out, &server->card, &error) && !server->next_open)
			report("%s; messages wait until it is free", error.text);
		server->next_open = out->device ? 0 : now + BUSY_RETRY;
	}
	if (!out->device)
		return server->next_open;

	const double next = midi_out_run(out, loop_now());

	return connected ? next : fmin(next, midi_out_done_at(out));
}

/* Does what is due, the most pressing first, and returns the next deadline. */
static double run(struct server *server)
{
	const double now = loop_now();
	double next = server->hotplug.next_look;

	if (server->card.device) {
		next = follower_run(&server->follower, now);
		subscribe(server);
		next = fmin(next, queue_run(&server->queue, now));
		next = fmin(next, midi_in_run(&server->in, now));
		next = fmin(next, sysex_joiner_run(&server->joiner, now));
		next = fmin(next, run_output(server, now));
		/* Closing waits for a Song Position, which waits for the end of a SysEx. */
		if (!server->ports.has_writers[PORT_CLOCK] && outbox_is_empty(&server->out.outbox))
			follower_rest(&server->follower);
	}
	return fmin(next, dropped_report(now));
}

static int wait_and_dispatch(struct server *server, double deadline)
{
	struct card *card = &server->card;
	struct pollfd fds[] = {
		card->device ? (struct pollfd){ .fd = ym3802_fd(card->device), .events = POLLIN }
			     : server->hotplug.poll,
		server->ports.poll,
		server->out.poll,
	};
	const int signal = loop_wait(server->loop, fds, ARRAY_SIZE(fds), deadline);

	if (card->device && fds[0].revents && card_dispatch(card, take_event, server) == -ENODEV)
		detach(server, 0);
	if (fds[1].revents)
		ports_dispatch(&server->ports, &port_handlers, server);
	return signal;
}

static int serve_until_signal(struct server *server, const struct command_line *line,
			      struct error *error)
{
	if (look_for_card(server, true, error))
		return -1;
	for (;;) {
		const int signal = wait_and_dispatch(server, run(server));

		if (signal == SIGHUP)
			reload(server, line);
		else if (signal)
			return 0;
		look_for_card(server, false, error);
	}
}

int serve(const struct command_line *line, struct settings *settings, const struct loop *loop,
	  struct error *error)
{
	struct server server = { .settings = settings,
				 .loop = loop,
				 .joiner.outbox = &server.out.outbox };
	int result = -1;

	hotplug_begin(&server.hotplug);
	if (!midi_out_init(&server.out, BUFFER_LIMIT, error) && !ports_open(&server.ports, error) &&
	    !queue_create(&server.queue, server.ports.seq, error))
		result = serve_until_signal(&server, line, error);

	detach(&server, EXIT_PATIENCE);
	ports_close(&server.ports);
	midi_out_free(&server.out);
	hotplug_end(&server.hotplug);
	return result;
}
