// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/device/schedule.h"

#include <math.h>
#include <unistd.h>

#include "alsa/core/loop.h"

#define MAX_END_WAIT (2 * CUE_NOTICE)
#define END_MARGIN 1e-3

bool schedule_begin(struct schedule *schedule, struct ym3802 *chip)
{
	if (!schedule->chip && !ym3802_schedule(chip, 0, NULL, 0, 0, NULL))
		schedule->chip = chip;
	return schedule->chip;
}

int schedule_add(struct schedule *schedule, const struct cue *cue, bool has_successor)
{
	const struct ym3802_cue timed = { .time_ns = llround(fmax(cue->time, 0) * 1e9),
					  .command = cue_command(cue),
					  .sixteenths = cue->sixteenths };
	const int result = ym3802_schedule(schedule->chip, schedule->next, &timed, 1,
					   has_successor ? YM3802_SCHEDULE_KEEP_RUNNING : 0, NULL);

	if (result)
		return result;
	schedule->next++;
	schedule->last_time = cue->time;
	return 0;
}

static void withdraw(struct schedule *schedule, unsigned int flags)
{
	ym3802_schedule(schedule->chip, 0, NULL, 0, flags, &schedule->next);
}

void schedule_withdraw(struct schedule *schedule)
{
	if (schedule->chip)
		withdraw(schedule, 0);
}

void schedule_end(struct schedule *schedule)
{
	const double wait = fmin(schedule->last_time - loop_now(), MAX_END_WAIT) + END_MARGIN;

	if (!schedule->chip)
		return;
	if (wait > 0)
		usleep(lround(wait * 1e6));
	withdraw(schedule, YM3802_SCHEDULE_KEEP_RUNNING);
}
