// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/timing.h"

#include <math.h>

#include "alsa/sync/registry.h"

#define DEFAULT_BPM 120

int timing_serve(struct timing *timing, struct ports *ports, struct error *error)
{
	timing->ports = ports;
	return queue_create(&timing->queue, ports->seq, error);
}

/* Only Link needs the clocks of a master that stands. */
static bool outputs_can_rest(const struct timing *timing)
{
	const struct tracker *tracker = &timing->outputs.tracker;

	return timing->ports && !timing->settings.link && tracker->is_master &&
	       !tracker->is_started;
}

/* Events that nobody needs would only wake the program. */
static int update_subscription(struct timing *timing)
{
	struct device *device = timing->device;
	uint32_t types = timing->wanted | timing->source.type->events;

	if (timing->source.type->take_message || timing->outputs.take_messages)
		types |= EVENT(INPUT);
	if (timing->source.type->obey || timing->outputs.count)
		types |= TRANSPORT_EVENTS;
	if (timing->outputs.count)
		types |= EVENT(SETTING) | (outputs_can_rest(timing) ? 0 : EVENT(CLOCK));
	if (device->loans.roles[ROLE_USER])
		types |= EVENT(SETTING) | EVENT(START);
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

	timing->follower.stands_by = result == -EBUSY;
	if (timing->follower.stands_by)
		report("another program already makes this card's clock; following that");
	timing->listens = true;
	timing->source.type = type;
	device_become_driver(timing->device, settings->source);
	if (settings->reclock)
		follower_smooth(&timing->follower);
	return timing->follower.stands_by ? 0 : result;
}

static int set_device_up(struct timing *timing, const struct source_type *type)
{
	const struct timing_settings *settings = &timing->settings;
	int result = take_over(timing, type);

	if (!result)
		result = update_subscription(timing);
	if (settings->source == SOURCE_UNCHANGED)
		return result;
	if (!result && settings->tempo && settings->source == SOURCE_INTERNAL)
		result =
			device_borrow(timing->device, YM3802_TEMPO, lround(settings->tempo * 1000));
	if (!result)
		result = device_borrow(timing->device, YM3802_CLOCK_SOURCE, type->device_source);
	return result ? result : device_borrow(timing->device, YM3802_CLOCK_OUT, settings->out);
}

static void take_message(void *context, const uint8_t *bytes, size_t size, double time)
{
	struct timing *timing = context;

	if (timing->source.type->take_message)
		timing->source.type->take_message(&timing->source, bytes, size, time);
	outputs_take_message(&timing->outputs, bytes, size, time);
}

/* A program that makes the clock from one source would keep any other from the outputs. */
static int check_sharing(const struct timing *timing, struct error *error)
{
	const enum source_id ours = timing->settings.source;
	const int64_t theirs = device_others_source(timing->device);

	if (ours == SOURCE_UNCHANGED || theirs <= SOURCE_INTERNAL || theirs >= SOURCES ||
	    theirs == ours)
		return 0;

	const struct source_type *type = registry_source(theirs);

	/* That one cleans whatever clock the card hears, the card's own too. */
	if (theirs == SOURCE_MIDI && ours == SOURCE_INTERNAL)
		return 0;
	if (ours == SOURCE_HOST && type && type->device_source == YM3802_SOURCE_HOST)
		return 0;
	return error_set(error,
			 "another ym3802-seq makes this card's clock with --source %s; give the "
			 "same source, or stop that program",
			 source_name(theirs));
}

static int begin_source(struct timing *timing, struct error *error)
{
	struct source *source = &timing->source;
	struct device *device = timing->device;

	*source = (struct source){ .type = &unheard_source,
				   .settings = &timing->settings,
				   .song_time = &timing->song_time,
				   .device = device,
				   .follower = &timing->follower };
	follower_init(&timing->follower, device, &timing->song_time, timing->settings.offset);

	const uint32_t tempo = device_setting(device, YM3802_TEMPO);

	if (song_time_init(&timing->song_time, &timing->settings, timing->song,
			   tempo ? tempo * 1e-3 : DEFAULT_BPM, error) ||
	    check_sharing(timing, error) ||
	    device_check(device, set_device_up(timing, registry_source(timing->settings.source)),
			 "use that clock source", error))
		return -1;
	if (timing->song_time.map == timing->song)
		timing->song_time.lap = timing->lap;
	source->state = calloc(1, source->type->state_size + 1);
	if (!source->state)
		return error_no_memory(error);
	return source->type->begin ? source->type->begin(source, error) : 0;
}

int timing_begin(struct timing *timing, struct device *device,
		 const struct timing_settings *settings, struct error *error)
{
	const struct output model = { .settings = &timing->settings,
				      .song_time = &timing->song_time,
				      .device = device,
				      .ports = timing->ports };

	timing->device = device;
	timing->settings = *settings;
	timing->listens = false;
	timing->from_wire = (struct messages){ .handler = take_message, .context = timing };
	timing->from_port = timing->from_wire;
	device_set_role(device, ROLE_USER, !timing->ports);

	if (begin_source(timing, error) ||
	    outputs_begin(&timing->outputs, &model, &timing->follower.pacer.timeline, error))
		return -1;
	if (timing->ports)
		queue_match_device(&timing->queue, device);
	else
		device_join_loans(device);
	return device_check(device, update_subscription(timing), "get events", error);
}

