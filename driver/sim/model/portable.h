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

#include <linux/types.h>
#include <stdbool.h>
#include <string.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __s16 s16;
typedef __u32 u32;
typedef __u64 u64;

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
