/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A merge of MIDI IN into MIDI OUT through ALSA's own sequencer port. */
#ifndef CTL_MERGE_H
#define CTL_MERGE_H

#include <ym3802.h>

/* Warns if there is one while the card sends a clock, so that a second would join it. */
void merge_warn_of_two_clocks(struct ym3802 *card);

#endif
