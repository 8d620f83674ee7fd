/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lets a command tidy up after Ctrl-C, SIGTERM or a hang-up. A call that waits gives EINTR. */
#ifndef CTL_INTERRUPT_H
#define CTL_INTERRUPT_H

#include <stdbool.h>

/* A signal may come just before a wait begins, so wait no longer than this at a time. */
#define INTERRUPT_CHECK_MS 250

void interrupt_catch(void);
bool interrupt_came(void);

#endif
