// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Bit-bangs the pins of a simulated board whose driver is unbound.
 * Usage: board-poke GPIOCHIP_DEVICE STEP...
 * A step is RR=VV (write a register), RR (read and print it), both in hex, or "irq" (print /IRQ).
 */

#include <err.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
	DATA = 0xff,
	ADDRESS_SHIFT = 8,
	CS = 1 << 11,
	RD = 1 << 12,
	WR = 1 << 13,
	IC = 1 << 14,
	IRQ = 1 << 15,
	LINES = 16,
	AT_REST = CS | RD | WR | IC,
	GROUP_REGISTER = 1,
	FIRST_GROUPED = 4,
	PAUSE_US = 20,
};

static int request_lines(const char *path)
{
	struct gpio_v2_line_request request = { .consumer = "board-poke", .num_lines = LINES };
	int chip = open(path, O_RDWR);

	for (unsigned int line = 0; line < LINES; line++)
		request.offsets[line] = line;
	if (chip < 0 || ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		err(1, "%s", path);
	close(chip);
	return request.fd;
}

/* The lines in @inputs and /IRQ are let go, and the others driven to @levels. */
static void drive(int lines, unsigned int inputs, unsigned int levels)
{
	struct gpio_v2_line_config config = { .flags = GPIO_V2_LINE_FLAG_OUTPUT, .num_attrs = 2 };

	config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_FLAGS;
	config.attrs[0].attr.flags = GPIO_V2_LINE_FLAG_INPUT;
	config.attrs[0].mask = inputs | IRQ;
	config.attrs[1].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
	config.attrs[1].attr.values = levels;
	config.attrs[1].mask = ~config.attrs[0].mask;
	if (ioctl(lines, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config))
		err(1, "cannot drive the lines");
	usleep(PAUSE_US);
}

static unsigned int sample(int lines)
{
	struct gpio_v2_line_values values = { .mask = DATA | IRQ };

	if (ioctl(lines, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
		err(1, "cannot read the lines");
	return values.bits;
}

static void move(int lines, unsigned int mask, unsigned int levels)
{
	struct gpio_v2_line_values values = { .bits = levels, .mask = mask };

	if (ioctl(lines, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
		err(1, "cannot move the lines");
	usleep(PAUSE_US);
}

static unsigned int cycle(int lines, unsigned int strobe, unsigned int reg, unsigned int value)
{
	unsigned int inputs = strobe == RD ? DATA : 0;
	unsigned int levels = AT_REST | (reg & 7) << ADDRESS_SHIFT | value;

	drive(lines, inputs, levels);
	move(lines, CS | strobe, 0);
	if (strobe == RD)
		value = sample(lines) & DATA;
	move(lines, CS | strobe, AT_REST);
	return value;
}

static void access_register(int lines, const char *step)
{
	char *end;
	unsigned int reg = strtoul(step, &end, 16);

	if (end == step || (*end && *end != '='))
		errx(2, "'%s' is not RR, RR=VV or irq", step);
	if ((reg & 7) >= FIRST_GROUPED)
		cycle(lines, WR, GROUP_REGISTER, reg >> 4);
	if (*end)
		cycle(lines, WR, reg, strtoul(end + 1, NULL, 16) & DATA);
	else
		printf("%02X\n", cycle(lines, RD, reg, 0));
}

int main(int argc, char **argv)
{
	int lines;

	if (argc < 3)
		errx(2, "usage: board-poke GPIOCHIP_DEVICE STEP...");
	lines = request_lines(argv[1]);
	for (int i = 2; i < argc; i++) {
		if (!strcmp(argv[i], "irq"))
			puts(sample(lines) & IRQ ? "high" : "low");
		else
			access_register(lines, argv[i]);
	}
	return 0;
}
