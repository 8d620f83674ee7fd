// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writes standard input, and has a signal that it survives cut short ALSA's wait for the bytes.
 * Usage: interrupted-write DEVICE close    that wait is in close()
 *        interrupted-write DEVICE resize   in a change of the buffer; then writes it again
 */

#include <err.h>
#include <signal.h>

#include "tests/support/rig.h"

enum {
	BUFFER_BYTES = 4096,
	SIGNAL_AFTER_US = 100000
};

static void survive(int signal)
{
	(void)signal;
}

int main(int argc, char **argv)
{
	static uint8_t bytes[BUFFER_BYTES];

	if (argc != 3)
		errx(2, "give a DEVICE, and close or resize");

	const size_t length = fread(bytes, 1, sizeof(bytes), stdin);
	snd_rawmidi_t *output = rig_open_output(argv[1]);

	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = survive }, NULL);
	rig_write(output, bytes, length);
	ualarm(SIGNAL_AFTER_US, 0);
	if (!strcmp(argv[2], "resize")) {
		rig_enlarge_buffer(output);
		rig_write(output, bytes, length);
	}
	rig_check(snd_rawmidi_close(output), "close");
	return 0;
}
