// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/controllers.h"

#include <string.h>

#include "common/array.h"

#define FINE_OFFSET 32 /* from a controller to its fine byte */
#define ANY 0xff
#define NO_DEFAULT (-1)

static const struct {
	uint8_t controller, value;
	bool resets; /* on Reset All Controllers */
} defaults[] = {
	{ CC_MODULATION, 0, true },   { CC_VOLUME, 100, false }, { CC_PAN, MIDI_CENTRE, false },
	{ CC_EXPRESSION, 127, true }, { CC_SUSTAIN, 0, true },	 { CC_PORTAMENTO, 0, true },
	{ CC_SOSTENUTO, 0, true },    { CC_SOFT, 0, true },
};

/* What a reset gives those that a synth otherwise takes from its sound or its own knobs */
static const struct {
	uint8_t first, last, value;
} defaults_after_reset[] = {
	{ CC_BREATH, CC_BREATH, 0 },
	{ CC_FOOT, CC_PORTAMENTO_TIME, 0 },
	{ CC_RESONANCE, CC_VIBRATO_DELAY, MIDI_CENTRE },
	{ CC_REVERB, CC_REVERB, 40 },
	{ CC_CHORUS, CC_VARIATION, 0 },
};

/* How GM 1 and 2, GS and XG resets begin, with ANY for the device */
static const struct {
	uint8_t size, bytes[8];
} synth_resets[] = {
	{ 5, { 0xf0, 0x7e, ANY, 0x09, 0x01 } },
	{ 5, { 0xf0, 0x7e, ANY, 0x09, 0x03 } },
	{ 8, { 0xf0, 0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7f } },
	{ 8, { 0xf0, 0x41, ANY, 0x42, 0x12, 0x00, 0x00, 0x7f } },
	{ 7, { 0xf0, 0x43, ANY, 0x4c, 0x00, 0x00, 0x7e } },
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

/* Whether present has all that wanted sets */
static bool has_value(struct midi_value wanted, struct midi_value present)
{
	return !wanted.set || (present.set && present.value == wanted.value);
}

static bool has_pair(struct midi_pair wanted, struct midi_pair present)
{
	return has_value(wanted.coarse, present.coarse) && has_value(wanted.fine, present.fine);
}

static bool is_same_parameter(const struct parameter *a, const struct parameter *b)
{
	return a->registered == b->registered && !memcmp(&a->number, &b->number, sizeof(a->number));
}

/* Gives parameter_count if the state lacks it. */
static size_t find_parameter(const struct channel_state *state, const struct parameter *parameter)
{
	size_t index = 0;

	while (index < state->parameter_count &&
	       !is_same_parameter(&state->parameters[index], parameter))
		index++;
	return index;
}

static void enter_data(struct channel_state *state, bool fine, uint8_t value)
{
	const size_t index = find_parameter(state, &state->chosen);
	struct parameter *parameter = state->parameters + index;

	if (!is_chosen(&state->chosen) || index == CONTROLLERS_MAX_PARAMETERS)
		return;
	if (index == state->parameter_count)
		state->parameters[state->parameter_count++] = state->chosen;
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
	state->pressure.set = state->bend.coarse.set = state->bend.fine.set = false;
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
		/* A coarse value clears the fine one. */
		if (controller != CC_BANK && controller < FINE_OFFSET)
			state->controllers[controller + FINE_OFFSET].set = false;
	}
}

static bool is_synth_reset(const uint8_t *bytes, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(synth_resets); i++) {
		const uint8_t *const start = synth_resets[i].bytes;
		size_t same = 0;

		while (same < synth_resets[i].size && same < size &&
		       (start[same] == ANY || start[same] == bytes[same]))
			same++;
		if (same == synth_resets[i].size)
			return true;
	}
	return false;
}

static void track_sysex(struct controllers *controllers, const struct midi_message *piece)
{
	if (piece->first)
		controllers->sysex_size = 0;
	for (size_t i = 0; i < piece->size && controllers->sysex_size < sizeof(controllers->sysex);
	     i++)
		controllers->sysex[controllers->sysex_size++] = piece->bytes[i];
	if (piece->last && is_synth_reset(controllers->sysex, controllers->sysex_size))
		*controllers = (struct controllers){ .is_reset = true };
}

