/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Serial frames, and the shift registers that send and sample them. They count
 * in ticks of CLKM or CLKF and have work to do only when the line changes.
 */
#ifndef MCS_UART_H
#define MCS_UART_H

#include "portable.h"

#define MCS_SAMPLES_PER_BIT	16

struct mcs_format {
	bool from_clkf;
	u16 divider;	/* ticks in a bit */
	u8 mode;	/* as in RMR and TMR */
	u8 data_bits;
	u8 parity_bits;
	u8 length;	/* bits in a frame, start and stop included */
};

struct mcs_character {
	u8 data;
	u8 parity_errors;	/* one bit for each parity bit */
	bool framing_error;
};

/* In both registers bit 0 of @bits is the start bit, which begins at tick @start. */
struct mcs_shifter {
	bool busy;
	u8 length;
	u8 next;	/* the bit at which the level changes or the frame ends */
	u16 divider;
	u32 bits;
	u64 start;
};

struct mcs_sampler {
	bool busy;
	u8 taken;
	u32 bits;
	u64 start;
	struct mcs_format format;
};

struct mcs_format mcs_format_of(u8 rate, u8 mode);
u32 mcs_frame_encode(const struct mcs_format *format, u8 data);
struct mcs_character mcs_frame_decode(const struct mcs_format *format, u32 bits);

void mcs_shifter_load(struct mcs_shifter *shifter, u32 bits, u8 length, u16 divider, u64 tick);
bool mcs_shifter_step(struct mcs_shifter *shifter);

static inline u64 mcs_shifter_next(const struct mcs_shifter *shifter)
{
	return shifter->start + (u64)shifter->next * shifter->divider;
}

static inline u64 mcs_shifter_end(const struct mcs_shifter *shifter)
{
	return shifter->start + (u64)shifter->length * shifter->divider;
}

void mcs_sampler_begin(struct mcs_sampler *sampler, const struct mcs_format *format, u64 tick);
void mcs_sampler_edge(struct mcs_sampler *sampler, u64 tick, bool level);
struct mcs_character mcs_sampler_finish(struct mcs_sampler *sampler, bool level);

/* Ticks from the start of a frame to the middle of its last stop bit. */
static inline u32 mcs_last_sample(const struct mcs_format *format)
{
	return format->length * format->divider - format->divider / 2;
}

#endif
