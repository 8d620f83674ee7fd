/* SPDX-License-Identifier: GPL-2.0-only */
/* The few kernel helpers that the model uses, so that it also builds on the host. */
#ifndef MCS_PORTABLE_H
#define MCS_PORTABLE_H

#ifdef __KERNEL__

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/types.h>

#else

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef int16_t s16;
typedef uint32_t u32;
typedef uint64_t u64;

#define BIT(n) (1UL << (n))

static inline u64 div_u64_rem(u64 dividend, u32 divisor, u32 *remainder)
{
	*remainder = dividend % divisor;
	return dividend / divisor;
}

static inline u64 div_u64(u64 dividend, u32 divisor)
{
	return dividend / divisor;
}

#endif
#endif
