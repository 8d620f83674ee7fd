// SPDX-License-Identifier: GPL-2.0-only
/* Lays /data/ym3802.dtbo over the live tree, which no program can do on Debian's kernels. */

#include <linux/kernel_read_file.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

static int __init load_overlay(void)
{
	void *blob = NULL;
	ssize_t size;
	int err, id;

	size = kernel_read_file_from_path("/data/ym3802.dtbo", 0, &blob, SZ_64K, NULL,
					  READING_FIRMWARE);
	if (size < 0)
		return size;
	err = of_overlay_fdt_apply(blob, size, &id, NULL);
	vfree(blob);
	return err;
}
module_init(load_overlay);

MODULE_DESCRIPTION("Applies the YM3802's overlay at run time");
MODULE_LICENSE("GPL");
