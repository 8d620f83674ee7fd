// SPDX-License-Identifier: GPL-2.0-only
/* The bus pins: where a cycle begins and ends, and every rule about its timing. */

#include "blocks.h"

#define ADDRESS_SETUP_NS	20
#define ADDRESS_HOLD_NS		20
#define DATA_SETUP_NS		50
#define DATA_HOLD_NS		20
#define WRITE_PULSE_NS		100
#define READ_ACCESS_NS		150	/* after a clock edge, which may be a whole TCLK away */
#define GAP_TCLK		2
#define RECOVERY_TCLK		16
#define TIMER_RECOVERY_TCLKM	8

enum recovery_class {
	RECOVERY_NONE = -1,
	RECOVERY_DISTRIBUTOR,
	RECOVERY_CLICK,
	RECOVERY_SEQUENCER,
	RECOVERY_TIMERS,
};

void mcs_bus_init(struct mcs_chip *chip)
{
	chip->bus.levels = MCS_PINS_AT_REST;
	chip->bus.read_ns = mcs_clock_span(&chip->clk, 1) + READ_ACCESS_NS;
	chip->bus.gap_ns = mcs_clock_span(&chip->clk, GAP_TCLK);
}

static bool reading(u16 levels)
{
	return !(levels & (MCS_PIN_CS | MCS_PIN_RD));
}

static bool writing(u16 levels)
{
	return !(levels & (MCS_PIN_CS | MCS_PIN_WR));
}

static bool contended(u16 levels, u8 driven)
{
	return reading(levels) && (driven || writing(levels));
}

static void require(struct mcs_chip *chip, bool met, enum mcs_violation kind)
{
	if (!met)
		mcs_violate(chip, kind, chip->bus.reg, chip->bus.levels & MCS_PINS_DATA);
}

static enum recovery_class recovery_class(u8 reg)
{
	switch (reg >> 4) {
	case MCS_DMR >> 4:
		return RECOVERY_DISTRIBUTOR;
	case MCS_SRR >> 4:
		return RECOVERY_SEQUENCER;
	case MCS_GTRL >> 4:
		return RECOVERY_TIMERS;
	default:
		return reg == MCS_CDR ? RECOVERY_CLICK : RECOVERY_NONE;
	}
}

/* The high half of a value may follow its low half without a pause. */
static bool completes_pair(u8 first, u8 second)
{
	return second == first + 1 && (first == MCS_SPRL || first == MCS_GTRL || first == MCS_MTRL);
}

static void begin_access(struct mcs_chip *chip, u64 now)
{
	struct mcs_bus *bus = &chip->bus;
	enum recovery_class class;

	bus->reg = mcs_register_at(chip, (bus->levels & MCS_PINS_ADDRESS) >> MCS_ADDRESS_SHIFT);
	bus->strobe_start = now;
	bus->address_free = MCS_NEVER;
	require(chip, now >= bus->address_settled, MCS_ADDRESS_SETUP);
	require(chip, now >= bus->next_access, MCS_ACCESS_GAP);

	class = recovery_class(bus->reg);
	if (class != RECOVERY_NONE && !completes_pair(bus->recovery[class].last_register, bus->reg))
		require(chip, now >= bus->recovery[class].ready, MCS_RECOVERY_TIME);
}

static void end_access(struct mcs_chip *chip, u64 now)
{
	struct mcs_bus *bus = &chip->bus;
	enum recovery_class class = recovery_class(bus->reg);

	bus->address_free = now + ADDRESS_HOLD_NS;
	bus->next_access = now + bus->gap_ns;
	if (class == RECOVERY_NONE)
		return;
	bus->recovery[class].last_register = bus->reg;
	bus->recovery[class].ready = now + mcs_clock_span(&chip->clk, RECOVERY_TCLK);
	if (class == RECOVERY_TIMERS)
		bus->recovery[class].ready += mcs_clock_span(&chip->clkm, TIMER_RECOVERY_TCLKM);
}

static void end_write(struct mcs_chip *chip, u64 now)
{
	struct mcs_bus *bus = &chip->bus;

	require(chip, now - bus->strobe_start >= WRITE_PULSE_NS, MCS_WRITE_PULSE);
	require(chip, bus->driven == MCS_PINS_DATA && now >= bus->data_settled, MCS_DATA_SETUP);
	bus->data_free = now + DATA_HOLD_NS;
	end_access(chip, now);
}

static void end_read(struct mcs_chip *chip, u64 now)
{
	require(chip, now - chip->bus.strobe_start >= chip->bus.read_ns, MCS_READ_PULSE);
	end_access(chip, now);
}

/*
 * The host has set the pins to @levels, and drives the data lines in @driven.
 * Pins that move together count against both the setup and the hold times.
 */
enum mcs_cycle mcs_bus_drive(struct mcs_chip *chip, u64 now, u16 levels, u8 driven)
{
	struct mcs_bus *bus = &chip->bus;
	enum mcs_cycle cycle = MCS_CYCLE_NONE;
	u16 before = bus->levels;
	u16 changed = before ^ levels;

	if (reading(before) && !reading(levels))
		end_read(chip, now);
	if (writing(before) && !writing(levels)) {
		end_write(chip, now);
		cycle = MCS_CYCLE_WRITE;
	}
	if (changed & MCS_PINS_ADDRESS) {
		require(chip, now >= bus->address_free, MCS_ADDRESS_HOLD);
		bus->address_settled = now + ADDRESS_SETUP_NS;
	}
	if ((changed & MCS_PINS_DATA) || driven != bus->driven) {
		require(chip, now >= bus->data_free, MCS_DATA_HOLD);
		bus->data_settled = now + DATA_SETUP_NS;
	}

	bus->levels = levels;
	if (writing(levels) && !writing(before))
		begin_access(chip, now);
	if (reading(levels) && !reading(before)) {
		begin_access(chip, now);
		cycle = MCS_CYCLE_READ;
	}
	if (contended(levels, driven))
		require(chip, contended(before, bus->driven), MCS_BUS_CONTENTION);
	bus->driven = driven;

	if (changed & MCS_PIN_IC) {
		mcs_run(chip, now);
		chip->ic_low = !(levels & MCS_PIN_IC);
		mcs_update_reset(chip);
	}
	return cycle;
}

/* The host looks at the data lines. Returns whether the chip is driving them. */
bool mcs_bus_sample(struct mcs_chip *chip, u64 now)
{
	if (!reading(chip->bus.levels))
		return false;
	require(chip, now - chip->bus.strobe_start >= chip->bus.read_ns, MCS_READ_PULSE);
	return true;
}
