// SPDX-License-Identifier: GPL-2.0-only
/* A gpiochip whose lines are the chip's bus pins. Lines that nobody drives are pulled up. */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/device.h>

#include "sim.h"

void sim_expander_wait(const struct sim_board *board)
{
	unsigned int us = board->config->expander_us;

	might_sleep();
	if (us)
		usleep_range(us, us);
}

static struct sim_board *begin_call(struct gpio_chip *chip) __acquires(&board->lock)
{
	struct sim_board *board = container_of(chip, struct sim_board, gpio.chip);

	sim_expander_wait(board);
	sim_lock(board);
	board->stats[SIM_GPIO_CALLS]++;
	board->in_gpio_call = true;
	return board;
}

static void read_cycle(struct sim_board *board, u16 pins)
{
	u8 address = FIELD_GET(MCS_PINS_ADDRESS, pins);
	int stuck = sim_knob(board, SIM_BUS_STUCK);

	board->stats[SIM_BUS_READS]++;
	if (stuck >= 0) {
		board->gpio.answer = stuck;
		board->host_misled = true;
	} else {
		board->gpio.answer = sim_wires_carry(board,
						     mcs_read(&board->chip, board->now, address));
	}
}

static void write_cycle(struct sim_board *board, u16 pins)
{
	u8 address = FIELD_GET(MCS_PINS_ADDRESS, pins);
	u8 value = FIELD_GET(MCS_PINS_DATA, pins);

	board->stats[SIM_BUS_WRITES]++;
	if (sim_knob(board, SIM_BUS_STUCK) >= 0) {
		board->host_misled = true;
		return;
	}
	if (address == MCS_RGR && (value & MCS_RGR_IC))
		board->host_misled = false;
	mcs_write(&board->chip, board->now, address, sim_wires_carry(board, value));
}

/* Most moves of a pin do not concern the chip's inside, which is then left behind. */
static void drive_pins(struct sim_board *board)
{
	struct sim_gpio *gpio = &board->gpio;
	u16 before = board->chip.bus.levels;
	u16 pins = (gpio->latch | ~gpio->driven) & MCS_PINS_AT_REST;
	bool reset_moves = (before ^ pins) & MCS_PIN_IC;
	enum mcs_cycle cycle;

	if (reset_moves) {
		sim_catch_up(board);
		if (!(pins & MCS_PIN_IC))
			board->host_misled = false;
	}
	cycle = mcs_bus_drive(&board->chip, sim_model_time(board, board->entered), pins,
			      gpio->driven & MCS_PINS_DATA);
	if (cycle == MCS_CYCLE_NONE && !reset_moves)
		return;

	sim_catch_up(board);
	if (cycle == MCS_CYCLE_READ)
		read_cycle(board, pins);
	else if (cycle == MCS_CYCLE_WRITE)
		write_cycle(board, before);
	sim_settle(board);
}

static void set_latch(struct sim_gpio *gpio, u16 mask, u16 bits)
{
	gpio->latch = (gpio->latch & ~mask) | (bits & mask);
}

static void set_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	struct sim_board *board = begin_call(chip);

	set_latch(&board->gpio, *mask, *bits);
	drive_pins(board);
	sim_unlock(board);
}

static void set(struct gpio_chip *chip, unsigned int line, int value)
{
	unsigned long mask = BIT(line), bits = value ? mask : 0;

	set_multiple(chip, &mask, &bits);
}

static int get_multiple(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	struct sim_board *board = begin_call(chip);
	unsigned long levels = board->chip.bus.levels;

	if ((*mask & MCS_PINS_DATA) &&
	    mcs_bus_sample(&board->chip, sim_model_time(board, board->entered)))
		levels = (levels & ~MCS_PINS_DATA) | board->gpio.answer;
	if (!sim_irq_line_low(board))
		levels |= BIT(SIM_LINE_IRQ);
	sim_unlock(board);

	*bits = (*bits & ~*mask) | (levels & *mask);
	return 0;
}

static int get(struct gpio_chip *chip, unsigned int line)
{
	unsigned long mask = BIT(line), bits = 0;

	get_multiple(chip, &mask, &bits);
	return !!bits;
}

static void set_direction(struct gpio_chip *chip, unsigned int line, bool output, bool value)
{
	struct sim_board *board = begin_call(chip);
	struct sim_gpio *gpio = &board->gpio;

	if (output != !!(gpio->driven & BIT(line))) {
		gpio->driven ^= BIT(line);
		board->stats[SIM_DIRECTION_CHANGES]++;
	}
	set_latch(gpio, BIT(line), value << line);
	drive_pins(board);
	sim_unlock(board);
}

static int direction_input(struct gpio_chip *chip, unsigned int line)
{
	set_direction(chip, line, false, true);
	return 0;
}

static int direction_output(struct gpio_chip *chip, unsigned int line, int value)
{
	if (line == SIM_LINE_IRQ)
		return -EINVAL;
	set_direction(chip, line, true, value);
	return 0;
}

static int get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct sim_gpio *gpio = container_of(chip, struct sim_gpio, chip);

	return READ_ONCE(gpio->driven) & BIT(line) ? GPIO_LINE_DIRECTION_OUT :
						     GPIO_LINE_DIRECTION_IN;
}

int sim_gpio_add(struct sim_board *board)
{
	struct gpio_chip *chip = &board->gpio.chip;

	chip->label = devm_kasprintf(board->dev, GFP_KERNEL, SIM_NAME ".%u", board->number);
	if (!chip->label)
		return -ENOMEM;
	/*
	 * Each requested line pins the module of the parent's driver. A board that
	 * made its own host device removes that first, and so can be unloaded.
	 */
	if (dev_fwnode(board->dev))
		chip->parent = board->dev;
	chip->base = -1;
	chip->ngpio = SIM_LINES;
	chip->can_sleep = true;
	chip->get = get;
	chip->set = set;
	chip->get_multiple = get_multiple;
	chip->set_multiple = set_multiple;
	chip->get_direction = get_direction;
	chip->direction_input = direction_input;
	chip->direction_output = direction_output;
	return devm_gpiochip_add_data(board->dev, chip, board);
}
