// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Programs tell each other of their loans by read locks on the card's device file: the place of
 * a lock says what it is about, and a value. That needs no shared folder or account, and a lock
 * goes when its program does. Each lets go before it looks for others, so that of two that leave
 * together at least one finds itself the last.
 */
#include <fcntl.h>

#include "alsa/device/backend.h"
#include "common/array.h"

#define SLOT_SIZE ((off_t)1 << 33) /* any value, and a gap that keeps the slots' locks apart */
#define ANY_VALUE (-1)

#define ROLE_SLOT(role) (role)
#define ORIGINAL_SLOT(id) (16 + 2 * (id))
#define OURS_SLOT(id) (17 + 2 * (id))

static const enum ym3802_setting_id clock_settings[] = { YM3802_CLOCK_SOURCE, YM3802_CLOCK_OUT,
							 YM3802_TEMPO, YM3802_TICKS_PER_QUARTER };

static struct flock place(short type, unsigned int slot, int64_t value)
{
	return (struct flock){ .l_type = type,
			       .l_whence = SEEK_SET,
			       .l_start = slot * SLOT_SIZE + (value == ANY_VALUE ? 0 : value),
			       .l_len = value == ANY_VALUE ? SLOT_SIZE : 1 };
}

static void withdraw(const struct loans *loans, unsigned int slot)
{
	struct flock lock = place(F_UNLCK, slot, ANY_VALUE);

	if (loans->fd >= 0)
		fcntl(loans->fd, F_OFD_SETLK, &lock);
}

static void publish(const struct loans *loans, unsigned int slot, uint32_t value)
{
	struct flock lock = place(F_RDLCK, slot, value);

	withdraw(loans, slot);
	if (loans->fd >= 0)
		fcntl(loans->fd, F_OFD_SETLK, &lock);
}

/* The value that another program has published, or -1 */
static int64_t find(const struct loans *loans, unsigned int slot, int64_t value)
{
	struct flock lock = place(F_WRLCK, slot, value);

	if (loans->fd < 0 || fcntl(loans->fd, F_OFD_GETLK, &lock) || lock.l_type == F_UNLCK ||
	    lock.l_len != 1)
		return -1;
	return lock.l_start - slot * SLOT_SIZE;
}

void device_set_role(struct device *device, enum role role, bool plays)
{
	if (plays)
		publish(&device->loans, ROLE_SLOT(role), 0);
	else
		withdraw(&device->loans, ROLE_SLOT(role));
	device->loans.roles[role] = plays;
}

bool device_others_are(const struct device *device, enum role role)
{
	return find(&device->loans, ROLE_SLOT(role), ANY_VALUE) >= 0;
}

void device_become_driver(struct device *device, uint32_t source)
{
	publish(&device->loans, ROLE_SLOT(ROLE_DRIVER), source);
	device->loans.roles[ROLE_DRIVER] = true;
}

int64_t device_others_source(const struct device *device)
{
	return find(&device->loans, ROLE_SLOT(ROLE_DRIVER), ANY_VALUE);
}

static void set_loan(struct loans *loans, enum ym3802_setting_id id, struct loan loan)
{
	loans->items[id] = loan;
	if (loan.taken) {
		publish(loans, ORIGINAL_SLOT(id), loan.original);
		publish(loans, OURS_SLOT(id), loan.ours);
	} else {
		withdraw(loans, OURS_SLOT(id));
		withdraw(loans, ORIGINAL_SLOT(id));
	}
}

/* The loan that the present value belongs to. It is not taken if no borrower has set that. */
static struct loan present_loan(const struct loans *loans, enum ym3802_setting_id id,
				uint32_t present)
{
	const struct loan *own = &loans->items[id];

	if (own->taken && own->ours == present)
		return *own;

	const int64_t original = find(loans, OURS_SLOT(id), present) < 0
					 ? -1
					 : find(loans, ORIGINAL_SLOT(id), ANY_VALUE);

	return (struct loan){ .taken = original >= 0,
			      .original = original >= 0 ? (uint32_t)original : present,
			      .ours = present };
}

int device_borrow(struct device *device, enum ym3802_setting_id id, uint32_t value)
{
	struct loans *loans = &device->loans;
	const struct loan before = loans->items[id];
	uint32_t present;
	int result = device->backend->get(device->state, id, &present);

	if (result || (present == value && before.taken && before.ours == value))
		return result;

	struct loan loan = present_loan(loans, id, present);

	if (present != value)
		loan = (struct loan){
			.taken = true, .changed = true, .original = loan.original, .ours = value
		};
	/* First, so that those whom the change wakes find the loan. */
	set_loan(loans, id, loan);
	result = present == value ? 0 : device->backend->set(device->state, id, value);
	if (result)
		set_loan(loans, id, before);
	return result;
}

void device_join_loans(struct device *device)
{
	struct loans *loans = &device->loans;

	for (size_t i = 0; i < ARRAY_SIZE(clock_settings); i++) {
		const enum ym3802_setting_id id = clock_settings[i];
		uint32_t present;

		if (device->backend->get(device->state, id, &present) ||
		    (loans->items[id].taken && loans->items[id].ours == present))
			continue;

		const struct loan loan = present_loan(loans, id, present);

		if (loan.taken)
			set_loan(loans, id, loan);
	}
	if (!loans->roles[ROLE_STARTER] && device_others_are(device, ROLE_STARTER))
		device_set_role(device, ROLE_STARTER, true);
}

/* What the setting becomes when this loan ends, or -1 if it stays */
static int64_t value_after(const struct device *device, enum ym3802_setting_id id,
			   const struct loan *loan)
{
	uint32_t present;

	if (!loan->taken || device->backend->get(device->state, id, &present) ||
	    present != loan->ours || find(&device->loans, OURS_SLOT(id), present) >= 0)
		return -1;

	const int64_t wanted = find(&device->loans, OURS_SLOT(id), ANY_VALUE);
	const int64_t value = wanted >= 0 ? wanted : loan->original;

	return value == present ? -1 : value;
}

bool device_would_restore(const struct device *device, enum ym3802_setting_id id)
{
	return value_after(device, id, &device->loans.items[id]) >= 0;
}

void device_give_back(struct device *device, enum ym3802_setting_id id)
{
	const struct loan loan = device->loans.items[id];

	if (!loan.taken)
		return;
	set_loan(&device->loans, id, (struct loan){ 0 });

	const int64_t value = value_after(device, id, &loan);

	if (value >= 0)
		device->backend->set(device->state, id, (uint32_t)value);
}

void device_give_all_back(struct device *device)
{
	for (size_t id = 0; id < ARRAY_SIZE(device->loans.items); id++)
		device_give_back(device, id);
}
