// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Listens on a rawmidi input until SIGTERM, and prints what it measured as "name value".
 * Usage: wire-tap [-n DATA_BYTES] [-c CLOCKS] [-b BPM] [-o FILE] [-l FILE] DEVICE
 *   -n, -c  also stop after this many bytes other than F8, or this many F8
 *   -b      the tempo of the ideal grid, against which clocks are measured
 *   -o      keep the bytes other than F8
 *   -l      keep a line for each byte: microseconds since the first, and the byte; "" for none
 */

#include <err.h>
#include <math.h>
#include <signal.h>
#include <stdbool.h>

#include "tests/support/rig.h"

enum {
	CLOCK = 0xf8,
	BATCH_MS = 20
};

#define WIRE_BYTES_PER_S 3125.0

struct series {
	int64_t count;
	int64_t first_ns;
	int64_t last_ns;
};

/* Each clock's distance from the ideal grid, with the sums for a line fitted through them */
struct grid {
	double period_ns;
	double earliest, latest;
	double shortest, longest;
	double sum, weighted_sum;
};

struct tap {
	struct series all, data, clocks;
	struct grid grid;
	FILE *bytes, *log;
};

static volatile sig_atomic_t stopped;

static void stop(int signal)
{
	stopped = signal;
}

static void add(struct series *series, int64_t time_ns)
{
	if (!series->count++)
		series->first_ns = time_ns;
	series->last_ns = time_ns;
}

static void add_clock(struct tap *tap, int64_t time_ns)
{
	double index = (double)tap->clocks.count;
	struct grid *grid = &tap->grid;
	double offset;

	if (tap->clocks.count) {
		grid->shortest = fmin(grid->shortest, (double)(time_ns - tap->clocks.last_ns));
		grid->longest = fmax(grid->longest, (double)(time_ns - tap->clocks.last_ns));
	}
	add(&tap->clocks, time_ns);
	offset = (double)(time_ns - tap->clocks.first_ns) - index * grid->period_ns;
	grid->earliest = fmin(grid->earliest, offset);
	grid->latest = fmax(grid->latest, offset);
	grid->sum += offset;
	grid->weighted_sum += index * offset;
}

static void take(struct tap *tap, uint8_t byte, int64_t time_ns)
{
	add(&tap->all, time_ns);
	if (tap->log)
		fprintf(tap->log, "%lld %02X\n",
			(long long)((time_ns - tap->all.first_ns) / NS_PER_US), byte);
	if (byte == CLOCK) {
		add_clock(tap, time_ns);
		return;
	}
	add(&tap->data, time_ns);
	if (tap->bytes)
		fputc(byte, tap->bytes);
}

static void print_results(const struct tap *tap)
{
	const struct grid *grid = &tap->grid;
	double count = (double)tap->clocks.count;
	double seconds = (double)(tap->data.last_ns - tap->data.first_ns) / NS_PER_S;
	double slope;

	printf("data_bytes %lld\nclocks %.0f\n", (long long)tap->data.count, count);
	if (seconds > 0)
		printf("data_percent %.3f\n",
		       100 * (double)(tap->data.count - 1) / seconds / WIRE_BYTES_PER_S);
	if (count < 2)
		return;
	printf("shortest_us %.1f\nlongest_us %.1f\n", grid->shortest / NS_PER_US,
	       grid->longest / NS_PER_US);
	if (grid->period_ns <= 0)
		return;
	slope = (grid->weighted_sum - grid->sum * (count - 1) / 2) * 12 /
		(count * (count * count - 1));
	printf("wander_us %.1f\n", (grid->latest - grid->earliest) / NS_PER_US);
	printf("error_ppm %.4f\n", fabs(slope) / grid->period_ns * 1e6);
}

static FILE *create(const char *path)
{
	FILE *file = path && *path ? fopen(path, "w") : NULL;

	if (path && *path && !file)
		err(1, "%s", path);
	return file;
}

int main(int argc, char **argv)
{
	const struct sigaction action = { .sa_handler = stop };
	int64_t most_data = INT64_MAX, most_clocks = INT64_MAX;
	struct tap tap = { .grid.shortest = INFINITY };
	const char *bytes_path = NULL, *log_path = NULL;
	snd_rawmidi_t *input;
	int option;

	while ((option = getopt(argc, argv, "n:c:b:o:l:")) != -1) {
		if (option == 'n')
			most_data = rig_number(optarg);
		else if (option == 'c')
			most_clocks = rig_number(optarg);
		else if (option == 'b')
			tap.grid.period_ns = 60.0 / 24 * NS_PER_S / strtod(optarg, NULL);
		else if (option == 'o')
			bytes_path = optarg;
		else if (option == 'l')
			log_path = optarg;
		else
			exit(2);
	}
	if (optind != argc - 1)
		errx(2, "name one device");
	tap.bytes = create(bytes_path);
	tap.log = create(log_path);
	sigaction(SIGTERM, &action, NULL);
	input = rig_open_stamped(argv[optind]);

	/* Reading in batches keeps the tap's own load off the guest. */
	while (tap.data.count < most_data && tap.clocks.count < most_clocks) {
		bool last_look = stopped;
		uint8_t bytes[RIG_FRAME_BYTES];
		int64_t time_ns;
		const size_t count = rig_read_stamped(input, 0, bytes, &time_ns);

		for (size_t i = 0; i < count; i++)
			take(&tap, bytes[i], time_ns);
		if (!count && last_look)
			break;
		if (!count)
			rig_sleep_until(rig_now() + BATCH_MS * NS_PER_MS);
	}
	print_results(&tap);
	return (tap.bytes && fclose(tap.bytes)) || (tap.log && fclose(tap.log));
}
