// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/zones.h"

#include <stdio.h>
#include <string.h>

#include "common/parse.h"

#define MAX_TEXT 64

static int parse_zone(char *text, struct zone *zone, struct error *error)
{
	const char *const keys = strsep(&text, ":"), *const channel_text = strsep(&text, ":");
	int64_t channel, semitones = 0;

	if (!channel_text)
		return error_set(error,
				 "the channel is missing; write LOW-HIGH:CHANNEL[:SEMITONES] "
				 "with a channel from 1 to 16, as in 0-59:2:-12");
	if (key_range_parse(keys, &zone->keys, error) ||
	    parse_integer(channel_text, "the channel", 1, MIDI_CHANNELS, &channel, error) ||
	    (text &&
	     parse_integer(text, "the semitones", 1 - MIDI_KEYS, MIDI_KEYS - 1, &semitones, error)))
		return -1;
	zone->channel = channel - 1;
	zone->semitones = (int8_t)semitones;
	return 0;
}

int zones_add(struct zones *zones, const char *text, struct error *error)
{
	char copy[MAX_TEXT];

	if (zones->count == ZONES_MAX)
		return error_set(error, "there are more than the limit of %d zones", ZONES_MAX);
	if (snprintf(copy, sizeof(copy), "%s", text) >= MAX_TEXT)
		return error_set(error, "it is too long; write LOW-HIGH:CHANNEL[:SEMITONES]");
	if (parse_zone(copy, &zones->items[zones->count], error))
		return -1;
	zones->count++;
	return 0;
}

static void send(void *context, const struct midi_message *message)
{
	struct keyboard *keyboard = context;

	notes_track(&keyboard->sent, message);
	keyboard->handler(keyboard->context, message);
}

static void send_to_layers(struct keyboard *keyboard, const struct layers *layers, uint8_t type,
			   uint8_t value)
{
	for (size_t i = 0; i < layers->count; i++)
		midi_emit(send, keyboard, type | layers->items[i].channel, layers->items[i].key,
			  value);
}

static void add_layer(struct layers *layers, uint8_t channel, uint8_t key)
{
	for (size_t i = 0; i < layers->count; i++)
		if (layers->items[i].channel == channel && layers->items[i].key == key)
			return;
	layers->items[layers->count].channel = channel;
	layers->items[layers->count++].key = key;
}

static void choose_layers(const struct zones *zones, uint8_t key, struct layers *layers)
{
	layers->count = 0;
	for (const struct zone *zone = zones->items; zone < zones->items + zones->count; zone++) {
		const int moved = key + zone->semitones;

		if (key_range_has(zone->keys, key) && moved >= 0 && moved < MIDI_KEYS)
			add_layer(layers, zone->channel, moved);
	}
}

static void play_key(struct keyboard *keyboard, const struct midi_message *message)
{
	const uint8_t *bytes = message->bytes;
	struct layers *layers = &keyboard->layers[midi_channel(bytes[0])][bytes[1]];

	if (midi_starts_note(message)) {
		/* A key that is struck twice may be let go only once. */
		send_to_layers(keyboard, layers, MIDI_NOTE_OFF, MIDI_RELEASE_VELOCITY);
		choose_layers(keyboard->zones, bytes[1], layers);
	}
	send_to_layers(keyboard, layers, midi_type(bytes[0]), bytes[2]);
	if (midi_ends_note(message))
		layers->count = 0;
}

/* A pedal or wheel that is down also stays with a channel whose zone has gone. */
static void play_on_channels(struct keyboard *keyboard, const struct midi_message *message)
{
	const struct zones *zones = keyboard->zones;
	uint8_t bytes[3];
	const struct midi_message moved = { .kind = MIDI_MESSAGE_SHORT,
					    .bytes = memcpy(bytes, message->bytes, message->size),
					    .size = message->size };
	bool served[MIDI_CHANNELS] = { false };

	for (size_t i = 0; i < zones->count + MIDI_CHANNELS; i++) {
		const bool is_zone = i < zones->count;
		const uint8_t channel = is_zone ? zones->items[i].channel : i - zones->count;

		bytes[0] = midi_type(bytes[0]) | channel;
		if (!served[channel] && (is_zone || notes_hold(&keyboard->sent, &moved))) {
			served[channel] = true;
			send(keyboard, &moved);
		}
	}
}

void keyboard_play(struct keyboard *keyboard, const struct midi_message *message)
{
	if (!midi_is_channel_message(message))
		return;
	if (midi_type(message->bytes[0]) <= MIDI_KEY_PRESSURE)
		play_key(keyboard, message);
	else
		play_on_channels(keyboard, message);
}

bool keyboard_is_in_use(const struct keyboard *keyboard)
{
	return keyboard->zones->count || memchr(&keyboard->sent, true, sizeof(keyboard->sent));
}
