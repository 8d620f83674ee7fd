// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tests the bus, and names the line at fault. Swapped lines cancel out in an
 * echo, so the test also asks for values that only the chip can make.
 */

#include <linux/delay.h>

#include "chip/bus.h"
#include "chip/chip.h"

#define GROUP_LINES	4
#define OFFSET_STEP	0x20
#define TRIAL_BYTES	3
#define TX_AT_REST	(YM_TX_EMPTY | YM_TX_READY)
/* Harmless at address 4 of groups 1, 2, 4 and 8, and an offset in group 0 */
#define GROUP_PROBE	0x83

/* Stands in for the bus during a diagnosis: crosses two lines, and notes what is read. */
struct trial_bus {
	struct ym3802_bus bus;
	struct ym3802_bus *real;
	u8 crossed;
	u8 seen_high;
	u8 seen_low;
	u8 last_written;
	bool answered;			/* lines that nothing drives may keep their last levels */
};

static u8 cross(const struct trial_bus *trial, u8 value)
{
	return hweight8(value & trial->crossed) == 1 ? value ^ trial->crossed : value;
}

static u8 trial_read(struct ym3802_bus *bus, u8 address)
{
	struct trial_bus *trial = container_of(bus, struct trial_bus, bus);
	u8 value = trial->real->read(trial->real, address);

	trial->seen_high |= value;
	trial->seen_low |= ~value;
	trial->answered |= value != trial->last_written;
	return cross(trial, value);
}

static void trial_write(struct ym3802_bus *bus, u8 address, u8 value)
{
	struct trial_bus *trial = container_of(bus, struct trial_bus, bus);

	trial->last_written = cross(trial, value);
	trial->real->write(trial->real, address, trial->last_written);
}

/* Nothing reads back on D0 to D3. But with one stuck low, its group is taken for group 0. */
static u8 find_low_group_lines(struct ym3802 *chip)
{
	u8 stuck = 0;
	int line;

	for (line = 0; line < GROUP_LINES; line++) {
		ym3802_write(chip, YM_VECTOR_OFFSET, 0);
		ym3802_write(chip, BIT(line) << 4 | YM_VECTOR_OFFSET, GROUP_PROBE);
		if (ym3802_read(chip, YM_VECTOR) & GROUP_PROBE & YM_OFFSET_BITS)
			stuck |= BIT(line);
	}
	return stuck;
}

static bool registers_answer(struct ym3802 *chip)
{
	bool echoes = true, ignores = true;
	unsigned int offset;
	u8 status;

	ym3802_reset(chip);
	for (offset = 0; offset <= YM_OFFSET_BITS; offset += OFFSET_STEP) {
		u8 vector;

		ym3802_write(chip, YM_VECTOR_OFFSET, offset);
		vector = ym3802_read(chip, YM_VECTOR);
		echoes &= vector == (offset | YM_VECTOR_NONE);
		ignores &= vector == YM_VECTOR_NONE;
	}
	/* A clone that ignores a reset of its FIFO may still be sending. */
	status = ym3802_read(chip, YM_TX_STATUS);
	if (status == YM_TX_READY || !status) {
		fsleep((YM_TX_DEPTH + 1) * MIDI_FRAME_US);
		status = ym3802_read(chip, YM_TX_STATUS);
	}
	return (echoes || ignores) && (status & TX_AT_REST) == TX_AT_REST &&
	       !find_low_group_lines(chip);
}

/* Each data line has to be in its place for this. */
static bool timer_answers(struct ym3802 *chip)
{
	return ym3802_timer_expires(chip, YM_GENERAL_TIMER, YM_IRQ_TIMER) &&
	       (ym3802_lacks(chip, YM3802_LACKS_VECTOR) || ym3802_vector_names_timer(chip));
}

/* The test of last resort, since it puts bytes on the wire */
static bool transmitter_answers(struct ym3802 *chip)
{
	int count;

	ym3802_reset(chip);
	ym3802_write(chip, YM_TX_RATE, ym3802_midi_rate(chip));
	for (count = 0; count < TRIAL_BYTES; count++)
		ym3802_write(chip, YM_TX_DATA, YM3802_TRIAL_BYTE);
	if (ym3802_read(chip, YM_TX_STATUS) & YM_TX_EMPTY)
		return false;
	ym3802_write(chip, YM_TX_CONTROL, YM_TX_ENABLE);
	fsleep((TRIAL_BYTES + 1) * MIDI_FRAME_US);
	return ym3802_read(chip, YM_TX_STATUS) & YM_TX_EMPTY;
}

