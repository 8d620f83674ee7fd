// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <sys/param.h>

#include "alsa/device/backend.h"

static int shorten_buffer(snd_rawmidi_t *rawmidi)
{
	snd_rawmidi_params_t *params;

	snd_rawmidi_params_alloca(&params);
	snd_rawmidi_params_current(rawmidi, params);
	snd_rawmidi_params_set_buffer_size(rawmidi, params, WIRE_KERNEL_BUFFER);
	snd_rawmidi_params_set_avail_min(rawmidi, params, WIRE_KERNEL_BUFFER / 2);
	snd_rawmidi_params_set_no_active_sensing(rawmidi, params, 1);
	return snd_rawmidi_params(rawmidi, params);
}

int device_open_wire(struct device *device)
{
	struct wire_out *wire = &device->wire;

	*wire = (struct wire_out){ .last_insert = -INFINITY };

	int result = device->backend->open_output(device->state, &wire->rawmidi);

	if (!result)
		result = shorten_buffer(wire->rawmidi);
	if (result)
		device_close_wire(device);
	return result;
}

void device_close_wire(struct device *device)
{
	if (device->wire.rawmidi)
		device->backend->close_output(device->state, device->wire.rawmidi);
	device->wire = (struct wire_out){ 0 };
}

size_t device_wire_room(const struct device *device)
{
	snd_rawmidi_status_t *status;

	snd_rawmidi_status_alloca(&status);
	if (snd_rawmidi_status(device->wire.rawmidi, status))
		return 0;
	return MIN(snd_rawmidi_status_get_avail(status), WIRE_KERNEL_BUFFER);
}

static void ignore_message(void *context, const struct midi_message *message)
{
	(void)context, (void)message;
}

ssize_t device_write_wire(struct device *device, const uint8_t *bytes, size_t size)
{
	const ssize_t written = snd_rawmidi_write(device->wire.rawmidi, bytes, size);

	if (written > 0)
		midi_parser_feed(&device->wire.parser, bytes, written, ignore_message, NULL);
	return written;
}

struct pollfd device_wire_poll(const struct device *device)
{
	struct pollfd poll = { .fd = -1 };

	snd_rawmidi_poll_descriptors(device->wire.rawmidi, &poll, 1);
	return poll;
}
