// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays a song by the alarms of the card's playback counter, as master or as slave. */
#include <math.h>

#include "alsa/commands.h"
#include "alsa/core/dropped.h"
#include "alsa/midi/midi_in.h"
#include "alsa/midi/midi_out.h"
#include "alsa/song/song.h"
#include "alsa/sync/timing.h"

/* Any file fits, so only a loop that outruns the wire can fill it. */
#define BUFFER_LIMIT (2 * SMF_MAX_SIZE)

/* The chip spaces the ticks of a clock by the length of the one before, so that must be whole. */
#define CLOCKS_BEFORE_START 2

enum phase {
	PHASE_WAITING,
	PHASE_PLAYING,
	PHASE_OVER,
};

struct player {
	const struct settings *settings;
	struct song song;
	struct midi_out out;
	struct device device;
	struct timing timing;
	struct midi_in in;

	bool is_master;
	bool waits_for_note;
	bool has_started;     /* the transport, itself */
	unsigned int warm_up; /* clocks still to pass before it may */
	enum phase phase;
	uint64_t place;	 /* the tick from which the song can go on without a seek */
	uint32_t cookie; /* of the alarm that counts */
	int failure;	 /* a negative errno value */
};

static void check(struct player *player, int result)
{
	if (result < 0 && !player->failure)
		player->failure = result;
}

static void set_tempo(struct player *player, uint64_t clock)
{
	const double bpm = fmin(fmax(song_tempo(&player->song, clock), MIDI_MIN_BPM), MIDI_MAX_BPM);

	if (player->is_master)
		check(player, device_borrow(&player->device, YM3802_TEMPO, lround(bpm * 1000)));
}

static void set_alarm(struct player *player)
{
	check(player,
	      device_set_alarm(&player->device, song_next_tick(&player->song), ++player->cookie));
}

static void take_alarm(struct player *player, const struct ym3802_event *event)
{
	if (event->value != player->cookie || player->phase != PHASE_PLAYING)
		return;
	if (song_play(&player->song, event->tick))
		set_alarm(player);
	else
		player->phase = PHASE_OVER;
}

static void take_transport(struct player *player, const struct ym3802_event *event)
{
	const bool runs = event->flags & YM3802_EVENT_IS_RUNNING;
	const bool was_playing = player->phase == PHASE_PLAYING;

	if (event->type == YM3802_EVENT_STOP) {
		if (was_playing)
			player->place = event->tick;
		outbox_release(&player->out.outbox);
	} else if (event->type == YM3802_EVENT_CONTINUE && was_playing) {
		return;
	} else if (event->type != YM3802_EVENT_CONTINUE || event->tick != player->place) {
		player->song.ticks_per_quarter =
			device_setting(&player->device, YM3802_TICKS_PER_QUARTER);
		song_seek(&player->song, event->tick);
		player->place = event->tick;
	}

	player->phase = runs ? PHASE_PLAYING : PHASE_WAITING;
	if (runs) {
		song_resume(&player->song);
		set_alarm(player);
	}
	set_tempo(player, event->clock);
}

static void take_clock(struct player *player, const struct ym3802_event *event)
{
	/* A new tempo holds from the next clock on. */
	if (event->flags & YM3802_EVENT_IS_RUNNING)
		set_tempo(player, event->clock + 1);
	else if (player->warm_up)
		player->warm_up--;
}

static void take_input(void *context, const struct midi_message *message)
{
	struct player *player = context;

	if (midi_starts_note(message))
		player->waits_for_note = false;
}

static void take_event(void *context, const struct ym3802_event *event)
{
	struct player *player = context;

	if (player->phase == PHASE_OVER)
		return;
	if (event->type == YM3802_EVENT_ALARM)
		take_alarm(player, event);
	else if (event->type == YM3802_EVENT_CLOCK)
		take_clock(player, event);
	else if (YM3802_EVENT_BIT(event->type) & TRANSPORT_EVENTS)
		take_transport(player, event);
	else
		midi_in_take_event(&player->in, event);
}

