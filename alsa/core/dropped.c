// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/core/dropped.h"

#include <inttypes.h>
#include <math.h>
#include <stddef.h>

#include "common/report.h"
#include "common/text.h"

#define INTERVAL 1.0

static const struct {
	const char *verb, *unit, *cause;
} texts[LOSSES] = {
	[LOSS_BUFFER_FULL] = { "refused", "whole message",
			       "MIDI OUT's buffer is at its limit; send less at a time" },
	[LOSS_UNFINISHED_SYSEX] = { "refused", "SysEx message", "the sender never finished" },
	[LOSS_UNSENT] = { "dropped", "byte", "MIDI OUT was closed before they could leave" },
	[LOSS_NO_CARD] = { "dropped", "event", "there is no card" },
	[LOSS_PORT_OVERFLOW] = { "lost events in", "overflow",
				 "they came faster than they were read; allow real-time priority "
				 "(ulimit -r), or send more slowly" },
	[LOSS_SLOW_READER] = { "lost", "event", "a connected client does not read fast enough" },
	[LOSS_CARD_EVENTS] = { "lost", "event",
			       "the card's were not read in time; allow real-time priority "
			       "(ulimit -r)" },
	[LOSS_OVERRUN] = { "lost input in", "overrun", "the driver was held up for too long" },
	[LOSS_SYNC] = { "lost", "clock or transport message", "the Sync device is busy or full" },
};

static struct {
	uint64_t total, reported;
	double quiet_until;
} tallies[LOSSES];

void loss_count(enum loss loss, uint64_t count)
{
	tallies[loss].total += count;
}

uint64_t loss_total(enum loss loss)
{
	return tallies[loss].total;
}

double loss_report(double now)
{
	double next = INFINITY;

	for (size_t i = 0; i < LOSSES; i++) {
		const uint64_t count = tallies[i].total - tallies[i].reported;

		if (count && now < tallies[i].quiet_until) {
			next = fmin(next, tallies[i].quiet_until);
		} else if (count) {
			report("%s %" PRIu64 " %s%s: %s", texts[i].verb, count, texts[i].unit,
			       text_plural(count), texts[i].cause);
			tallies[i].reported = tallies[i].total;
			tallies[i].quiet_until = now + INTERVAL;
		}
	}
	return next;
}
