// SPDX-License-Identifier: GPL-2.0-only
/* P0 to P7 as a gpiochip. */

#include <linux/gpio/driver.h>

#include "ym3802.h"

/* Levels come first, so that a pin that turns into an output shows no glitch. */
void ym3802_pins_configure(struct ym3802 *chip)
{
	ym3802_set(chip, YM_PORT_OUT, chip->pin_levels);
	ym3802_set(chip, YM_PORT_DIRECTION, chip->pins_driven);
}

#if IS_ENABLED(CONFIG_GPIOLIB)

static void change(struct gpio_chip *gpio, u8 set_mask, u8 levels, u8 turn_mask, u8 driven)
{
	struct ym3802 *chip = gpiochip_get_data(gpio);

	ym3802_lock(chip);
	chip->pin_levels = (chip->pin_levels & ~set_mask) | (levels & set_mask);
	WRITE_ONCE(chip->pins_driven, (chip->pins_driven & ~turn_mask) | (driven & turn_mask));
	chip->reconfigure = true;
	ym3802_unlock(chip);
}

static int get_direction(struct gpio_chip *gpio, unsigned int line)
{
	const struct ym3802 *chip = gpiochip_get_data(gpio);

	return READ_ONCE(chip->pins_driven) & BIT(line) ? GPIO_LINE_DIRECTION_OUT :
							  GPIO_LINE_DIRECTION_IN;
}

static int direction_input(struct gpio_chip *gpio, unsigned int line)
{
	change(gpio, 0, 0, BIT(line), 0);
	return 0;
}

static int direction_output(struct gpio_chip *gpio, unsigned int line, int value)
{
	change(gpio, BIT(line), value ? U8_MAX : 0, BIT(line), U8_MAX);
	return 0;
}

static int get_multiple(struct gpio_chip *gpio, unsigned long *mask, unsigned long *bits)
{
	struct ym3802 *chip = gpiochip_get_data(gpio);
	int err = -EIO;

	ym3802_lock(chip);
	if (chip->state == YM3802_ONLINE) {
		*bits = (*bits & ~*mask) | (ym3802_read(chip, YM_PORT_IN) & *mask);
		err = 0;
	}
	ym3802_unlock(chip);
	return err;
}

static int get(struct gpio_chip *gpio, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;

	return get_multiple(gpio, &mask, &bits) ?: !!bits;
}

static void set_multiple(struct gpio_chip *gpio, unsigned long *mask, unsigned long *bits)
{
	change(gpio, *mask, *bits, 0, 0);
}

static void set(struct gpio_chip *gpio, unsigned int line, int value)
{
	change(gpio, BIT(line), value ? U8_MAX : 0, 0, 0);
}

int ym3802_pins_create(struct ym3802 *chip)
{
	struct gpio_chip *gpio = devm_kzalloc(chip->dev, sizeof(*gpio), GFP_KERNEL);

	if (!gpio)
		return -ENOMEM;
	*gpio = (struct gpio_chip) {
		.label = dev_name(chip->dev),
		.parent = chip->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = YM_PORT_LINES,
		.can_sleep = true,
		.get_direction = get_direction,
		.direction_input = direction_input,
		.direction_output = direction_output,
		.get = get,
		.get_multiple = get_multiple,
		.set = set,
		.set_multiple = set_multiple,
	};
	return devm_gpiochip_add_data(chip->dev, gpio, chip);
}

#else

int ym3802_pins_create(struct ym3802 *chip)
{
	return 0;
}

#endif
