// SPDX-License-Identifier: GPL-2.0-only
/*
 * Adds and removes the gpiochip. On kernels where it must outlive its lines, it
 * stays, as an orphan, until the last one is released.
 */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "chip/kernel.h"
#include "interfaces/gpio_lines.h"
#include "interfaces/interfaces.h"

#define RETRY_JIFFIES		HZ

static void remove_released(struct work_struct *work);

static DEFINE_MUTEX(orphans_lock);
static LIST_HEAD(orphans);
static DECLARE_DELAYED_WORK(removal, remove_released);

static bool is_held(struct gpio_chip *gpio)
{
	const char *label;
	int line;

	for_each_requested_gpio(gpio, line, label)
		return true;
	return false;
}

static void remove_gpiochip(struct ym3802_gpio_lines *pins)
{
	gpiochip_remove(&pins->gpio);
	kfree(pins);
}

/* It polls, since gpiolib tells of a release before the line counts as free. */
static void remove_when_released(struct ym3802_gpio_lines *pins)
{
	if (!GPIOCHIP_MUST_OUTLIVE_LINES || !is_held(&pins->gpio)) {
		remove_gpiochip(pins);
		return;
	}
	mutex_lock(&orphans_lock);
	list_add(&pins->link, &orphans);
	mutex_unlock(&orphans_lock);
	schedule_delayed_work(&removal, RETRY_JIFFIES);
}

static void remove_released(struct work_struct *work)
{
	struct ym3802_gpio_lines *pins, *next;
	LIST_HEAD(waiting);

	mutex_lock(&orphans_lock);
	list_splice_init(&orphans, &waiting);
	mutex_unlock(&orphans_lock);
	list_for_each_entry_safe(pins, next, &waiting, link) {
		list_del(&pins->link);
		remove_when_released(pins);
	}
}

static void disown(void *data)
{
	struct ym3802_gpio_lines *pins = data;

	mutex_lock(&pins->lock);
	pins->chip = NULL;
	mutex_unlock(&pins->lock);
	remove_when_released(pins);
}

/* Takes over @pins, also on failure. */
int ym3802_gpiochip_add(struct device *dev, struct ym3802_gpio_lines *pins)
{
	struct gpio_chip *gpio = &pins->gpio;
	int err;

	if (GPIOCHIP_MUST_OUTLIVE_LINES) {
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

/* A held line keeps the module loaded, so these are released or hogged. */
void ym3802_gpiochips_exit(void)
{
	struct ym3802_gpio_lines *pins, *next;

	cancel_delayed_work_sync(&removal);
	list_for_each_entry_safe(pins, next, &orphans, link)
		remove_gpiochip(pins);
}
