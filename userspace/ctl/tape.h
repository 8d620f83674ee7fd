/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tape commands that have a file of their own. Each returns an exit status. */
#ifndef CTL_TAPE_H
#define CTL_TAPE_H

#include "ctl/command.h"
#include "tape/cassette.h"

int tape_save(struct context *context);
int tape_load(struct context *context);
int tape_decode(struct context *context);
int tape_encode(struct context *context);

/* Opens the card, and takes its line for the tape at the rate of --baud. */
int tape_take_line(struct context *context, enum ym3802_tape_direction direction, uint32_t *baud);

void tape_show_file(struct context *context, const struct cassette_file *file);

#endif
