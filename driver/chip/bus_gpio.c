// SPDX-License-Identifier: GPL-2.0-only
/* Works each pin of the chip's bus from a GPIO line. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>

#include "chip/bus.h"

#define ADDRESS_LINES		3

#define ADDRESS_SETUP_NS	20
#define WRITE_PULSE_NS		100	/* also covers the data's set-up time */
#define READ_ACCESS_NS		150	/* after one period of CLK */

/* /CS lies between the strobes, so that one call moves it with either. */
enum { STROBE_RD, STROBE_CS, STROBE_WR, STROBES };

enum data_direction { DATA_IN, DATA_OUT, DATA_MIXED };

struct gpio_bus {
	struct ym3802_bus bus;
	struct gpio_desc *lines[ADDRESS_LINES + YM3802_BUS_DATA_LINES];
	struct gpio_desc *strobes[STROBES];
	u8 address;
	enum data_direction direction;
};

/*
 * Writes to a controller's registers may be posted, and then arrive in a burst
 * whatever pause lay between them. A read cannot overtake them. A controller
 * that sleeps sits behind a bus whose transfers have ended when a call returns.
 */
void ym3802_gpio_await_arrival(struct gpio_desc *line)
{
	if (!gpiod_cansleep(line))
		gpiod_get_value(line);
}

static void set_lines(struct gpio_desc **lines, unsigned int count, unsigned long levels)
{
	gpiod_set_array_value_cansleep(count, lines, NULL, &levels);
}

/* Leaves the lines for @ns as they were last set. */
static void hold(const struct gpio_bus *gpio, unsigned int ns)
{
	ym3802_gpio_await_arrival(gpio->strobes[STROBE_CS]);
	ndelay(ns);
}

static void begin_cycle(const struct gpio_bus *gpio, struct gpio_desc **strobes, unsigned int ns)
{
	hold(gpio, ADDRESS_SETUP_NS);
	set_lines(strobes, 2, 0x3);
	hold(gpio, ns);
}

static void end_cycle(const struct gpio_bus *gpio, struct gpio_desc **strobes)
{
	set_lines(strobes, 2, 0);
	hold(gpio, YM3802_BUS_GAP_TCLK * gpio->bus.tclk_ns);
}

/* Turning the lines is the dearest step, so they stay as the last cycle left them. */
static int turn_data_lines(struct gpio_bus *gpio, enum data_direction direction)
{
	struct gpio_desc **data = &gpio->lines[ADDRESS_LINES];
	int i, err = 0;

	if (direction == gpio->direction)
		return 0;
	for (i = 0; i < YM3802_BUS_DATA_LINES && !err; i++)
		err = direction == DATA_OUT ? gpiod_direction_output(data[i], 0) :
					      gpiod_direction_input(data[i]);
	gpio->direction = err ? DATA_MIXED : direction;
	return err;
}

static u8 gpio_read(struct ym3802_bus *bus, u8 address)
{
	struct gpio_bus *gpio = container_of(bus, struct gpio_bus, bus);
	unsigned long value = 0;
	int err;

	if (turn_data_lines(gpio, DATA_IN))
		return 0xff;
	if (address != gpio->address)
		set_lines(gpio->lines, ADDRESS_LINES, address);
	gpio->address = address;

	begin_cycle(gpio, &gpio->strobes[STROBE_RD], bus->tclk_ns + READ_ACCESS_NS);
	err = gpiod_get_array_value_cansleep(YM3802_BUS_DATA_LINES, &gpio->lines[ADDRESS_LINES],
					     NULL, &value);
	end_cycle(gpio, &gpio->strobes[STROBE_RD]);
	return err ? 0xff : value;
}

static void gpio_write(struct ym3802_bus *bus, u8 address, u8 value)
{
	struct gpio_bus *gpio = container_of(bus, struct gpio_bus, bus);

	if (turn_data_lines(gpio, DATA_OUT))
		return;
	set_lines(gpio->lines, ARRAY_SIZE(gpio->lines), value << ADDRESS_LINES | address);
	gpio->address = address;

	begin_cycle(gpio, &gpio->strobes[STROBE_CS], WRITE_PULSE_NS);
	end_cycle(gpio, &gpio->strobes[STROBE_CS]);
}

static int get_lines(struct device *dev, const char *name, struct gpio_desc **lines, int count,
		     enum gpiod_flags flags)
{
	int i, found = max(gpiod_count(dev, name), 0);

	if (found != count)
		return dev_err_probe(dev, -EINVAL, "%s-gpios must list %d line%s, not %d\n",
				     name, count, count == 1 ? "" : "s", found);
	for (i = 0; i < count; i++) {
		lines[i] = devm_gpiod_get_index(dev, name, i, flags);
		if (IS_ERR(lines[i]))
			return dev_err_probe(dev, PTR_ERR(lines[i]),
					     "cannot get line %d of %s-gpios\n", i, name);
	}
	return 0;
}

struct ym3802_bus *ym3802_gpio_bus_get(struct device *dev)
{
	static const char *const strobe_names[STROBES] = { "rd", "cs", "wr" };
	struct gpio_bus *gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	int i, err;

	if (!gpio)
		return ERR_PTR(-ENOMEM);
	err = get_lines(dev, "data", &gpio->lines[ADDRESS_LINES], YM3802_BUS_DATA_LINES, GPIOD_IN);
	for (i = 0; i < STROBES && !err; i++)
		err = get_lines(dev, strobe_names[i], &gpio->strobes[i], 1, GPIOD_OUT_LOW);
	if (!err)
		err = get_lines(dev, "addr", gpio->lines, ADDRESS_LINES, GPIOD_OUT_LOW);
	if (err)
		return ERR_PTR(err);

	gpio->bus.read = gpio_read;
	gpio->bus.write = gpio_write;
	return &gpio->bus;
}
