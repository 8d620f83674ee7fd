/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The device's MIDI OUT. Nothing here blocks. */
#ifndef SEQ_DEVICE_WIRE_H
#define SEQ_DEVICE_WIRE_H

#include <alsa/asoundlib.h>

#include "common/midi.h"

/* A byte in the kernel's buffer cannot be overtaken, so that buffer is as short as it can be. */
#define WIRE_KERNEL_BUFFER 32

struct device;

struct wire_out {
	snd_rawmidi_t *rawmidi;	   /* NULL while closed */
	struct midi_parser parser; /* of what has been written */

	/* When the device last put bytes of its own between those written, so that few should wait
	 */
	double last_insert;
};

/* Returns 0 or a negative errno value, which is -EBUSY if another program has it. */
int device_open_wire(struct device *device);
void device_close_wire(struct device *device);

/* How many bytes can be written now. */
size_t device_wire_room(const struct device *device);

/* Returns how many it took, or a negative errno value. Only a SysEx may come in parts. */
ssize_t device_write_wire(struct device *device, const uint8_t *bytes, size_t size);

/* What to wait for when there is no room */
struct pollfd device_wire_poll(const struct device *device);

#endif
