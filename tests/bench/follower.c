// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Prints the six figures of the clock follower beside those of the usual filters, as a table
 * with tabs between its columns. Fails if a target is missed.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"
#include "common/midi.h"
#include "tests/support/clock_trace.h"

/* A second-order delay-locked loop, started from the first interval. */
static void follow_with_dll(const struct trace *heard, struct trace *estimate, double hertz)
{
	double period = heard->time[1] - heard->time[0], next = heard->time[1];
	const double omega = 2 * M_PI * hertz * period;

	estimate->time[0] = heard->time[0];
	estimate->bpm[0] = 0;
	for (size_t i = 1; i < heard->count; i++) {
		const double error = heard->time[i] - next;

		estimate->time[i] = next;
		next += M_SQRT2 * omega * error + period;
		period += omega * omega * error;
		estimate->bpm[i] = midi_clock_reciprocal(period);
	}
}

static void follow_with_quick_dll(const struct trace *heard, struct trace *estimate)
{
	follow_with_dll(heard, estimate, 0.24);
}

/* The default bandwidth of jack_mclk_dump */
static void follow_with_slow_dll(const struct trace *heard, struct trace *estimate)
{
	follow_with_dll(heard, estimate, 1.0 / 6);
}

/* In place, so it works from the end. */
static void moving_average(double *values, size_t count, size_t length)
{
	for (size_t end = count; end > 0; end--) {
		const size_t used = MIN(length, end);
		double sum = 0;

		for (size_t i = end - used; i < end; i++)
			sum += values[i];
		values[end - 1] = sum / used;
	}
}

/* MusE's "small" filter: three averages in a row for the tempo, and the raw phase. */
static void follow_with_averages(const struct trace *heard, struct trace *estimate)
{
	static const size_t lengths[] = { 12, 8, 4 };
	double periods[TRACE_MAX_CLOCKS] = { 0 };

	for (size_t i = 1; i < heard->count; i++)
		periods[i - 1] = heard->time[i] - heard->time[i - 1];
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++)
		moving_average(periods, heard->count - 1, lengths[i]);

	memcpy(estimate->time, heard->time, sizeof(estimate->time));
	for (size_t i = 0; i < heard->count; i++)
		estimate->bpm[i] = i ? midi_clock_reciprocal(periods[i - 1]) : 0;
}

static const struct {
	const char *name;
	clock_follower *follow;
} followers[] = {
	{ "ym3802-seq", follow_with_estimator },
	{ "DLL, 0.24 Hz", follow_with_quick_dll },
	{ "DLL, 1/6 Hz", follow_with_slow_dll },
	{ "Averages of 12, 8 and 4", follow_with_averages },
};

int main(void)
{
	double figures[ARRAY_SIZE(followers)][FIGURES];
	int status = EXIT_SUCCESS;

	printf("Measure");
	for (size_t i = 0; i < ARRAY_SIZE(followers); i++) {
		follower_measure(followers[i].follow, figures[i]);
		printf("\t%s", followers[i].name);
	}
	puts("\tTarget");

	for (size_t row = 0; row < FIGURES; row++) {
		const struct figure_info *info = &figure_info[row];

		printf("%s", info->name);
		for (size_t i = 0; i < ARRAY_SIZE(followers); i++)
			printf("\t%.*f", info->decimals, figures[i][row]);
		printf("\t%g\n", info->target);
		if (figures[0][row] > info->target)
			status = EXIT_FAILURE;
	}
	return status;
}
