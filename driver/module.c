// SPDX-License-Identifier: GPL-2.0-only
/* Loading and unloading. */

#include <linux/module.h>

#include "card.h"
#include "interfaces/interfaces.h"

static void unregister_driver(void)
{
	platform_driver_unregister(&ym3802_driver);
	if (IS_ENABLED(CONFIG_GPIOLIB))
		ym3802_gpiochips_exit();
}

static int __init ym3802_init(void)
{
	int err;

	err = platform_driver_register(&ym3802_driver);
	if (err)
		return err;
	err = ym3802_legacy_boards_add();
	if (err)
		unregister_driver();
	return err;
}
module_init(ym3802_init);

static void __exit ym3802_exit(void)
{
	ym3802_legacy_boards_remove();
	unregister_driver();
}
module_exit(ym3802_exit);

MODULE_DESCRIPTION("Yamaha YM3802 MIDI controller");
MODULE_ALIAS("platform:" YM3802_DRIVER);
MODULE_LICENSE("GPL");
