/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The card of a command. Each function returns an exit status. */
#ifndef CTL_CARD_H
#define CTL_CARD_H

#include "ctl/command.h"

#define CARD_ID_SIZE 32

enum card_access {
	CARD_READ,
	CARD_WRITE
};

/* Opens the card that --card names, or the only one. */
int card_open(struct context *context, enum card_access access);
int card_read_status(struct context *context);

/*
 * Takes the result of a call to libym3802, and explains it if it is negative. `if_busy` says what
 * EBUSY means for that call, and may be NULL.
 */
int card_check(struct context *context, int result, const char *if_busy);

/* Takes a baud rate that the card offers on tape or on the cable. */
int card_parse_baud(struct context *context, const char *text, bool on_tape, uint32_t *baud);

#endif