bool timing_owns_source(const struct timing *timing)
{
	return timing->device->loans.items[YM3802_CLOCK_SOURCE].changed;
}

bool timing_is_on_wire(const struct timing *timing)
{
	return timing->device && device_setting(timing->device, YM3802_CLOCK_OUT) &&
	       device_setting(timing->device, YM3802_CLOCK_SOURCE) != YM3802_SOURCE_OFF;
}

int timing_start(struct timing *timing)
{
	device_set_role(timing->device, ROLE_STARTER, true);
	return device_command(timing->device, YM3802_START);
}

/* Gives up this program's roles. True if the transport would be left without a clock or a user. */
static bool leave(struct timing *timing)
{
	struct device *device = timing->device;
	const bool has_started = device->loans.roles[ROLE_STARTER];
	const bool was_driver =
		device->loans.roles[ROLE_DRIVER] && timing->source.type->always_listens;

	for (enum role role = 0; role < ROLES; role++)
		device_set_role(device, role, false);
	if (was_driver && !device_others_are(device, ROLE_DRIVER))
		return true;
	return !device_others_are(device, ROLE_USER) &&
	       (has_started || device_would_restore(device, YM3802_CLOCK_SOURCE));
}

/* The master of a song that has ended plays on, so the gear behind its slave gets no Stop. */
static void stop(struct timing *timing)
{
	if (!timing->ports && timing->settings.source == SOURCE_MIDI)
		device_borrow(timing->device, YM3802_CLOCK_OUT, 0);
	device_command(timing->device, YM3802_STOP);
}

void timing_end(struct timing *timing)
{
	struct source *source = &timing->source;
	struct device *device = timing->device;

	if (!device)
		return;
	device_end_cues(device);
	if (source->state && source->type->end)
		source->type->end(source);
	free(source->state);
	if (!timing->ports)
		device_join_loans(device);
	if (leave(timing) && device_is_running(device))
		stop(timing);
	outputs_end(&timing->outputs, !device_is_running(device), loop_now());
	song_time_free(&timing->song_time);

	if (timing->ports && timing->queue.running)
		ports_send(timing->ports, PORT_CLOCK, &(uint8_t){ MIDI_STOP }, 1);
	if (timing->ports)
		queue_stop(&timing->queue);
	timing->device = NULL;
}

/* ym3802ctl cannot reach a plain port, so there the Clock port is the way to start a master. */
static void obey_port(struct timing *timing, const struct cue *cue)
{
	struct device *device = timing->device;

	if (cue->status == MIDI_START)
		device_command(device, YM3802_START);
	else if (cue->status == MIDI_STOP && device_is_running(device))
		device_command(device, YM3802_STOP);
	else if (cue->status == MIDI_CONTINUE && !device_is_running(device))
		device_command(device, YM3802_CONTINUE);
	else if (cue->status == MIDI_SONG_POSITION && !device_is_running(device))
		device_locate(device, cue->sixteenths);
}

void timing_hear_port(struct timing *timing, const uint8_t *bytes, size_t size)
{
	const struct source_type *type = timing->source.type;
	const double now = loop_now();
	struct cue cue;

	for (size_t i = 0; i < size; i++)
		messages_take_byte(&timing->from_port, bytes[i], now);
	if (!size || size <= midi_data_size(*bytes) || !cue_from_midi(&cue, bytes, now))
		return;
	if (device_is_plain(timing->device) &&
	    (timing->settings.source == SOURCE_INTERNAL || type->obey))
		obey_port(timing, &cue);
	else if (!type->always_listens &&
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
	next = fmin(next, outputs_run(&timing->outputs, now));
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
	double device_due = INFINITY;
	size_t total = 0;

	for (; total < count; total++)
		all[total] = fds[total];
	if (timing->device) {
		all[total++] = timing->device->poll;
		for (size_t i = 0; i < timing->source.poll_count; i++)
			all[total++] = timing->source.polls[i];
		device_due = device_run(timing->device, loop_now());
	}

	const int signal = loop_wait(loop, all, total, fmin(deadline, device_due));

	for (size_t i = 0; i < count; i++)
		fds[i].revents = all[i].revents;
	if (!timing->device)
		return signal;

	const double now = loop_now();

	if (now >= device_due)
		device_run(timing->device, now);
	timing->device_is_ready = all[count].revents || signal || now >= device_due;
	return signal;
}

static void take_transport(struct timing *timing, const struct ym3802_event *event)
{
	struct source *source = &timing->source;
	const struct pacer *pacer = &timing->follower.pacer;

	if (source->type->obey && follower_take_transport(&timing->follower, event))
		source->type->obey(source, pacer->running, pacer->next);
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
	if (type & TRANSPORT_EVENTS)
		take_transport(timing, event);
	/* A byte is stamped at its end. */
	if (type & EVENT(INPUT))
		messages_take_byte(&timing->from_wire, event->value,
				   event_time(event) - WIRE_BYTE_TIME);
	if (!timing->ports && (type & (EVENT(SETTING) | EVENT(START))))
		device_join_loans(timing->device);
	outputs_take_event(&timing->outputs, event);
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
