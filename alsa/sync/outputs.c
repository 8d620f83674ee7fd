// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/outputs.h"

#include <math.h>

#include "alsa/sync/registry.h"

int outputs_begin(struct outputs *outputs, const struct output *model,
		  const struct timeline *source, struct error *error)
{
	const struct output_type *types[MAX_OUTPUTS];
	const size_t count = registry_outputs(model->settings, types);

	*outputs = (struct outputs){ .tracker = { .device = model->device,
						  .song_time = model->song_time,
						  .source = source } };
	if (count)
		tracker_begin(&outputs->tracker);
	for (size_t i = 0; i < count; i++) {
		struct output *output = &outputs->items[i];

		*output = *model;
		output->type = types[i];
		output->timeline = &outputs->tracker.timeline;
		output->state = calloc(1, output->type->state_size);
		if (!output->state)
			return error_no_memory(error);
		outputs->count++;
		outputs->take_messages |= !!output->type->take_message;
		if (output->type->begin && output->type->begin(output, error))
			return -1;
	}
	return 0;
}

void outputs_end(struct outputs *outputs, bool has_stopped, double now)
{
	if (has_stopped && outputs->tracker.timeline.running) {
		outputs_take_event(outputs, &(struct ym3802_event){ .type = YM3802_EVENT_STOP });
		outputs_run(outputs, now);
	}
	while (outputs->count) {
		struct output *output = &outputs->items[--outputs->count];

		if (output->type->end)
			output->type->end(output);
		free(output->state);
	}
	*outputs = (struct outputs){ 0 };
}

void outputs_take_event(struct outputs *outputs, const struct ym3802_event *event)
{
	if (outputs->count)
		tracker_take_event(&outputs->tracker, event);
}

void outputs_take_message(struct outputs *outputs, const uint8_t *bytes, size_t size, double time)
{
	for (struct output *output = outputs->items; output < outputs->items + outputs->count;
	     output++)
		if (output->type->take_message)
			output->type->take_message(output, bytes, size, time);
}

double outputs_run(struct outputs *outputs, double now)
{
	double next = tracker_run(&outputs->tracker, now);

	for (struct output *output = outputs->items; output < outputs->items + outputs->count;
	     output++)
		next = fmin(next, output->type->run(output, &outputs->tracker.timeline, now));
	return next;
}
