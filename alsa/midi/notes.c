// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/notes.h"

static bool is_wheel(uint8_t controller)
{
	return controller == CC_MODULATION || controller == CC_SOFT;
}

/* Old gear ignores All Notes Off and its kin, so only a note's own end counts. */
static const bool *flag_of(const struct notes *notes, const struct midi_message *message)
{
	if (message->kind != MIDI_MESSAGE_SHORT)
		return NULL;

	const uint8_t *bytes = message->bytes;
	const uint8_t channel = midi_channel(bytes[0]);

	switch (midi_type(bytes[0])) {
	case MIDI_NOTE_OFF:
	case MIDI_NOTE_ON:
		return &notes->keys[channel][bytes[1]];
	case MIDI_CONTROL_CHANGE:
		return midi_is_pedal(bytes[1]) || is_wheel(bytes[1])
			       ? &notes->controllers[channel][bytes[1]]
			       : NULL;
	case MIDI_CHANNEL_PRESSURE:
		return &notes->pressures[channel];
	case MIDI_PITCH_BEND:
		return &notes->bends[channel];
	default:
		return NULL;
	}
}

static bool presses(const uint8_t *bytes)
{
	switch (midi_type(bytes[0])) {
	case MIDI_NOTE_OFF:
		return false;
	case MIDI_CHANNEL_PRESSURE:
		return bytes[1];
	case MIDI_PITCH_BEND:
		return bytes[1] || bytes[2] != MIDI_CENTRE;
	default:
		/* A piano hears a pedal that is only half down. */
		return bytes[2];
	}
}

void notes_track(void *context, const struct midi_message *message)
{
	bool *const flag = (bool *)flag_of(context, message);

	if (flag)
		*flag = presses(message->bytes);
}

bool notes_hold(const struct notes *notes, const struct midi_message *message)
{
	const bool *const flag = flag_of(notes, message);

	return flag && *flag;
}

bool notes_is_release(const struct midi_message *message)
{
	static const struct notes none;

	return flag_of(&none, message) && !presses(message->bytes);
}

static bool take(bool *flag)
{
	const bool was_set = *flag;

	*flag = false;
	return was_set;
}

static void lift(struct notes *notes, uint8_t channel, bool (*is_chosen)(uint8_t controller),
		 midi_handler *handler, void *context)
{
	for (uint8_t controller = 0; controller <= (uint8_t)CC_HOLD_2; controller++)
		if (notes->controllers[channel][controller] && is_chosen(controller)) {
			notes->controllers[channel][controller] = false;
			midi_emit(handler, context, MIDI_CONTROL_CHANGE | channel, controller, 0);
		}
}

void notes_release(struct notes *notes, midi_handler *handler, void *context)
{
	for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
		for (uint8_t key = 0; key < MIDI_KEYS; key++)
			if (take(&notes->keys[channel][key]))
				midi_emit(handler, context, MIDI_NOTE_OFF | channel, key,
					  MIDI_RELEASE_VELOCITY);
		lift(notes, channel, midi_is_pedal, handler, context);
	}
}

void notes_centre(struct notes *notes, midi_handler *handler, void *context)
{
	for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
		lift(notes, channel, is_wheel, handler, context);
		if (take(&notes->pressures[channel]))
			midi_emit(handler, context, MIDI_CHANNEL_PRESSURE | channel, 0, 0);
		if (take(&notes->bends[channel]))
			midi_emit(handler, context, MIDI_PITCH_BEND | channel, 0, MIDI_CENTRE);
	}
}