void controllers_track(void *context, const struct midi_message *message)
{
	struct controllers *controllers = context;
	const uint8_t *bytes = message->bytes;

	if (message->kind == MIDI_MESSAGE_SYSEX)
		track_sysex(controllers, message);
	else if (bytes[0] == MIDI_RESET)
		memset(controllers, 0, sizeof(*controllers));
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

static void send_wanted(const struct sink *sink, const struct channel_state *wanted,
			const struct channel_state *present)
{
	if (!has_value(wanted->program, present->program) ||
	    !has_pair(wanted->bank, present->bank)) {
		send_controller(sink, CC_BANK, wanted->bank.coarse);
		send_controller(sink, CC_BANK_FINE, wanted->bank.fine);
		send(sink, MIDI_PROGRAM_CHANGE, wanted->program.value, 0);
	}
	for (size_t i = 0; i < ARRAY_SIZE(wanted->controllers); i++)
		if (!midi_is_pedal(i) &&
		    !has_value(wanted->controllers[i], present->controllers[i]))
			send_controller(sink, i, wanted->controllers[i]);
	for (size_t i = 0; i < wanted->parameter_count; i++) {
		const struct parameter *parameter = &wanted->parameters[i];
		const size_t index = find_parameter(present, parameter);

		if (index == present->parameter_count ||
		    !has_pair(parameter->data, present->parameters[index].data))
			send_parameter(sink, parameter);
	}
	if (!is_same_parameter(&wanted->chosen, &present->chosen))
		send_parameter(sink, &wanted->chosen);
	if (!has_value(wanted->pressure, present->pressure))
		send(sink, MIDI_CHANNEL_PRESSURE, wanted->pressure.value, 0);
	if (!has_pair(wanted->bend, present->bend))
		send(sink, MIDI_PITCH_BEND, wanted->bend.fine.value, wanted->bend.coarse.value);
}

static bool is_left_over(struct midi_value wanted, struct midi_value present, uint8_t normal)
{
	return !wanted.set && present.set && present.value != normal;
}

static int default_of(size_t controller, bool is_reset)
{
	for (size_t i = 0; i < ARRAY_SIZE(defaults); i++)
		if (defaults[i].controller == controller)
			return defaults[i].value;
	for (size_t i = 0; is_reset && i < ARRAY_SIZE(defaults_after_reset); i++)
		if (controller >= defaults_after_reset[i].first &&
		    controller <= defaults_after_reset[i].last)
			return defaults_after_reset[i].value;
	return NO_DEFAULT;
}

static void send_defaults(const struct sink *sink, const struct channel_state *wanted,
			  const struct channel_state *present, bool is_reset)
{
	for (size_t i = 0; i < ARRAY_SIZE(wanted->controllers); i++) {
		const int normal =
			present->controllers[i].set ? default_of(i, is_reset) : NO_DEFAULT;

		if (normal != NO_DEFAULT && !midi_is_pedal(i) &&
		    is_left_over(wanted->controllers[i], present->controllers[i], normal))
			send_controller(sink, i, known(normal));
	}
	if (is_left_over(wanted->pressure, present->pressure, 0))
		send(sink, MIDI_CHANNEL_PRESSURE, 0, 0);
	if (!wanted->bend.coarse.set && present->bend.coarse.set &&
	    (present->bend.coarse.value != MIDI_CENTRE || present->bend.fine.value))
		send(sink, MIDI_PITCH_BEND, 0, MIDI_CENTRE);
}

void controllers_restore(const struct controllers *wanted, const struct controllers *present,
			 midi_handler *handler, void *context)
{
	for (struct sink sink = { handler, context, 0 }; sink.channel < MIDI_CHANNELS;
	     sink.channel++) {
		const struct channel_state *state = &wanted->channels[sink.channel];

		send_defaults(&sink, state, &present->channels[sink.channel], wanted->is_reset);
		send_wanted(&sink, state, &present->channels[sink.channel]);
	}
}

static bool can_restore(const struct channel_state *wanted, const struct channel_state *present,
			bool is_reset)
{
	for (size_t i = 0; i < ARRAY_SIZE(wanted->controllers); i++)
		if (present->controllers[i].set && !wanted->controllers[i].set &&
		    !midi_is_pedal(i) && default_of(i, is_reset) == NO_DEFAULT)
			return false;
	for (size_t i = 0; i < present->parameter_count; i++)
		if (find_parameter(wanted, &present->parameters[i]) == wanted->parameter_count)
			return false;
	return wanted->program.set || !present->program.set;
}

bool controllers_can_restore(const struct controllers *wanted, const struct controllers *present)
{
	for (size_t channel = 0; channel < MIDI_CHANNELS; channel++)
		if (!can_restore(&wanted->channels[channel], &present->channels[channel],
				 wanted->is_reset))
			return false;
	return true;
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
