// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints how far CLOCK_MONOTONIC_RAW, jackd's clock, is ahead of CLOCK_MONOTONIC, in seconds. */
#include <stdio.h>
#include <time.h>

int main(void)
{
	struct timespec raw, monotonic;

	clock_gettime(CLOCK_MONOTONIC_RAW, &raw);
	clock_gettime(CLOCK_MONOTONIC, &monotonic);
	printf("%.6f\n",
	       (double)(raw.tv_sec - monotonic.tv_sec) + (raw.tv_nsec - monotonic.tv_nsec) * 1e-9);
	return 0;
}
