// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Schedules clocks and commands on the card, and prints how many have gone.
 * Usage: cues [-a AHEAD_US] [-k] [-r] [-w MS] [COUNT INTERVAL_US WHAT]...
 * WHAT is clock, start, stop, continue, or the sixteenth of a locate. The interval follows each.
 *   -a  hand each over this long before its time (20000); if negative, after it
 *   -k  leave the song running at the end
 *   -r  keep moving those that wait, at random moments and by up to 0.2 ms
 *   -w  withdraw what waits after this long, and stay until killed
 */
#include <err.h>
#include <string.h>
#include <unistd.h>
#include <ym3802.h>

#include "tests/support/rig.h"
#include "userspace/common/array.h"

#define LEAD_NS (50 * NS_PER_MS)
#define SHIFT_NS (200 * NS_PER_US)
#define LOOK_NS (3 * NS_PER_MS)

static ARRAY_OF(struct ym3802_cue) list;
static int64_t ahead_ns = 20 * NS_PER_MS;
static struct ym3802 *card;
static unsigned int flags;
static bool restless;
static uint64_t seed = 3802;

static struct ym3802_cue parse_cue(const char *what)
{
	static const char *const names[] = { [YM3802_START] = "start",
					     [YM3802_STOP] = "stop",
					     [YM3802_CONTINUE] = "continue",
					     [YM3802_LOCATE] = "",
					     [YM3802_SEND_CLOCK] = "clock" };

	for (uint32_t command = 0; command < ARRAY_SIZE(names); command++)
		if (!strcmp(what, names[command]))
			return (struct ym3802_cue){ .command = command };
	return (struct ym3802_cue){ .command = YM3802_LOCATE, .sixteenths = rig_number(what) };
}

static void make_list(char *const *words, int count, int64_t time)
{
	for (; count >= 3; count -= 3, words += 3) {
		struct ym3802_cue cue = parse_cue(words[2]);

		for (int64_t left = rig_number(words[0]); left; left--) {
			cue.time_ns = time;
			rig_check(array_append(&list, cue) ? 0 : -ENOMEM, "cues");
			time += rig_number(words[1]) * NS_PER_US;
		}
	}
}

/* Hands over all that is near from number @first on, and returns the number of the next. */
static uint64_t hand_over(uint64_t first, uint64_t *gone)
{
	struct ym3802_cue batch[YM3802_CUES_AT_ONCE];
	size_t count = 0;

	for (; count < ARRAY_SIZE(batch) && first + count < list.count; count++) {
		batch[count] = list.items[first + count];
		if ((int64_t)batch[count].time_ns > rig_now() + ahead_ns)
			break;
		if (restless)
			batch[count].time_ns += rig_random(&seed) % SHIFT_NS;
	}
	rig_check(ym3802_schedule(card, first, batch, count, flags, gone), "schedule");
	return first + count;
}

int main(int argc, char **argv)
{
	const int64_t begin = rig_now() + LEAD_NS;
	int64_t withdraw_at = INT64_MAX;
	uint64_t gone = 0, next = 0;

	for (int option; (option = getopt(argc, argv, "+a:krw:")) != -1;) {
		if (option == 'a')
			ahead_ns = strtoll(optarg, NULL, 10) * NS_PER_US;
		else if (option == 'k')
			flags = YM3802_SCHEDULE_KEEP_RUNNING;
		else if (option == 'r')
			restless = true;
		else if (option == 'w')
			withdraw_at = begin + rig_number(optarg) * NS_PER_MS;
		else
			return 2;
	}
	make_list(argv + optind, argc - optind, begin);
	rig_check(ym3802_open(&card, NULL, 0), "open");
	rig_set_priority(PRIORITY_BELOW_DRIVER);
	while (gone < list.count && rig_now() < withdraw_at) {
		int64_t wake;

		next = hand_over(restless ? gone : next, &gone);
		wake = rig_now() + (restless ? rig_random(&seed) % LOOK_NS : LOOK_NS);
		if (!restless && next < list.count)
			wake = (int64_t)list.items[next].time_ns - ahead_ns;
		rig_sleep_until(wake < withdraw_at ? wake : withdraw_at);
	}
	rig_check(ym3802_schedule(card, gone, NULL, 0, flags, &gone), "withdraw");
	printf("gone %llu\n", (unsigned long long)gone);
	if (withdraw_at != INT64_MAX && !fflush(stdout))
		pause();
	return 0;
}
