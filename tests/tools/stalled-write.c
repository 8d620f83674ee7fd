// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writes standard input in two halves. The second is in a page that comes only after the first has
 * left the wire, so its write() stalls while ALSA copies it, as from swap.
 * Usage: stalled-write DEVICE
 */

#include <err.h>
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include "tests/support/rig.h"

enum {
	PAGE_BYTES = 4096,
	MOST_BYTES = 400,
	STALL_MS = 200
};

static long check_call(long result, const char *what)
{
	return rig_check(result < 0 ? -errno : result, what);
}

/* Returns a page that a child fills from content when the stall is over. */
static const uint8_t *map_late_page(const uint8_t content[PAGE_BYTES])
{
	const int faults = (int)check_call(syscall(SYS_userfaultfd, 0), "userfaultfd");
	const uint8_t *page =
		mmap(NULL, PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct uffdio_register watch = { .range = { (uintptr_t)page, PAGE_BYTES },
					 .mode = UFFDIO_REGISTER_MODE_MISSING };
	struct uffdio_copy fill = { (uintptr_t)page, (uintptr_t)content, PAGE_BYTES, 0, 0 };
	struct uffd_msg fault;

	check_call(ioctl(faults, UFFDIO_API, &(struct uffdio_api){ .api = UFFD_API }), "handshake");
	check_call(ioctl(faults, UFFDIO_REGISTER, &watch), "watch the page");
	if (check_call(fork(), "fork"))
		return page;
	check_call(read(faults, &fault, sizeof(fault)), "wait for the fault");
	rig_sleep_until(rig_now() + STALL_MS * NS_PER_MS);
	check_call(ioctl(faults, UFFDIO_COPY, &fill), "fill the page");
	_exit(0);
}

int main(int argc, char **argv)
{
	static uint8_t bytes[PAGE_BYTES];

	if (argc != 2)
		errx(2, "give a DEVICE");

	const size_t length = fread(bytes, 1, MOST_BYTES, stdin), half = length / 2;
	const uint8_t *late = map_late_page(bytes);
	snd_rawmidi_t *output = rig_open_output(argv[1]);

	rig_write(output, bytes, half);
	rig_write(output, late + half, length - half);
	rig_check(snd_rawmidi_close(output), "close");
	return 0;
}
