// SPDX-License-Identifier: GPL-2.0-or-later
/* Any ALSA rawmidi device as a device, with the kernel's timestamps and the host's timer. */
#include <math.h>
#include <sys/param.h>

#include "alsa/core/loop.h"
#include "alsa/device/backend.h"
#include "alsa/device/soft_clock.h"
#include "common/array.h"

#define INPUT_BUFFER (256 << 10)
#define FRAMES_AT_ONCE 16

/* The kernel's struct snd_rawmidi_framing_tstamp, whose header cannot stand beside alsa-lib's */
struct frame {
	uint8_t type, size, reserved[2];
	uint32_t nanoseconds;
	uint64_t seconds;
	uint8_t bytes[16];
};

struct port {
	struct device *device;
	snd_rawmidi_t *in, *out; /* one of them may be NULL */
	bool is_stamped;
	bool may_have_more; /* in alsa-lib's own buffer, where poll() does not see it */
	struct soft_clock clock;
};

static struct soft_clock *clock_now(void *state)
{
	struct port *port = state;

	soft_clock_advance(&port->clock, loop_now());
	return &port->clock;
}

static void send_cue(void *context, const struct cue *cue)
{
	const struct port *port = context;
	uint8_t bytes[3];

	if (port->out)
		wire_insert_cue(&port->device->wire, bytes, cue_to_midi(cue, bytes));
}

static bool is_missing(int result)
{
	return result == -ENODEV || result == -ENOENT || result == -ENXIO;
}

/* A keyboard may have no output, and a sound module no input. */
static int open_both(struct port *port, const char *name)
{
	for (int attempt = 0;; attempt++) {
		const int result = snd_rawmidi_open(attempt == 1 ? NULL : &port->in,
						    attempt == 2 ? NULL : &port->out, name,
						    SND_RAWMIDI_NONBLOCK);

		if (result)
			port->in = port->out = NULL;
		if (attempt == 2 || !(is_missing(result) || result == -EINVAL))
			return result;
	}
}

static int explain(int result, const char *name, struct error *error)
{
	if (is_missing(result) || result == -EINVAL) {
		error_format(error, "no MIDI device is called '%s' (see amidi -l)", name);
		/* Only hardware can come later. */
		return strncmp(name, "hw", 2) != 0 || result == -EINVAL ? -EINVAL : -ENODEV;
	}
	if (result == -EBUSY || result == -EAGAIN)
		error_format(error, "%s is busy: another program has it, or aconnect has joined it",
			     name);
	else if (result == -EACCES)
		error_format(error, "no permission to use %s; join the group audio", name);
	else
		error_format(error, "cannot open %s: %s", name, snd_strerror(result));
	return result;
}

/* Kernels before 5.14 have no timestamps, and nor has ALSA's virtual device. */
static bool ask_for_timestamps(snd_rawmidi_t *in)
{
	snd_rawmidi_params_t *params;

	if (snd_rawmidi_type(in) != SND_RAWMIDI_TYPE_HW)
		return false;
	snd_rawmidi_params_alloca(&params);
	snd_rawmidi_params_current(in, params);
	snd_rawmidi_params_set_buffer_size(in, params, INPUT_BUFFER);
	snd_rawmidi_params(in, params);
	return !snd_rawmidi_params_set_read_mode(in, params, SND_RAWMIDI_READ_TSTAMP) &&
	       !snd_rawmidi_params_set_clock_type(in, params, SND_RAWMIDI_CLOCK_MONOTONIC) &&
	       !snd_rawmidi_params(in, params);
}

static void port_close(void *state)
{
	struct port *port = state;

	if (port->device->wire.users)
		device_close_wire(port->device);
	if (port->in)
		snd_rawmidi_close(port->in);
	if (port->out)
		snd_rawmidi_close(port->out);
	free(port);
}

static int port_open(struct device *device, const struct device_choice *choice, struct error *error)
{
	struct port *port = calloc(1, sizeof(*port));

	if (!port)
		return explain(-ENOMEM, choice->port, error);
	device->state = port;
	port->device = device;
	soft_clock_init(&port->clock, send_cue, port);

	int result = open_both(port, choice->port);

	if (!result && port->out)
		result = device_open_wire(device);
	if (result) {
		port_close(port);
		return explain(result, choice->port, error);
	}
	port->is_stamped = port->in && ask_for_timestamps(port->in);
	/* Input begins with the first read. An output is watched only for its removal. */
	port->may_have_more = port->in;
	snd_rawmidi_poll_descriptors(port->in ? port->in : port->out, &device->poll, 1);
	device->poll.events &= POLLIN;
	device->info.capabilities = YM3802_CAP_COUNTERS;
	snprintf(device->name, sizeof(device->name), "%s", choice->port);
	return 0;
}

