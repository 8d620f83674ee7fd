// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/device/backend.h"
#include "common/array.h"

int device_borrow(struct device *device, enum ym3802_setting_id id, uint32_t value)
{
	struct loan *loan = &device->loans.items[id];
	uint32_t present;
	int result = device->backend->get(device->state, id, &present);

	if (result || present == value)
		return result;
	result = device->backend->set(device->state, id, value);
	if (result)
		return result;
	if (!loan->taken || present != loan->ours)
		loan->original = present;
	loan->taken = true;
	loan->ours = value;
	return 0;
}

void device_give_back(struct device *device, enum ym3802_setting_id id)
{
	struct loan *loan = &device->loans.items[id];
	uint32_t present;

	if (loan->taken && !device->backend->get(device->state, id, &present) &&
	    present == loan->ours)
		device->backend->set(device->state, id, loan->original);
	loan->taken = false;
}

void device_give_all_back(struct device *device)
{
	for (size_t id = 0; id < ARRAY_SIZE(device->loans.items); id++)
		device_give_back(device, id);
}
