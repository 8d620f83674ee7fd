/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The programs, controllers and parameters that a MIDI stream has set, so that they can be set
 * again after a jump. All zeroes is a stream that has set nothing.
 */
#ifndef SEQ_CONTROLLERS_H
#define SEQ_CONTROLLERS_H

#include "alsa/midi/channel.h"

#define CONTROLLERS_MAX_PARAMETERS 128 /* RPNs and NRPNs on each channel */

struct midi_value {
	bool set;
	uint8_t value;
};

/* A value in two bytes */
struct midi_pair {
	struct midi_value coarse, fine;
};

struct parameter {
	bool registered;
	struct midi_pair number, data;
};

struct channel_state {
	struct midi_value controllers[CC_SOUND_OFF], program, pressure;
	struct midi_pair bank; /* as it was at the program change */
	struct midi_pair bend;
	struct parameter chosen; /* without its data */
	struct parameter parameters[CONTROLLERS_MAX_PARAMETERS];
	uint8_t parameter_count;
};

struct controllers {
	struct channel_state channels[MIDI_CHANNELS];
	bool is_reset; /* it has begun with a reset, so all that it has not set is at its default */
	uint8_t sysex[8]; /* the first bytes of the one that is under way */
	size_t sysex_size;
};

/* A midi_handler whose context is a struct controllers. It knows the GM, GS and XG resets. */
void controllers_track(void *context, const struct midi_message *message);

/*
 * Gives handler what is wanted and not yet present, but for the pedals. What only the present state
 * has set goes back to its default, if it has one. handler must track each message in present.
 */
void controllers_restore(const struct controllers *wanted, const struct controllers *present,
			 midi_handler *handler, void *context);

/* Whether all that only the present state has set has a default to go back to. */
bool controllers_can_restore(const struct controllers *wanted, const struct controllers *present);

/* Gives handler the pedals that are wanted down. */
void controllers_press_pedals(const struct controllers *wanted, midi_handler *handler,
			      void *context);

#endif
