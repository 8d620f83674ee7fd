/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A progress bar on standard error, if that is a terminal. */
#ifndef CTL_PROGRESS_H
#define CTL_PROGRESS_H

/* Seconds on the monotonic clock. */
double progress_now(void);

/* The share runs from 0 to 1. */
void progress_draw(double share, double seconds_left);

/* Makes room for a message, or ends the bar. */
void progress_clear(void);

#endif
