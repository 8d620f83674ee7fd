/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Comes before the kernel's delay and calibration loops, and takes PAUSE out of
 * them. QEMU runs its processors in turns when it counts instructions, and PAUSE
 * ends a turn. While the other one is busy, each ndelay() would last milliseconds.
 */
#include <asm/processor.h>

#define rep_nop() barrier()
#define cpu_relax() barrier()
