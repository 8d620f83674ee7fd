// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps the driver's threads from the guest's one CPU.
 * Usage: hold-off MS [COUNT PAUSE_MS]
 */

#include <err.h>

#include "tests/support/rig.h"

int main(int argc, char **argv)
{
	if (argc != 2 && argc != 4)
		errx(2, "give MS [COUNT PAUSE_MS]");
	rig_set_priority(PRIORITY_ABOVE_DRIVER);
	for (int64_t left = argc == 4 ? rig_number(argv[2]) : 1; left; left--) {
		int64_t end = rig_now() + rig_number(argv[1]) * NS_PER_MS;

		/* Reading the clock is slow to emulate, so most of the time goes on counting. */
		while (rig_now() < end) {
			for (volatile int spin = 0; spin < 2000; spin++)
				;
		}
		if (argc == 4)
			rig_sleep_until(end + rig_number(argv[3]) * NS_PER_MS);
	}
	return 0;
}
