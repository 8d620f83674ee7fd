/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card's settings in words. Functions that return int give an exit status. */
#ifndef CTL_SETTING_H
#define CTL_SETTING_H

#include "ctl/command.h"

/* The entry of a command that only changes or shows one setting. */
#define SETTING_COMMAND(name_, arguments_, id, summary_)                                           \
	{                                                                                          \
		.name = (name_), .arguments = (arguments_), .summary = (summary_), .max_words = 1, \
		.run = setting_change, .show = setting_show, .setting = (id)                       \
	}

int setting_change(struct context *context);
int setting_show(struct context *context, const struct command *command);

int setting_get(struct context *context, enum ym3802_setting_id id, uint32_t *value);
int setting_set(struct context *context, enum ym3802_setting_id id, uint32_t value);
int setting_get_range(struct context *context, enum ym3802_setting_id id,
		      struct ym3802_setting_info *range);

/* The name of the field that shows it. */
const char *setting_name(uint32_t id);

#endif
