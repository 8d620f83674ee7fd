/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The commands that need a card. Each returns 0, or -1 with a message. */
#ifndef SEQ_COMMANDS_H
#define SEQ_COMMANDS_H

#include "alsa/command_line.h"
#include "alsa/core/loop.h"

/* Replaces the settings on SIGHUP. */
int serve(const struct command_line *line, struct settings *settings, const struct loop *loop,
	  struct error *error);

int play(const char *path, const struct settings *settings, const struct loop *loop,
	 struct error *error);

int record(const char *path, bool force, const struct settings *settings, const struct loop *loop,
	   struct error *error);

#endif
