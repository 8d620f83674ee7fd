// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define BAR "########################################"
#define BAR_WIDTH ((int)sizeof(BAR) - 1)

/* What the terminal shows; a negative percentage if it shows no bar */
static int shown_percent = -1;
static long shown_seconds;

double progress_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

void progress_draw(double share, double seconds_left)
{
	const int percent = 100 * fmin(share, 1);
	const long seconds = lround(fmax(seconds_left, 0));

	if (percent == shown_percent && seconds == shown_seconds)
		return;
	shown_percent = percent;
	shown_seconds = seconds;
	if (isatty(STDERR_FILENO))
		fprintf(stderr, "\r[%-*.*s] %3d%%  %ld:%02ld left\033[K", BAR_WIDTH,
			BAR_WIDTH * percent / 100, BAR, percent, seconds / 60, seconds % 60);
}

void progress_clear(void)
{
	shown_percent = -1;
	if (isatty(STDERR_FILENO))
		fputs("\r\033[K", stderr);
}