static void subscribe(struct player *player)
{
	uint32_t types = TRANSPORT_EVENTS;

	if (player->warm_up || (player->is_master && player->phase == PHASE_PLAYING &&
				player->song.map.tempos.count > 1))
		types |= EVENT(CLOCK);
	if (player->waits_for_note)
		types |= MIDI_IN_EVENTS;
	check(player, timing_subscribe(&player->timing, types));
}

static void start_if_ready(struct player *player)
{
	if (player->has_started || player->warm_up || player->waits_for_note ||
	    !(player->is_master || player->settings->sync_start))
		return;
	player->has_started = true;
	check(player, timing_subscribe(&player->timing, player->timing.wanted | EVENT(CLOCK)));
	check(player, timing_start(&player->timing));
}

static void warn_of_tempo(const struct song *song)
{
	for (size_t i = 0; i < song->map.tempos.count; i++) {
		const double bpm = 60 / song->map.tempos.items[i].per_quarter[TEMPO_SECONDS];

		if (bpm < MIDI_MIN_BPM - 0.01 || bpm > MIDI_MAX_BPM + 0.01) {
			report("the song has a tempo of %.0f BPM; the card keeps to %.0f to %.0f",
			       bpm, MIDI_MIN_BPM, MIDI_MAX_BPM);
			return;
		}
	}
}

static int prepare(struct player *player, struct error *error)
{
	const struct settings *settings = player->settings;
	struct device *device = &player->device;

	if (device_open(device, &settings->clock.device, error))
		return -1;
	player->timing.song = &player->song.map;
	if (midi_out_open(&player->out, device, error))
		return -1;
	player->out.gap = settings->sysex_gap;
	midi_in_init(&player->in, &device->info, take_input, player);

	if (player->is_master) {
		warn_of_tempo(&player->song);
		if (device_is_running(device))
			check(player, device_command(device, YM3802_STOP));
		set_tempo(player, 0);
		player->warm_up = CLOCKS_BEFORE_START;
	}
	/*
	 * The resolution can change only while stopped, and so only the owner of the transport can
	 * put it back. If the change is refused, the song plays at the resolution that there is.
	 */
	if (player->is_master ||
	    device_setting(device, YM3802_CLOCK_SOURCE) != settings->clock.source)
		device_borrow(device, YM3802_TICKS_PER_QUARTER,
			      song_best_resolution(&player->song));
	player->song.ticks_per_quarter = device_setting(device, YM3802_TICKS_PER_QUARTER);
	subscribe(player);
	return timing_begin(&player->timing, device, &settings->clock, error);
}

/* Returns when the song is over and has left, on a signal, or on a failure. */
static void run(struct player *player, const struct loop *loop)
{
	while (!player->failure) {
		const double now = loop_now();
		double next = timing_run(&player->timing, now);

		next = fmin(next, midi_out_run(&player->out, now));
		next = fmin(next, dropped_report(now));
		start_if_ready(player);
		subscribe(player);
		if (player->phase == PHASE_OVER) {
			if (now >= midi_out_done_at(&player->out))
				return;
			next = fmin(next, midi_out_done_at(&player->out));
		}
		if (timing_wait(&player->timing, loop, &player->out.poll, 1, next))
			return;
		check(player, timing_dispatch(&player->timing, take_event, player));
	}
}

static void finish(struct player *player, const struct loop *loop)
{
	if (!device_is_open(&player->device))
		return;
	midi_out_finish(&player->out, loop, 0);

	timing_end(&player->timing);
	device_close(&player->device);
}

int play(const char *path, const struct settings *settings, const struct loop *loop,
	 struct error *error)
{
	struct player player = { .settings = settings,
				 .is_master = settings->clock.source == SOURCE_INTERNAL,
				 .waits_for_note = settings->sync_start };
	struct smf smf;
	int result = -1;

	if (smf_load(&smf, path, error) ||
	    song_init(&player.song, &smf, settings->loop, &player.out.outbox, error))
		return -1;
	if (!midi_out_init(&player.out, BUFFER_LIMIT, error) && !prepare(&player, error)) {
		run(&player, loop);
		result = device_check(&player.device, player.failure, "play", error);
	}
	finish(&player, loop);
	midi_out_free(&player.out);
	song_free(&player.song);
	return result;
}
