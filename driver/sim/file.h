/* SPDX-License-Identifier: GPL-2.0-only */
/* Files in debugfs that can be both read and written. */
#ifndef YM3802_SIM_FILE_H
#define YM3802_SIM_FILE_H

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/seq_file.h>

/* Makes name_fops of name_show() and name_write(). Linux 6.1 has no such helper. */
#define SIM_DEFINE_FILE(name)						\
static int name##_open(struct inode *inode, struct file *file)		\
{									\
	return single_open(file, name##_show, inode->i_private);	\
}									\
									\
static const struct file_operations name##_fops = {			\
	.owner = THIS_MODULE,						\
	.open = name##_open,						\
	.read = seq_read,						\
	.write = name##_write,						\
	.llseek = seq_lseek,						\
	.release = single_release,					\
}

#endif
