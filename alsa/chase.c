// SPDX-License-Identifier: GPL-2.0-only
/*
 * A clock is true if it comes when the last true one predicts. Any other may be false, or the
 * first at a new tempo. When three of those are evenly spaced, the clocks before them are counted
 * from the time that has passed, and the output catches up or waits.
 */
#include "alsa/chase.h"

#include <math.h>
#include <string.h>

/* Each end of an interval may be a cell of the code off. */
#define MIN_TOLERANCE 1.8e-3
#define TOLERANCE_SHARE 0.08 /* of a period */
#define MIN_PERIOD 4e-3
#define MAX_PERIOD 0.16
#define CLOCKS_TO_KNOW_TEMPO 24

static double tolerance(double period)
{
	return fmax(MIN_TOLERANCE, TOLERANCE_SHARE * period);
}

static void send(const struct chase *chase, enum midi_status status, double time)
{
	chase->handler(chase->context, &(struct sync_message){ .status = status, .time = time });
}

static void send_clocks_up_to(struct chase *chase, uint64_t count, double time)
{
	for (; chase->sent_count < count; chase->sent_count++)
		send(chase, MIDI_CLOCK, time);
}

static void recount(struct chase *chase)
{
	struct gap gap = chase->bridge.gap;

	gap.period_after = chase->estimator.period;
	chase->true_count = chase->true_count - chase->bridge.periods + bridge_plan(&gap).periods;
}

static void believe(struct chase *chase, double time, uint64_t periods)
{
	estimator_add(&chase->estimator, time);
	chase->last_true = time;
	chase->true_count += periods;
	chase->doubtful_count = 0;
	chase->damaged = false;
	if (chase->clocks_to_recount && !--chase->clocks_to_recount)
		recount(chase);
}

static void start(struct chase *chase, double time)
{
	chase->running = true;
	chase->estimator = (struct estimator){ 0 };
	chase->true_count = chase->sent_count = chase->clocks_to_recount = 0;
	send(chase, MIDI_START, time);
	believe(chase, time, 1);
}

/* Two intervals tell too little to overrule the old tempo, unless they are far off. */
static bool keeps_tempo(const struct chase *chase, double period)
{
	return fabs(period - chase->estimator.period) < tolerance(period) / 2;
}

/* How many periods lie between the last true clock and the first of the steady ones. */
static uint64_t count_gap(struct chase *chase, double new_period)
{
	const double period = chase->estimator.period;
	const struct gap gap = {
		.length = chase->doubtful[0] - chase->estimator.time,
		.period_before = period,
		.period_after = keeps_tempo(chase, new_period) ? period : new_period,
		.clock = chase->true_count - 1,
	};

	if (gap.length < fmin(period, new_period) / 2)
		return 0;
	/* One slow period may be as long as several of the old ones. */
	if (!chase->damaged && gap.length < new_period + tolerance(new_period))
		return 1;
	chase->bridge = bridge_plan(&gap);
	if (!keeps_tempo(chase, new_period))
		chase->clocks_to_recount = CLOCKS_TO_KNOW_TEMPO;
	return chase->bridge.periods;
}

static void doubt(struct chase *chase, double time)
{
	double *const times = chase->doubtful;

	memmove(times, times + 1, (CHASE_STEADY_CLOCKS - 1) * sizeof(*times));
	times[CHASE_STEADY_CLOCKS - 1] = time;
	if (++chase->doubtful_count < CHASE_STEADY_CLOCKS)
		return;

	const double period = (times[2] - times[0]) / 2;

	if (period < MIN_PERIOD || period > MAX_PERIOD ||
	    fabs(times[2] - 2 * times[1] + times[0]) > tolerance(period))
		return;
	chase->clocks_to_recount = 0;

	const uint64_t periods = count_gap(chase, period);

	if (!keeps_tempo(chase, period))
		chase->estimator = (struct estimator){ 0 };
	believe(chase, times[0], periods);
	believe(chase, times[1], 1);
	believe(chase, times[2], 1);
}

static void follow(struct chase *chase, double time)
{
	const double period = chase->estimator.period;
	const double surprise = time - chase->last_true - period;

	if (!period || (!chase->doubtful_count && fabs(surprise) <= tolerance(period)))
		believe(chase, time, 1);
	else
		doubt(chase, time);

	/* On a sound tape it is most likely a new tempo, unless it comes far too early. */
	if (chase->doubtful_count && !chase->damaged && surprise > -period / 2)
		send_clocks_up_to(chase, chase->true_count + chase->doubtful_count, time);
}

void chase_hear_clock(struct chase *chase, double time)
{
	/* The chip makes a false clock when the tone fails. */
	if (!chase->carrier)
		return;
	if (chase->running)
		follow(chase, time);
	else if (time - chase->quiet_since >= CHASE_LEADER)
		start(chase, time);
	send_clocks_up_to(chase, chase->true_count, time);
	chase->quiet_since = time;
}

void chase_set_carrier(struct chase *chase, bool present, double time)
{
	if (present == chase->carrier)
		return;
	chase->carrier = present;
	chase->quiet_since = time;
	chase->damaged |= !present;
}

static double end_of_code(const struct chase *chase)
{
	/* The first clock may come a period into the dropout's far side, and two more prove it. */
	const double dropout = chase->last_true + CHASE_MAX_DROPOUT +
			       (CHASE_STEADY_CLOCKS + 1.5) * chase->estimator.period;

	return chase->carrier ? fmin(dropout, chase->quiet_since + CHASE_LEADER) : dropout;
}

static double next_coasted(const struct chase *chase)
{
	const struct estimator *estimator = &chase->estimator;

	if (!chase->damaged || !estimator->period)
		return INFINITY;
	return estimator->time + (chase->sent_count + 1 - chase->true_count) * estimator->period;
}

double chase_run(struct chase *chase, double now)
{
	if (!chase->running)
		return INFINITY;

	const double end = end_of_code(chase);

	while (next_coasted(chase) <= fmin(now, end))
		send_clocks_up_to(chase, chase->sent_count + 1, next_coasted(chase));
	if (now < end)
		return fmin(end, next_coasted(chase));
	chase->running = false;
	send(chase, MIDI_STOP, now);
	return INFINITY;
}
