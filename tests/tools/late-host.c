// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Makes the guest a late host: about every EVERY_MS it takes the one CPU from the driver and the
 * programs, for a seeded random time of up to MAX_US. Usage: late-host MAX_US EVERY_MS
 */
#include <err.h>

#include "tests/support/rig.h"

int main(int argc, char **argv)
{
	if (argc != 3)
		errx(2, "give MAX_US EVERY_MS");

	const int64_t longest = rig_number(argv[1]), every = rig_number(argv[2]) * NS_PER_MS;

	rig_set_priority(PRIORITY_ABOVE_DRIVER);
	for (uint64_t seed = 3802;;) {
		const int64_t end = rig_now() + rig_random(&seed) % (longest + 1) * NS_PER_US;

		/* Reading the clock is slow to emulate, so most of the time goes on counting. */
		while (rig_now() < end) {
			for (volatile int spin = 0; spin < 2000; spin++)
				;
		}
		rig_sleep_until(end + every / 2 + rig_random(&seed) % every);
	}
}
