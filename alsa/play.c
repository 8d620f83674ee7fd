// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays a song by the alarms of the card's playback counter, as master or as slave. */
#include <math.h>
#include <sys/param.h>

#include "alsa/commands.h"
#include "alsa/core/dropped.h"
#include "alsa/midi/midi_in.h"
#include "alsa/midi/midi_out.h"
#include "alsa/song/fine_time.h"
#include "alsa/song/score.h"
#include "alsa/song/song.h"
#include "alsa/sync/timing.h"

/* Any file fits, so only a loop that outruns the wire can fill it. */
#define BUFFER_LIMIT (2 * SMF_MAX_SIZE)

/* The chip spaces the ticks of a clock by the length of the one before, so that must be whole. */
#define CLOCKS_BEFORE_START 2

/* A master that loops stops for less than this, and the wheels should not delay its downbeat. */
#define REST_DELAY 0.1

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
	struct keyboard keyboard;
	struct part keyboard_part;
	struct hand hand;
	struct fine_time fine_time;

	bool is_master;
	bool waits_for_note;  /* or chord */
	bool is_set_up;	      /* the song's set-up has left */
	bool has_started;     /* the transport, itself */
	unsigned int warm_up; /* clocks still to pass before it may */
	enum phase phase;
	uint64_t place;	 /* the tick from which the song can go on without a seek */
	double rest_at;	 /* when a stopped song lets its wheels go */
	uint32_t cookie; /* of the alarm that counts */
	int failure;	 /* a negative errno value */
};

static void check(struct player *player, int result)
{
	if (result < 0 && !player->failure)
		player->failure = result;
}

static double tempo_at(const struct player *player, uint64_t clock)
{
	return fmin(fmax(song_tempo(&player->song, clock), MIDI_MIN_BPM), MIDI_MAX_BPM);
}

static void set_tempo(struct player *player, uint64_t clock)
{
	if (player->is_master)
		check(player, device_borrow(&player->device, YM3802_TEMPO,
					    lround(tempo_at(player, clock) * 1000)));
}

static void set_alarm(struct player *player)
{
	const uint64_t tick =
		MAX((uint64_t)song_next_tick(&player->song), player->fine_time.end_tick);

	check(player, device_set_alarm(&player->device, tick, ++player->cookie));
}

static void play_until(struct player *player, double tick)
{
	/* The wire can carry the first message while the others are worked out. */
	song_play_first(&player->song, tick);
	midi_out_run(&player->out, loop_now());
	if (song_play(&player->song, tick))
		set_alarm(player);
	else
		player->phase = PHASE_OVER;
}

static struct moment moment_of(const struct player *player, const struct ym3802_event *event)
{
	return (struct moment){
		.time = event_time(event),
		.tick = event->tick,
		.ticks_per_clock = player->song.ticks_per_quarter / MIDI_CLOCKS_PER_QUARTER,
		.usual_period = midi_clock_reciprocal(tempo_at(player, event->clock)),
	};
}

static void take_alarm(struct player *player, const struct ym3802_event *event)
{
	if (event->value != player->cookie || player->phase != PHASE_PLAYING)
		return;
	fine_time_hear_alarm(&player->fine_time, moment_of(player, event));
	play_until(player, event->tick);
}

static void seek(struct player *player, uint64_t tick)
{
	player->song.ticks_per_quarter = device_setting(&player->device, YM3802_TICKS_PER_QUARTER);
	song_seek(&player->song, tick);
	player->place = tick;
}

static void set_off(struct player *player)
{
	player->phase = PHASE_PLAYING;
	song_resume(&player->song);
	set_alarm(player);
}

static bool waits_for_chord(const struct player *player)
{
	return player->waits_for_note && player->settings->follows_chords;
}

static void take_transport(struct player *player, const struct ym3802_event *event)
{
	const bool was_playing = player->phase == PHASE_PLAYING;

	if (waits_for_chord(player) || (event->type == YM3802_EVENT_CONTINUE && was_playing))
		return;
	fine_time_restart(&player->fine_time);
	player->rest_at = INFINITY;
	if (event->type == YM3802_EVENT_STOP) {
		if (was_playing)
			player->place = event->tick;
		song_stop(&player->song);
		player->rest_at = event_time(event) + REST_DELAY;
	} else if (event->type != YM3802_EVENT_CONTINUE || event->tick != player->place) {
		seek(player, event->tick);
	}

	if (event->flags & YM3802_EVENT_IS_RUNNING)
		set_off(player);
	else
		player->phase = PHASE_WAITING;
	set_tempo(player, event->clock);
}

static void take_clock(struct player *player, const struct ym3802_event *event)
{
	const bool runs = event->flags & YM3802_EVENT_IS_RUNNING;

	/* A new tempo holds from the next clock on. */
	if (runs)
		set_tempo(player, event->clock + 1);
	else if (player->warm_up)
		player->warm_up--;
	if (!player->is_master &&
	    fine_time_hear_clock(&player->fine_time, moment_of(player, event), runs))
		set_alarm(player);
}

