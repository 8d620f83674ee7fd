// SPDX-License-Identifier: GPL-2.0-only
/* The rates and formats that the settings ask of the two serial lines. */

#include <linux/math64.h>

#include "chip/chip.h"
#include "core/core.h"
#include "output/output.h"

#define CLKF_RATES	9
#define CLKF_DIVIDER	32

/* The settings of each direction follow each other in this order. */
enum { BAUD, FSK_BAUD, DATA_BITS, PARITY, STOP_BITS, LINE_SETTINGS };

/* CLKM is within 1 % of its nominal rate, which names these rates. */
static u32 clkm_baud(const struct ym3802 *chip, u32 divider)
{
	return (chip->fast_clkm ? 32 : 16) * MIDI_BAUD / divider;
}

static u32 clkf_baud(const struct ym3802 *chip, int step)
{
	return DIV_ROUND_CLOSEST(chip->info.clkf_hz, CLKF_DIVIDER << step);
}

void ym3802_list_bauds(struct ym3802 *chip)
{
	struct ym3802_info *info = &chip->info;
	int step, count = 0;

	info->bauds[count++] = clkm_baud(chip, 16);
	info->bauds[count++] = clkm_baud(chip, 32);
	for (step = 0; step < CLKF_RATES && info->clkf_hz; step++) {
		if (!ym3802_baud_is_listed(info->bauds, clkf_baud(chip, step)))
			info->bauds[count++] = clkf_baud(chip, step);
		if (ym3802_can(chip, YM3802_CAP_TAPE))
			info->fsk_bauds[step] = clkf_baud(chip, step);
	}
}

bool ym3802_baud_is_listed(const u32 *list, u32 baud)
{
	while (*list && *list != baud)
		list++;
	return *list;
}

static u8 rate_code(const struct ym3802 *chip, u32 baud, bool fsk)
{
	int step = 0;

	if (!fsk && baud == clkm_baud(chip, 16))
		return YM_RATE_CLKM_16;
	if (!fsk && baud == clkm_baud(chip, 32))
		return YM_RATE_CLKM_32;
	while (step < CLKF_RATES - 1 && clkf_baud(chip, step) != baud)
		step++;
	return (step ? YM_RATE_CLKF_64 + step - 1 : YM_RATE_CLKF_32) | (fsk ? YM_RATE_FSK : 0);
}

static struct ym3802_line describe(const struct ym3802 *chip, const u32 *settings)
{
	u32 baud = settings[FSK_BAUD] ?: settings[BAUD];
	u32 parity = settings[PARITY];
	u32 bits = 1 + settings[DATA_BITS] + 1;
	struct ym3802_line line = { .rate = rate_code(chip, baud, settings[FSK_BAUD]) };

	if (settings[DATA_BITS] == 7)
		line.format |= YM_FORMAT_7_BITS;
	if (parity) {
		line.format |= YM_FORMAT_PARITY;
		bits++;
	}
	if (parity == YM3802_PARITY_ODD || parity == YM3802_PARITY_ODD_4)
		line.format |= YM_FORMAT_ODD;
	if (parity >= YM3802_PARITY_EVEN_4 && settings[DATA_BITS] == 8) {
		line.format |= YM_FORMAT_PARITY_4;
		bits += 3;
	}
	if (settings[STOP_BITS]) {
		line.format |= YM_FORMAT_2_STOPS;
		bits++;
	}
	if (settings[STOP_BITS] == YM3802_STOP_BITS_LOW_HIGH)
		line.format |= YM_FORMAT_LOW_HIGH;

	line.is_midi = baud == MIDI_BAUD && !settings[FSK_BAUD] && !line.format;
	line.bit_ns = DIV_ROUND_UP((u32)NSEC_PER_SEC, baud);
	line.frame_ns = bits * line.bit_ns;
	return line;
}

static struct ym3802_line wanted_line(const struct ym3802 *chip, enum ym3802_setting_id first,
				      enum ym3802_tape_direction direction)
{
	const u32 tape[LINE_SETTINGS] = { [FSK_BAUD] = chip->core->tape.baud, [DATA_BITS] = 8 };

	return describe(chip, ym3802_tape_has(chip, direction) ? tape : &chip->settings[first]);
}

struct ym3802_line ym3802_wanted_input(const struct ym3802 *chip)
{
	return wanted_line(chip, YM3802_IN_BAUD, YM3802_TAPE_LOAD);
}

struct ym3802_line ym3802_wanted_output(const struct ym3802 *chip)
{
	struct ym3802_line line = wanted_line(chip, YM3802_OUT_BAUD, YM3802_TAPE_SAVE);

	if (chip->settings[YM3802_THRU])
		line.rate |= YM_RATE_THRU;
	return line;
}
