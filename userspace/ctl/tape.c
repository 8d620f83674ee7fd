// SPDX-License-Identifier: GPL-2.0-only
/* The tape commands. */
#include "ctl/setting.h"

const struct command tape_commands[] = {
	SETTING_COMMAND("tape stripe", "[on|off]", YM3802_TAPE_STRIPE,
			"the sync code on the tape output"),
	SETTING_COMMAND("tape polarity", "[auto|positive|negative]", YM3802_TAPE_POLARITY,
			"how to read the tape input"),
	{ 0 },
};