static int port_get(void *state, enum ym3802_setting_id id, uint32_t *value)
{
	const struct port *port = state;

	*value = id < SOFT_CLOCK_SETTINGS ? port->clock.settings[id] : 0;
	return 0;
}

static int port_set(void *state, enum ym3802_setting_id id, uint32_t value)
{
	return soft_clock_set(clock_now(state), id, value);
}

static int port_status(void *state, struct ym3802_status *status)
{
	soft_clock_status(clock_now(state), status);
	return 0;
}

static int port_subscribe(void *state, uint32_t types)
{
	clock_now(state)->subscribed = types;
	return 0;
}

/* alsa-lib's own reader of these frames gives some bytes the time of the next. */
static ssize_t read_stamped(struct port *port)
{
	struct frame frames[FRAMES_AT_ONCE];
	const ssize_t size = read(port->device->poll.fd, frames, sizeof(frames));

	if (size < 0)
		return -errno;
	for (const struct frame *frame = frames; frame < frames + size / sizeof(*frame); frame++)
		for (size_t i = 0; !frame->type && i < MIN(frame->size, sizeof(frame->bytes)); i++)
			soft_clock_receive(&port->clock, frame->bytes[i],
					   frame->seconds + frame->nanoseconds * 1e-9);
	port->may_have_more = size == sizeof(frames);
	return size;
}

static ssize_t read_plain(struct port *port)
{
	uint8_t bytes[256];
	const ssize_t size = snd_rawmidi_read(port->in, bytes, sizeof(bytes));
	const double now = loop_now();

	for (ssize_t i = 0; i < size; i++)
		soft_clock_receive(&port->clock, bytes[i], now);
	port->may_have_more = size > 0;
	return size;
}

static int check_status(struct port *port, snd_rawmidi_t *rawmidi)
{
	snd_rawmidi_status_t *status;

	snd_rawmidi_status_alloca(&status);

	const int result = snd_rawmidi_status(rawmidi, status);

	if (!result && rawmidi == port->in && snd_rawmidi_status_get_xruns(status))
		soft_clock_overrun(&port->clock);
	return result;
}

static int receive(struct port *port)
{
	if (!port->in)
		return check_status(port, port->out);
	port->may_have_more = false;

	const ssize_t size = port->is_stamped ? read_stamped(port) : read_plain(port);

	if (size == -ENOSPC)
		soft_clock_overrun(&port->clock);
	else if (size < 0 && size != -EAGAIN && size != -EINTR)
		return (int)size;
	return port->may_have_more ? check_status(port, port->in) : 0;
}

static int port_read_events(void *state, struct ym3802_event *events, size_t capacity,
			    uint32_t *missed)
{
	struct port *port = state;

	/* However a driver tells of it, a device that cannot be read is gone. */
	if (port->clock.count < capacity && receive(port))
		return -ENODEV;
	return (int)soft_clock_read_events(clock_now(state), events, capacity, missed);
}

static int port_set_alarm(void *state, uint64_t tick, uint32_t cookie)
{
	struct soft_clock *clock = clock_now(state);

	clock->has_alarm = true;
	clock->alarm_tick = tick;
	clock->cookie = cookie;
	return 0;
}

static int port_listen(void *state)
{
	clock_now(state)->listens = true;
	return 0;
}

static int port_cue(void *state, const struct cue *cue)
{
	struct soft_clock *clock = clock_now(state);
	struct cue now = *cue;

	now.time = clock->now;
	soft_clock_execute(clock, &now);
	return 0;
}

static double port_deadline(void *state)
{
	struct port *port = state;
	struct wire_lane *cues = &port->device->wire.cues;

	if (port->clock.settings[YM3802_CLOCK_OUT])
		cues->due = fmin(cues->due, port->clock.next_clock);
	return port->may_have_more ? 0 : soft_clock_deadline(&port->clock);
}

static int port_open_output(void *state, snd_rawmidi_t **output)
{
	const struct port *port = state;

	*output = port->out;
	return port->out ? 0 : -ENXIO;
}

/* The clock needs it for as long as the port is open. */
static void port_close_output(void *state, snd_rawmidi_t *output)
{
	(void)state, (void)output;
}

const struct backend port_backend = {
	.noun = "device",
	.is_plain = true,
	.open = port_open,
	.close = port_close,
	.get = port_get,
	.set = port_set,
	.status = port_status,
	.subscribe = port_subscribe,
	.read_events = port_read_events,
	.set_alarm = port_set_alarm,
	.command = port_cue,
	.listen = port_listen,
	.cue = port_cue,
	.deadline = port_deadline,
	.open_output = port_open_output,
	.close_output = port_close_output,
};
