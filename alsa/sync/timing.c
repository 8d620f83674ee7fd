// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/timing.h"

#include <math.h>

static const struct source_type *const source_types[SOURCES] = {
	[SOURCE_UNCHANGED] = &unheard_source, [SOURCE_INTERNAL] = &internal_source,
	[SOURCE_MIDI] = &midi_source,	      [SOURCE_TAPE] = &tape_source,
	[SOURCE_HOST] = &host_source,
};

int timing_serve(struct timing *timing, struct ports *ports, struct error *error)
{
	timing->ports = ports;
	return queue_create(&timing->queue, ports->seq, error);
}

/* Events that nobody needs would only wake the program. */
static int update_subscription(struct timing *timing)
{
	struct device *device = timing->device;
	uint32_t types = timing->wanted | timing->source.type->events;

	if (timing->ports) {
		types |= QUEUE_EVENTS;
		if (timing->queue.running || timing->ports->has_readers[PORT_CLOCK] ||
		    timing->settings.source > SOURCE_INTERNAL)
			types |= EVENT(CLOCK);
	}

	const bool clocks_are_new = types & ~device->subscribed & EVENT(CLOCK);
	const int result = device_subscribe(device, types);

	if (timing->ports && clocks_are_new)
		queue_catch_up(&timing->queue, device, loop_now());
	return result;
}

int timing_subscribe(struct timing *timing, uint32_t types)
{
	timing->wanted = types;
	return timing->device ? update_subscription(timing) : 0;
}

/* Stands between the source and the device's outputs, if there is anything to do there. */
static int take_over(struct timing *timing, const struct source_type *type)
{
	const struct timing_settings *settings = &timing->settings;

	if (!settings->reclock && !type->always_listens)
		return 0;

	const int result = device_listen(timing->device);

	if (result == -EBUSY) {
		report("another program already cleans this card's clock; following that");
		return 0;
	}
	timing->listens = true;
	timing->source.type = type;
	if (settings->reclock)
		follower_smooth(&timing->follower, settings->offset);
	return result;
}

static int set_device_up(struct timing *timing, const struct source_type *type)
{
	const struct timing_settings *settings = &timing->settings;
	int result = take_over(timing, type);

	if (!result)
		result = update_subscription(timing);
	if (settings->source == SOURCE_UNCHANGED)
		return result;
	if (!result && settings->tempo)
		result =
			device_borrow(timing->device, YM3802_TEMPO, lround(settings->tempo * 1000));
	if (!result)
		result = device_borrow(timing->device, YM3802_CLOCK_SOURCE, type->device_source);
	return result ? result : device_borrow(timing->device, YM3802_CLOCK_OUT, settings->out);
}

int timing_begin(struct timing *timing, struct device *device,
		 const struct timing_settings *settings, struct error *error)
{
	struct source *source = &timing->source;

	timing->device = device;
	timing->settings = *settings;
	timing->listens = timing->has_started = false;
	follower_init(&timing->follower, device);
	*source = (struct source){ .type = &unheard_source,
				   .settings = &timing->settings,
				   .device = device,
				   .follower = &timing->follower,
				   .poll.fd = -1 };

	if (device_check(device, set_device_up(timing, source_types[settings->source]),
			 "use that clock source", error))
		return -1;
	source->state = calloc(1, source->type->state_size + 1);
	if (!source->state)
		return error_no_memory(error);
	if (source->type->begin && source->type->begin(source, error))
		return -1;
	if (timing->ports)
		queue_match_device(&timing->queue, device);
	return 0;
}

bool timing_owns_source(const struct timing *timing)
{
	return timing->device->loans.items[YM3802_CLOCK_SOURCE].taken;
}

bool timing_is_on_wire(const struct timing *timing)
{
	return timing->device && device_setting(timing->device, YM3802_CLOCK_OUT) &&
	       device_setting(timing->device, YM3802_CLOCK_SOURCE) != YM3802_SOURCE_OFF;
}

int timing_start(struct timing *timing)
{
	timing->has_started = true;
	return device_command(timing->device, YM3802_START);
}

void timing_end(struct timing *timing)
{
	struct source *source = &timing->source;
	struct device *device = timing->device;

	if (!device)
		return;
	if (source->state && source->type->end)
		source->type->end(source);
	free(source->state);
	device_rest(device);
	if ((timing->has_started || timing_owns_source(timing) || source->type->always_listens) &&
	    device_is_running(device))
		device_command(device, YM3802_STOP);

	if (timing->ports && timing->queue.running)
		ports_send(timing->ports, PORT_CLOCK, &(uint8_t){ MIDI_STOP }, 1);
	if (timing->ports)
		queue_stop(&timing->queue);
	timing->device = NULL;
}

void timing_hear_port(struct timing *timing, const uint8_t *bytes, size_t size)
{
	struct cue cue;

	if (size && cue_from_midi(&cue, bytes, loop_now()) &&
	    device_setting(timing->device, YM3802_CLOCK_SOURCE) == YM3802_SOURCE_HOST)
		follower_hear_cue(&timing->follower, &cue);
}

double timing_run(struct timing *timing, double now)
{
	struct source *source = &timing->source;

	if (!timing->device)
		return INFINITY;

	double next = source->type->run ? source->type->run(source, now) : INFINITY;

	next = fmin(next, follower_run(&timing->follower, now));
	if (!timing->ports)
		return next;
	update_subscription(timing);
	if (!timing->listens && !timing->ports->has_writers[PORT_CLOCK])
		device_rest(timing->device);
	return fmin(next, queue_run(&timing->queue, now));
}

int timing_wait(struct timing *timing, const struct loop *loop, struct pollfd *fds, size_t count,
		double deadline)
{
	struct pollfd all[LOOP_MAX_FDS];
	size_t total = 0;

	for (; total < count; total++)
		all[total] = fds[total];
	if (timing->device) {
		all[total++] = timing->device->poll;
		all[total++] = timing->source.poll;
	}

	const int signal = loop_wait(loop, all, total, deadline);

	for (size_t i = 0; i < count; i++)
		fds[i].revents = all[i].revents;
	timing->device_is_ready = timing->device && (all[count].revents || signal);
	return signal;
}

static void take_event(void *context, const struct ym3802_event *event)
{
	struct timing *timing = context;
	struct source *source = &timing->source;
	const uint32_t type = YM3802_EVENT_BIT(event->type);
	struct cue cue;
	uint8_t bytes[3];

	if (type & source->type->events)
		source->type->take_event(source, event);
	if (event->flags & YM3802_EVENT_IS_HEARD && !(type & EVENT(OVERRUN)))
		return;
	if (timing->ports && cue_from_event(&cue, event))
		ports_send(timing->ports, PORT_CLOCK, bytes, cue_to_midi(&cue, bytes));
	if (timing->ports)
		queue_take_event(&timing->queue, timing->device, event, loop_now());
	if (type & (timing->wanted | EVENT(ALARM) | EVENT(OVERRUN)))
		timing->handler(timing->context, event);
}

int timing_dispatch(struct timing *timing, event_handler *handler, void *context)
{
	if (!timing->device || !timing->device_is_ready)
		return 0;
	timing->handler = handler;
	timing->context = context;
	return device_dispatch(timing->device, take_event, timing);
}