/* Resets the chip, and leaves it in need of setting up. */
bool ym3802_wiring_is_good(struct ym3802 *chip)
{
	if (!registers_answer(chip))
		return false;
	return ym3802_lacks(chip, YM3802_LACKS_TIMER) ? transmitter_answers(chip) :
							timer_answers(chip);
}

static u8 find_swap(struct ym3802 *chip, struct trial_bus *trial)
{
	int first, second;

	for (first = 0; first < YM3802_BUS_DATA_LINES; first++) {
		for (second = 0; second < first; second++) {
			trial->crossed = BIT(first) | BIT(second);
			if (registers_answer(chip) && timer_answers(chip))
				return trial->crossed;
		}
	}
	trial->crossed = 0;
	return 0;
}

static enum ym3802_wiring_fault diagnose(struct ym3802 *chip, struct trial_bus *trial, u32 *lines)
{
	bool registers = registers_answer(chip);
	u8 never_high, never_low;

	if (registers && timer_answers(chip))
		return YM3802_WIRING_GOOD;
	never_high = ~trial->seen_high;
	never_low = ~trial->seen_low;
	if (never_high == U8_MAX || never_low == U8_MAX || !trial->answered)
		return YM3802_WIRING_NO_CHIP;

	*lines = find_swap(chip, trial);
	if (*lines)
		return YM3802_WIRING_SWAPPED;
	/* The vector has bit 4 set while no interrupt is enabled, but the status has not. */
	ym3802_reset(chip);
	*lines = never_low & ym3802_read(chip, YM_IRQ_STATUS);
	if (*lines)
		return YM3802_WIRING_STUCK_HIGH;
	/* A clone that ignores the vector's offset never shows D5 high. */
	*lines = registers ? 0 : never_high & ~GENMASK(GROUP_LINES - 1, 0);
	if (!*lines)
		*lines = find_low_group_lines(chip);
	if (*lines)
		return YM3802_WIRING_STUCK_LOW;
	if (!registers)
		return YM3802_WIRING_UNEXPLAINED;
	return transmitter_answers(chip) ? YM3802_WIRING_GOOD : YM3802_WIRING_NO_TIMER;
}

/* Leaves the chip reset. */
enum ym3802_wiring_fault ym3802_wiring_test(struct ym3802 *chip, u32 *lines)
{
	struct trial_bus trial = {
		.bus = { trial_read, trial_write, chip->access->bus->tclk_ns },
		.real = chip->access->bus,
	};
	enum ym3802_wiring_fault fault;

	*lines = 0;
	chip->access->bus = &trial.bus;
	fault = diagnose(chip, &trial, lines);
	ym3802_reset(chip);
	chip->access->bus = trial.real;
	return fault;
}

void ym3802_wiring_report(struct ym3802 *chip, enum ym3802_wiring_fault fault, u32 lines)
{
	struct device *dev = chip->dev;

	switch (fault) {
	case YM3802_WIRING_GOOD:
		break;
	case YM3802_WIRING_NO_CHIP:
		dev_err(dev, "no chip on the bus: reads give %02X; check the address, power, /CS and /RD\n",
			ym3802_read(chip, YM_VECTOR));
		break;
	case YM3802_WIRING_STUCK_LOW:
	case YM3802_WIRING_STUCK_HIGH:
		dev_err(dev, "data line D%d seems stuck %s; check its wire\n",
			ffs(lines) - 1, fault == YM3802_WIRING_STUCK_LOW ? "low" : "high");
		break;
	case YM3802_WIRING_SWAPPED:
		dev_err(dev, "data lines D%d and D%d seem swapped; check their wires and the order of data-gpios\n",
			ffs(lines) - 1, fls(lines) - 1);
		break;
	case YM3802_WIRING_NO_TIMER:
		dev_err(dev, "the chip answers, but its timer does not run, nor its transmitter; check CLK and CLKM\n");
		break;
	case YM3802_WIRING_UNEXPLAINED:
		dev_err(dev, "the chip gives wrong answers; check A0 to A2, /WR, /IC and CLK\n");
		break;
	}
}
