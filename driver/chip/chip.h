/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bottom layer: the way to the chip's registers over either bus, and the
 * tests by which probe finds a chip and learns what it can do. It knows nothing
 * of songs or programs.
 */
#ifndef YM3802_CHIP_H
#define YM3802_CHIP_H

#include <linux/bitmap.h>
#include <linux/platform_device.h>

#include "chip/regs.h"
#include "ym3802.h"

struct ym3802_access {
	struct ym3802_bus *bus;
	struct gpio_desc *reset;
	u8 shadow[YM_REGISTERS];
	DECLARE_BITMAP(known, YM_REGISTERS);
	ktime_t clocking_ready;
	ktime_t timers_ready;
	u32 cycle_ns;			/* what a write after a read takes on this board */
};

/* A board that module parameters describe */
struct ym3802_legacy_board {
	int slot;
	u32 clk_hz;
	u32 clkm_hz;
	u32 clkf_hz;
	struct resource range;
};

static inline u8 ym3802_clkm_bit(const struct ym3802 *chip)
{
	return chip->fast_clkm ? YM_CLKM_IS_1_MHZ : 0;
}

/* board.c; no lock */
int ym3802_board_get(struct ym3802 *chip, struct platform_device *pdev);

/* access.c */
u8 ym3802_read(struct ym3802 *chip, u8 reg);
void ym3802_write(struct ym3802 *chip, u8 reg, u8 value);
void ym3802_set(struct ym3802 *chip, u8 reg, u8 value);
void ym3802_strobe(struct ym3802 *chip, u8 reg, u8 strobes);
void ym3802_clear_counter_interrupt(struct ym3802 *chip, u8 irq);
void ym3802_distribute(struct ym3802 *chip, u8 targets, u8 status);
void ym3802_load_timer(struct ym3802 *chip, u8 timer, u16 units, bool restart);
void ym3802_reset(struct ym3802 *chip);

/* wiring.c */
enum ym3802_wiring_fault ym3802_wiring_test(struct ym3802 *chip, u32 *lines);
bool ym3802_wiring_is_good(struct ym3802 *chip);
void ym3802_wiring_report(struct ym3802 *chip, enum ym3802_wiring_fault fault, u32 lines);

/* detect.c */
void ym3802_detect(struct ym3802 *chip);

#endif
