/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Parts of the card's status that several commands report, after card_read_status(). */
#ifndef CTL_STATUS_PARTS_H
#define CTL_STATUS_PARTS_H

#include "ctl/command.h"

void status_show_position(struct context *context);

/* The totals since the card appeared: all of them, or only those of faults and losses. */
void status_show_totals(struct context *context, bool all);

const char *carrier_name(uint32_t carrier);

/* Without a carrier the polarity is unknown. */
const char *polarity_name(uint32_t carrier, bool negative);

#endif
