// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/controllers.h"

#include <string.h>

#include "common/array.h"

#define CENTRE 0x40

static const struct {
	uint8_t controller, value;
	bool resets; /* on Reset All Controllers */
} defaults[] = {
	{ CC_MODULATION, 0, true },   { CC_VOLUME, 100, false }, { CC_PAN, CENTRE, false },
	{ CC_EXPRESSION, 127, true }, { CC_SUSTAIN, 0, true },	 { CC_PORTAMENTO, 0, true },
	{ CC_SOSTENUTO, 0, true },    { CC_SOFT, 0, true },
};

/* Where the messages for one channel go */
struct sink {
	midi_handler *handler;
	void *context;
	uint8_t channel;
};

static struct midi_value known(uint8_t value)
{
	return (struct midi_value){ .set = true, .value = value };
}

/* Number 7F 7F means none. */
static bool is_chosen(const struct parameter *parameter)
{
	return (parameter->number.coarse.set || parameter->number.fine.set) &&
	       (parameter->number.coarse.value & parameter->number.fine.value) != 0x7f;
}

static void enter_data(struct channel_state *state, bool fine, uint8_t value)
{
	struct parameter *parameter = state->parameters;
	const struct parameter *const end = parameter + state->parameter_count;

	if (!is_chosen(&state->chosen))
		return;
	while (parameter < end &&
	       (parameter->registered != state->chosen.registered ||
		memcmp(&parameter->number, &state->chosen.number, sizeof(parameter->number)) != 0))
		parameter++;
	if (parameter == end) {
		if (state->parameter_count == CONTROLLERS_MAX_PARAMETERS)
			return;
		state->parameters[state->parameter_count++] = state->chosen;
	}
	if (fine)
		parameter->data.fine = known(value);
	else
		parameter->data = (struct midi_pair){ .coarse = known(value) };
}

static void reset(struct channel_state *state)
{
	for (size_t i = 0; i < ARRAY_SIZE(defaults); i++)
		if (defaults[i].resets)
			state->controllers[defaults[i].controller].set = false;
	state->pressure.set = state->bend.coarse.set = false;
	state->chosen = (struct parameter){ 0 };
}

static void track_controller(struct channel_state *state, uint8_t controller, uint8_t value)
{
	switch (controller) {
	case CC_DATA:
	case CC_DATA_FINE:
		enter_data(state, controller == CC_DATA_FINE, value);
		break;
	case CC_RPN:
	case CC_NRPN:
		state->chosen.registered = controller == CC_RPN;
		state->chosen.number.coarse = known(value);
		break;
	case CC_RPN_FINE:
	case CC_NRPN_FINE:
		state->chosen.registered = controller == CC_RPN_FINE;
		state->chosen.number.fine = known(value);
		break;
	case CC_RESET:
		reset(state);
		break;
	case CC_DATA_UP: /* These act once, and must not be repeated. */
	case CC_DATA_DOWN:
	case CC_PORTAMENTO_FROM:
		break;
	default:
		if (controller < CC_SOUND_OFF)
			state->controllers[controller] = known(value);
	}
}

void controllers_track(void *context, const struct midi_message *message)
{
	struct controllers *controllers = context;
	const uint8_t *bytes = message->bytes;

	if (message->kind != MIDI_MESSAGE_SHORT)
		return;

	struct channel_state *state = &controllers->channels[midi_channel(bytes[0])];

	switch (midi_type(bytes[0])) {
	case MIDI_CONTROL_CHANGE:
		track_controller(state, bytes[1], bytes[2]);
		break;
	case MIDI_PROGRAM_CHANGE:
		state->program = known(bytes[1]);
		state->bank = (struct midi_pair){ state->controllers[CC_BANK],
						  state->controllers[CC_BANK_FINE] };
		break;
	case MIDI_CHANNEL_PRESSURE:
		state->pressure = known(bytes[1]);
		break;
	case MIDI_PITCH_BEND:
		state->bend = (struct midi_pair){ known(bytes[2]), known(bytes[1]) };
		break;
	}
}

