/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tape commands that have a file of their own. Each returns an exit status. */
#ifndef CTL_TAPE_H
#define CTL_TAPE_H

#include "ctl/command.h"

int tape_save(struct context *context);
int tape_load(struct context *context);
int tape_decode(struct context *context);
int tape_timecode(struct context *context);
int tape_encode(struct context *context);

#endif
