/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts the events of a MIDI file into the order in which they can go down one cable. */
#ifndef SEQ_SCORE_H
#define SEQ_SCORE_H

#include "smf/smf.h"

/*
 * Lets nothing stand between the packets of a SysEx: other events wait for its end. With at_once
 * the packets also lose their pauses. False if there is no memory.
 */
bool score_gather_sysex(struct smf *smf, bool at_once);

/*
 * Moves the set-up to the front: what tick 0 has of SysEx, and of programs and controllers ahead
 * of their channel's first note. A file without notes has none. False if there is no memory.
 */
bool score_gather_set_up(struct smf *smf, size_t *count);

/* Whether the tracks that play are meant for more than one port or device. */
bool score_has_several_ports(const struct smf *smf);

/* Whether a track has a message that score_leaves_out(). */
bool score_has_strays(const struct smf *smf);

/* The clock and the transport are not the song's to send. Nor is Active Sensing, which binds. */
bool score_leaves_out(uint8_t status);

#endif
