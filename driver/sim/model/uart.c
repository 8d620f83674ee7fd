// SPDX-License-Identifier: GPL-2.0-only
/* Serial frames: their layout, and how they are shifted out and sampled. */

#include "regs.h"
#include "uart.h"

struct mcs_format mcs_format_of(u8 rate, u8 mode)
{
	struct mcs_format format = {
		.from_clkf = rate & MCS_RATE_CLKF,
		.mode = mode,
		.data_bits = mode & MCS_MODE_7_BITS ? 7 : 8,
	};

	if (!format.from_clkf)
		format.divider = rate & MCS_RATE_SLOW ? 32 : 16;
	else
		format.divider = rate & MCS_RATE_SLOW ? 64 << (rate & MCS_RATE_SHIFT) : 32;

	if (mode & MCS_MODE_PARITY)
		format.parity_bits = (mode & MCS_MODE_PARITY_4) && format.data_bits == 8 ? 4 : 1;
	format.length = 1 + format.data_bits + format.parity_bits +
			(mode & MCS_MODE_2_STOPS ? 2 : 1);
	return format;
}

/* An assumption: with four parity bits, bit n covers data bits n and n + 4. */
static u8 parity_of(const struct mcs_format *format, u8 data)
{
	u8 parity = data ^ (data >> 4);

	if (format->parity_bits == 1) {
		parity ^= parity >> 2;
		parity ^= parity >> 1;
	}
	if (format->mode & MCS_MODE_ODD)
		parity = ~parity;
	return parity & (BIT(format->parity_bits) - 1);
}

static u32 stop_bits(const struct mcs_format *format)
{
	if (!(format->mode & MCS_MODE_2_STOPS))
		return 0x1;
	return format->mode & MCS_MODE_STOP_LOW ? 0x2 : 0x3;
}

u32 mcs_frame_encode(const struct mcs_format *format, u8 data)
{
	u32 bits = stop_bits(format);

	data &= BIT(format->data_bits) - 1;
	bits = bits << format->parity_bits | parity_of(format, data);
	bits = bits << format->data_bits | data;
	return bits << 1;
}

struct mcs_character mcs_frame_decode(const struct mcs_format *format, u32 bits)
{
	struct mcs_character character;

	bits >>= 1;
	character.data = bits & (BIT(format->data_bits) - 1);
	bits >>= format->data_bits;
	character.parity_errors = (bits & (BIT(format->parity_bits) - 1)) ^
				  parity_of(format, character.data);
	character.framing_error = bits >> format->parity_bits != stop_bits(format);
	return character;
}

static void find_next_change(struct mcs_shifter *shifter)
{
	u32 changes = shifter->bits ^ (shifter->bits << 1);

	do {
		shifter->next++;
	} while (shifter->next < shifter->length && !(changes & BIT(shifter->next)));
}

/* Begins a frame: the line is low from @tick on. */
void mcs_shifter_load(struct mcs_shifter *shifter, u32 bits, u8 length, u16 divider, u64 tick)
{
	*shifter = (struct mcs_shifter) {
		.busy = true,
		.length = length,
		.divider = divider,
		.bits = bits,
		.start = tick,
	};
	find_next_change(shifter);
}

/* Moves on to mcs_shifter_next(), and returns the level from then on. */
bool mcs_shifter_step(struct mcs_shifter *shifter)
{
	bool level = shifter->bits & BIT(shifter->next);

	if (shifter->next == shifter->length) {
		shifter->busy = false;
		return true;
	}
	find_next_change(shifter);
	return level;
}

void mcs_sampler_begin(struct mcs_sampler *sampler, const struct mcs_format *format, u64 tick)
{
	*sampler = (struct mcs_sampler) { .busy = true, .start = tick, .format = *format };
}

static void take_samples(struct mcs_sampler *sampler, u8 total, bool level)
{
	if (level)
		sampler->bits |= BIT(total) - BIT(sampler->taken);
	sampler->taken = total;
}

/* The line changed to @level just after @tick, before the frame's last sample. */
void mcs_sampler_edge(struct mcs_sampler *sampler, u64 tick, bool level)
{
	u32 elapsed = tick - sampler->start;
	u32 divider = sampler->format.divider;

	take_samples(sampler, (elapsed + divider / 2) / divider, !level);
	/* Less than half a bit of space is no start bit. */
	if (!sampler->taken)
		sampler->busy = false;
}

struct mcs_character mcs_sampler_finish(struct mcs_sampler *sampler, bool level)
{
	take_samples(sampler, sampler->format.length, level);
	sampler->busy = false;
	return mcs_frame_decode(&sampler->format, sampler->bits);
}
