// SPDX-License-Identifier: GPL-2.0-or-later
/* The source that is Ableton Link. Its beat never stops, and a song joins it at a bar line. */
#include "alsa/sync/source.h"

#include <math.h>

#include "alsa/core/loop.h"
#include "alsa/sync/background.h"
#include "alsa/sync/link/peer.h"

#define START_NOTICE 0.02 /* seconds, for Start and the gap after it */
#define MAX_DELAY 0.05	  /* of the news of a start, for the song to join that bar */
#define ROUNDING 1e-4	  /* beats */

struct session {
	struct peer peer;
	double quantum;
	bool peers_play; /* when last seen */
	bool plays;
	double origin; /* Link's beat at the top of the song */
};

/* The first bar line from beat on */
static double bar_line(const struct session *session, double beat)
{
	return ceil((beat - ROUNDING) / session->quantum) * session->quantum;
}

static int session_begin(struct source *source, struct error *error)
{
	struct session *session = source->state;

	session->quantum = bar_length(song_time_bar(source->song_time, 0).meter);
	if (peer_join(&session->peer,
		      midi_clock_reciprocal(song_time_seconds(source->song_time, 1)), error))
		return -1;
	source->polls[source->poll_count++] = (struct pollfd){ session->peer.bell, POLLIN, 0 };
	return 0;
}

static void session_end(struct source *source)
{
	struct session *session = source->state;

	peer_leave(&session->peer);
}

/* The song goes on when Link next comes to the same place in the bar. Alone, it need not wait. */
static void session_obey(struct source *source, bool running, int64_t next_clock)
{
	struct session *session = source->state;
	struct link_session *link = session->peer.session;
	const int64_t soon = peer_time(loop_now() + START_NOTICE - source->settings->offset);
	const struct link_state state = link_session_read(link, soon, session->quantum);
	const double beat = (double)next_clock / MIDI_CLOCKS_PER_QUARTER;

	if (running && !state.peers)
		link_session_force(link, state.bpm, beat, soon, session->quantum);
	session->origin = state.peers ? bar_line(session, state.beat - beat) : 0;
	if (running != state.is_playing)
		link_session_set_playing(link, running, soon);
	session->plays = session->peers_play = running;
}

static double session_run(struct source *source, double now)
{
	struct session *session = source->state;

	bell_clear(session->peer.bell);

	const struct link_state state =
		link_session_read(session->peer.session, peer_time(now), session->quantum);
	const double period = midi_clock_reciprocal(state.bpm);

	if (state.is_playing && !session->peers_play && !session->plays)
		session->origin = bar_line(
			session, fmax(state.start_beat, state.beat - MAX_DELAY * state.bpm / 60));
	if (state.is_playing != session->peers_play)
		session->plays = session->peers_play = state.is_playing;

	const double clocks = (state.beat - session->origin) * MIDI_CLOCKS_PER_QUARTER;

	follower_hear_timeline(
		source->follower,
		&(struct timeline){
			.running = session->plays,
			.keeps_clock = state.peers,
			.position = session->plays ? floor(clocks) : source->follower->pacer.next,
			.time = now - (clocks - floor(clocks)) * period,
			.period = period,
		});
	return INFINITY;
}

const struct source_type link_source = {
	.device_source = YM3802_SOURCE_HOST,
	.always_listens = true,
	.state_size = sizeof(struct session),
	.begin = session_begin,
	.end = session_end,
	.obey = session_obey,
	.run = session_run,
};
