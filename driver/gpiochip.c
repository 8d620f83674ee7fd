// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adds and removes the gpiochip. Linux 6.1 never frees one that is removed with
 * a line held, and later crashes on it. So on kernels before 6.12 it stays, as
 * an orphan, until its last line is released.
 */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#include "pins.h"
#include "ym3802.h"

#define MUST_OUTLIVE_LINES	(LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0))

static DEFINE_MUTEX(orphans_lock);
static LIST_HEAD(orphans);

static void remove_orphans(bool even_held)
{
	struct ym3802_pins *pins, *next;

	mutex_lock(&orphans_lock);
	list_for_each_entry_safe(pins, next, &orphans, link) {
		if (READ_ONCE(pins->held) && !even_held)
			continue;
		list_del(&pins->link);
		gpiochip_remove(&pins->gpio);
		kfree(pins);
	}
	mutex_unlock(&orphans_lock);
}

static void remove_released(struct work_struct *work)
{
	remove_orphans(false);
}

static DECLARE_WORK(removal, remove_released);

static int hold_line(struct gpio_chip *gpio, unsigned int line)
{
	struct ym3802_pins *pins = container_of(gpio, struct ym3802_pins, gpio);
	int err = -ENODEV;

	mutex_lock(&pins->lock);
	if (pins->chip) {
		set_bit(line, &pins->held);
		err = 0;
	}
	mutex_unlock(&pins->lock);
	return err;
}

/* The caller may hold a lock that removal needs. */
static void release_line(struct gpio_chip *gpio, unsigned int line)
{
	clear_bit(line, &container_of(gpio, struct ym3802_pins, gpio)->held);
	schedule_work(&removal);
}

static void disown(void *data)
{
	struct ym3802_pins *pins = data;

	mutex_lock(&pins->lock);
	pins->chip = NULL;
	mutex_unlock(&pins->lock);

	mutex_lock(&orphans_lock);
	list_add(&pins->link, &orphans);
	mutex_unlock(&orphans_lock);
	remove_orphans(false);
}

/* Takes over @pins, also on failure. */
int ym3802_gpiochip_add(struct device *dev, struct ym3802_pins *pins)
{
	struct gpio_chip *gpio = &pins->gpio;
	int err;

	if (MUST_OUTLIVE_LINES) {
		gpio->request = hold_line;
		gpio->free = release_line;
		/* It has no parent, since it may outlive the device too. */
		gpio->fwnode = is_software_node(dev_fwnode(dev)) ? NULL : dev_fwnode(dev);
	} else {
		gpio->parent = dev;
	}
	err = gpiochip_add_data(gpio, pins);
	if (err) {
		kfree(pins);
		return err;
	}
	return devm_add_action_or_reset(dev, disown, pins);
}

/* A held line keeps the module loaded, so only hogs can be left. */
void ym3802_gpiochips_exit(void)
{
	remove_orphans(true);
	flush_work(&removal);
}