static void take_input(void *context, const struct midi_message *message)
{
	struct player *player = context;

	keyboard_play(&player->keyboard, message);
	if (player->settings->follows_chords)
		hand_take(&player->hand, message, player->in.last_byte);
	else if (midi_starts_note(message))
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

	if (!player->is_master || player->warm_up ||
	    (player->phase == PHASE_PLAYING && player->song.map.tempos.count > 1))
		types |= EVENT(CLOCK);
	if (player->waits_for_note || player->settings->follows_chords ||
	    player->settings->zones.count)
		types |= MIDI_IN_EVENTS;
	check(player, timing_subscribe(&player->timing, types));
}

/* A pattern falls in with a master that is under way, and so keeps to its bars. */
static bool join_master(struct player *player)
{
	struct ym3802_status status;

	if (player->is_master || !player->settings->follows_chords ||
	    device_status(&player->device, &status) || !(status.flags & YM3802_STATUS_RUNNING))
		return false;

	/* The chord was struck a moment ago, and may be meant for a note that has just passed. */
	const uint64_t moment = device_setting(&player->device, YM3802_TICKS_PER_QUARTER) / 8;

	seek(player, status.tick - MIN(moment, status.tick));
	set_off(player);
	return true;
}

/* Returns when to call again, or INFINITY. */
static double start_if_ready(struct player *player, double now)
{
	if (player->has_started || !(player->is_master || player->settings->sync_start))
		return INFINITY;
	player->is_set_up |= now >= midi_out_done_at(&player->out);
	if (!player->is_set_up)
		return midi_out_done_at(&player->out);
	if (player->warm_up || player->waits_for_note)
		return INFINITY;
	player->has_started = true;
	if (!join_master(player)) {
		check(player,
		      timing_subscribe(&player->timing, player->timing.wanted | EVENT(CLOCK)));
		check(player, timing_start(&player->timing));
	}
	return now;
}

/* Does what goes by the host's time, not by alarms. Returns when to call again, or INFINITY. */
static double run_song(struct player *player, double now)
{
	struct song *song = &player->song;
	double next = INFINITY;
	struct chord chord;

	if (hand_names(&player->hand, now, &chord)) {
		pattern_set_chord(&song->pattern, chord);
		player->waits_for_note = false;
	}
	if (now >= player->rest_at) {
		song_rest(song);
		player->rest_at = INFINITY;
	}
	while (player->phase == PHASE_PLAYING &&
	       (next = fine_time_due(&player->fine_time, song_next_tick(song))) <= now)
		play_until(player, song_next_tick(song));
	return fmin(fmin(next, player->rest_at), player->hand.due ? player->hand.due : INFINITY);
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

static void warn_of_tracks(const struct smf *smf)
{
	if (score_has_several_ports(smf))
		report("the song's tracks are for several MIDI ports, but all go to the one MIDI "
		       "OUT; give them different channels, or export one port");
	if (score_has_strays(smf))
		report("leaving out the clock, transport or sensing bytes in the song's tracks");
}

static int prepare(struct player *player, struct error *error)
{
	const struct settings *settings = player->settings;
	struct device *device = &player->device;

	if (device_open(device, &settings->clock.device, error))
		return -1;
	player->timing.song = &player->song.map;
	player->timing.lap = player->song.loops ? player->song.length : 0;
	if (midi_out_open(&player->out, device, error))
		return -1;
	player->out.gap = settings->sysex_gap;
	player->out.outbox.uses_running_status = settings->running_status;
	midi_in_init(&player->in, &device->info, take_input, player);
	part_join(&player->keyboard_part, &player->out.outbox);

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
	subscribe(player);
	if (timing_begin(&player->timing, device, &settings->clock, error))
		return -1;
	/* This sends the set-up, which must not hold up the first notes. */
	seek(player, 0);
	return 0;
}

/* Returns when the song is over and has left, on a signal, or on a failure. */
static void run(struct player *player, const struct loop *loop)
{
	while (!player->failure) {
		const double now = loop_now();
		double next = timing_run(&player->timing, now);

		next = fmin(next, run_song(player, now));
		next = fmin(next, midi_in_run(&player->in, now));
		next = fmin(next, midi_out_run(&player->out, now));
		next = fmin(next, dropped_report(now));
		next = fmin(next, start_if_ready(player, now));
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

static int load(struct player *player, const char *path, struct error *error)
{
	const struct settings *settings = player->settings;
	/* A master that loops may go back at the bar line, long after the last note. */
	const struct song_manner manner = { .loops = settings->loop,
					    .fills_bar = !player->is_master,
					    .shares_outbox = settings->zones.count ||
							     settings->follows_chords };
	struct smf smf;

	if (smf_load(&smf, path, error))
		return -1;
	warn_of_tracks(&smf);
	return song_init(&player->song, &smf, manner, &player->out.outbox, error);
}

int play(const char *path, const struct settings *settings, const struct loop *loop,
	 struct error *error)
{
	struct player player = { .settings = settings,
				 .keyboard = { .zones = &settings->zones,
					       .handler = part_add,
					       .context = &player.keyboard_part },
				 .hand.range = settings->chord_keys,
				 .is_master = settings->clock.source == SOURCE_INTERNAL,
				 .waits_for_note = settings->sync_start,
				 .rest_at = INFINITY };
	int result = -1;

	if (!midi_out_init(&player.out, BUFFER_LIMIT, error) && !load(&player, path, error)) {
		if (!prepare(&player, error)) {
			run(&player, loop);
			result = device_check(&player.device, player.failure, "play", error);
		}
		finish(&player, loop);
		song_free(&player.song);
	}
	midi_out_free(&player.out);
	return result;
}