static void send(const struct sink *sink, uint8_t type, uint8_t first, uint8_t second)
{
	midi_emit(sink->handler, sink->context, type | sink->channel, first, second);
}

static void send_controller(const struct sink *sink, uint8_t controller, struct midi_value value)
{
	if (value.set)
		send(sink, MIDI_CONTROL_CHANGE, controller, value.value);
}

static void send_parameter(const struct sink *sink, const struct parameter *parameter)
{
	send_controller(sink, parameter->registered ? CC_RPN : CC_NRPN, parameter->number.coarse);
	send_controller(sink, parameter->registered ? CC_RPN_FINE : CC_NRPN_FINE,
			parameter->number.fine);
	send_controller(sink, CC_DATA, parameter->data.coarse);
	send_controller(sink, CC_DATA_FINE, parameter->data.fine);
}

static bool went_with_program(const struct channel_state *state, uint8_t controller)
{
	const struct midi_value bank =
		controller == CC_BANK ? state->bank.coarse : state->bank.fine;

	return (controller == CC_BANK || controller == CC_BANK_FINE) && bank.set &&
	       bank.value == state->controllers[controller].value;
}

static void send_wanted(const struct sink *sink, const struct channel_state *wanted)
{
	send_controller(sink, CC_BANK, wanted->bank.coarse);
	send_controller(sink, CC_BANK_FINE, wanted->bank.fine);
	if (wanted->program.set)
		send(sink, MIDI_PROGRAM_CHANGE, wanted->program.value, 0);
	for (size_t controller = 0; controller < ARRAY_SIZE(wanted->controllers); controller++)
		if (!midi_is_pedal(controller) && !went_with_program(wanted, controller))
			send_controller(sink, controller, wanted->controllers[controller]);
	for (size_t i = 0; i < wanted->parameter_count; i++)
		send_parameter(sink, &wanted->parameters[i]);
	send_parameter(sink, &wanted->chosen);
	if (wanted->pressure.set)
		send(sink, MIDI_CHANNEL_PRESSURE, wanted->pressure.value, 0);
	if (wanted->bend.coarse.set)
		send(sink, MIDI_PITCH_BEND, wanted->bend.fine.value, wanted->bend.coarse.value);
}

static bool is_left_over(struct midi_value wanted, struct midi_value present, uint8_t normal)
{
	return !wanted.set && present.set && present.value != normal;
}

static void send_defaults(const struct sink *sink, const struct channel_state *wanted,
			  const struct channel_state *present)
{
	for (size_t i = 0; i < ARRAY_SIZE(defaults); i++) {
		const uint8_t controller = defaults[i].controller;

		if (!midi_is_pedal(controller) &&
		    is_left_over(wanted->controllers[controller], present->controllers[controller],
				 defaults[i].value))
			send_controller(sink, controller, known(defaults[i].value));
	}
	if (is_left_over(wanted->pressure, present->pressure, 0))
		send(sink, MIDI_CHANNEL_PRESSURE, 0, 0);
	if (!wanted->bend.coarse.set && present->bend.coarse.set &&
	    (present->bend.coarse.value != CENTRE || present->bend.fine.value))
		send(sink, MIDI_PITCH_BEND, 0, CENTRE);
}

void controllers_restore(const struct controllers *wanted, const struct controllers *present,
			 midi_handler *handler, void *context)
{
	for (struct sink sink = { handler, context, 0 }; sink.channel < MIDI_CHANNELS;
	     sink.channel++) {
		const struct channel_state *state = &wanted->channels[sink.channel];

		send_defaults(&sink, state, &present->channels[sink.channel]);
		send_wanted(&sink, state);
	}
}

void controllers_press_pedals(const struct controllers *wanted, midi_handler *handler,
			      void *context)
{
	for (struct sink sink = { handler, context, 0 }; sink.channel < MIDI_CHANNELS;
	     sink.channel++) {
		const struct midi_value *values = wanted->channels[sink.channel].controllers;

		for (size_t pedal = CC_SUSTAIN; pedal <= CC_HOLD_2; pedal++)
			if (midi_is_pedal(pedal) && values[pedal].value)
				send_controller(&sink, pedal, values[pedal]);
	}
}
