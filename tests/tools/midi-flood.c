// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends standard input out of every device at once, and keeps what each receives in DEVICE.bin.
 * The kernel's buffers hold all of it, so the wires stay full even if programs get no CPU.
 * Prints "DEVICE SECONDS": how long each took to send.
 * Usage: midi-flood DEVICE... <FILE
 */

#include <err.h>
#include <limits.h>
#include <stdbool.h>

#include "tests/support/rig.h"

enum {
	MOST_PORTS = 16,
	LOOK_MS = 100
};

struct port {
	const char *device;
	snd_rawmidi_t *input, *output;
	int64_t done_ns;
};

static uint8_t bytes[RIG_LARGEST_BUFFER];

static void open_port(struct port *port, const char *device)
{
	uint8_t unused;

	port->device = device;
	rig_check(snd_rawmidi_open(&port->input, &port->output, device, SND_RAWMIDI_NONBLOCK),
		  device);
	rig_enlarge_buffer(port->input);
	rig_enlarge_buffer(port->output);
	/* The first read starts the input. */
	snd_rawmidi_read(port->input, &unused, 1);
}

static bool has_sent_all(const struct port *port)
{
	snd_rawmidi_status_t *status;
	size_t room;

	rig_check(snd_rawmidi_status_malloc(&status), "status");
	rig_check(snd_rawmidi_status(port->output, status), "status");
	room = snd_rawmidi_status_get_avail(status);
	snd_rawmidi_status_free(status);
	return room == RIG_LARGEST_BUFFER;
}

static void wait_until_sent(struct port *ports, int count)
{
	for (int busy = count; busy;) {
		for (int i = 0; i < count; i++) {
			if (!ports[i].done_ns && has_sent_all(&ports[i])) {
				ports[i].done_ns = rig_now();
				busy--;
			}
		}
		rig_sleep_until(rig_now() + LOOK_MS * NS_PER_MS);
	}
}

static void keep_input(const struct port *port)
{
	const long length = rig_check(snd_rawmidi_read(port->input, bytes, sizeof(bytes)), "read");
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s.bin", port->device);
	file = fopen(path, "w");
	if (!file || fwrite(bytes, (size_t)length, 1, file) != 1 || fclose(file))
		err(1, "%s", path);
}

int main(int argc, char **argv)
{
	const size_t length = fread(bytes, 1, sizeof(bytes), stdin);
	struct port ports[MOST_PORTS] = { 0 };
	const int count = argc - 1;
	int64_t start_ns;

	if (count < 1 || count > MOST_PORTS || length == sizeof(bytes))
		errx(2, "name 1 to %d devices, and give less than 1 MiB", MOST_PORTS);
	rig_set_priority(PRIORITY_BELOW_DRIVER);
	for (int i = 0; i < count; i++)
		open_port(&ports[i], argv[i + 1]);
	start_ns = rig_now();
	for (int i = 0; i < count; i++)
		rig_write(ports[i].output, bytes, length);
	wait_until_sent(ports, count);
	for (int i = 0; i < count; i++) {
		keep_input(&ports[i]);
		printf("%s %.1f\n", ports[i].device,
		       (double)(ports[i].done_ns - start_ns) / NS_PER_S);
	}
	return 0;
}
