// SPDX-License-Identifier: GPL-2.0-only
/* The card's lines in the kernel's log, at a limited rate. */

#include "core/core.h"

#define LOG_INTERVAL	(10 * HZ)
#define LOG_BURST	6

void ym3802_log_init(struct ym3802 *chip)
{
	ratelimit_state_init(&chip->core->log_limit, LOG_INTERVAL, LOG_BURST);
	ratelimit_set_flags(&chip->core->log_limit, RATELIMIT_MSG_ON_RELEASE);
}

void ym3802_complain(struct ym3802 *chip, const char *fault, const char *advice)
{
	if (__ratelimit(&chip->core->log_limit))
		dev_warn(chip->dev, "%s; %s\n", fault, advice);
}
