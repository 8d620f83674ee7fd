// SPDX-License-Identifier: GPL-2.0-only
/*
 * DKMS installs all of a package's modules or none. Where the simulated board
 * does not build, this takes its place, so that the user still gets the driver.
 */

#include <linux/module.h>

static int __init absent_init(void)
{
	pr_err(KBUILD_MODNAME ": the simulated board does not build on this kernel; see DKMS's make.log\n");
	return -ENODEV;
}
module_init(absent_init);

MODULE_DESCRIPTION("Stand-in for the simulated YM3802 board");
MODULE_LICENSE("GPL");
