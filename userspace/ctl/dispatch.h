/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The top of ym3802ctl, which knows every command. */
#ifndef CTL_DISPATCH_H
#define CTL_DISPATCH_H

#include "ctl/command.h"

/* Finds the command that the line names, checks its use, and runs it or explains it. */
int command_dispatch(struct context *context);

#endif
