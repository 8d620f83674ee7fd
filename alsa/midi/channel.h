/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What MIDI's channel messages mean, and how to make one. */
#ifndef SEQ_CHANNEL_H
#define SEQ_CHANNEL_H

#include "common/midi.h"

#define MIDI_CHANNELS 16
#define MIDI_KEYS 128
#define MIDI_CENTRE 0x40 /* of pan, and of a bend's coarse byte */
#define MIDI_RELEASE_VELOCITY 0x40
#define MIDI_KEY_PRESSURE 0xa0

enum midi_controller {
	CC_BANK = 0,
	CC_MODULATION = 1,
	CC_BREATH = 2,
	CC_FOOT = 4,
	CC_PORTAMENTO_TIME = 5,
	CC_DATA = 6,
	CC_VOLUME = 7,
	CC_PAN = 10,
	CC_EXPRESSION = 11,
	CC_BANK_FINE = 32,
	CC_DATA_FINE = 38,
	CC_SUSTAIN = 64,
	CC_PORTAMENTO = 65,
	CC_SOSTENUTO = 66,
	CC_SOFT = 67,
	CC_HOLD_2 = 69,
	CC_RESONANCE = 71,
	CC_VIBRATO_DELAY = 78,
	CC_PORTAMENTO_FROM = 84,
	CC_REVERB = 91,
	CC_CHORUS = 93,
	CC_VARIATION = 94,
	CC_DATA_UP = 96,
	CC_DATA_DOWN = 97,
	CC_NRPN_FINE = 98,
	CC_NRPN = 99,
	CC_RPN_FINE = 100,
	CC_RPN = 101,
	CC_SOUND_OFF = 120, /* From here on they are commands, not values. */
	CC_RESET = 121,
};

static inline uint8_t midi_type(uint8_t status)
{
	return status & 0xf0;
}

static inline uint8_t midi_channel(uint8_t status)
{
	return status & 0x0f;
}

bool midi_starts_note(const struct midi_message *message);
bool midi_ends_note(const struct midi_message *message);

bool midi_is_channel_message(const struct midi_message *message);

/* Whether a message of this status is clock, transport or Song Position. */
bool midi_keeps_time(uint8_t status);

/* Whether a controller keeps notes sounding. */
bool midi_is_pedal(uint8_t controller);

/* Calls handler with a channel message. second is ignored if the status takes one byte. */
void midi_emit(midi_handler *handler, void *context, uint8_t status, uint8_t first, uint8_t second);

#endif
