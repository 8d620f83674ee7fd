// SPDX-License-Identifier: GPL-2.0-or-later
#include "ctl/interrupt.h"

#include <signal.h>
#include <stddef.h>

#include "common/array.h"

static volatile sig_atomic_t came;

static void note_signal(int number)
{
	came = number;
}

void interrupt_catch(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGHUP };
	const struct sigaction action = { .sa_handler = note_signal };
	struct sigaction old;

	/* A long transfer under nohup must outlive its terminal. */
	sigaction(SIGHUP, NULL, &old);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		if (numbers[i] != SIGHUP || old.sa_handler != SIG_IGN)
			sigaction(numbers[i], &action, NULL);
}

bool interrupt_came(void)
{
	return came;
}
