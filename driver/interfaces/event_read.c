// SPDX-License-Identifier: GPL-2.0-only
/* Copies a descriptor's events to its program. */

#include <linux/uaccess.h>

#include "core/core.h"
#include "interfaces/interfaces.h"

/* Events are copied out in batches, so that a page fault never holds the lock. */
#define BATCH	8

bool ym3802_has_events(struct ym3802_client *client)
{
	bool any;

	spin_lock(&client->lock);
	any = client->fetched != client->written;
	spin_unlock(&client->lock);
	return any;
}

static u64 oldest_kept(const struct ym3802_client *client)
{
	return client->written - min_t(u64, client->written, YM3802_EVENT_QUEUE_LENGTH);
}

/* Stops short if the writer has overtaken @cursor. The next call reports that gap. */
static u32 take_batch(struct ym3802_client *client, u64 cursor, struct ym3802_event *batch,
		      u32 capacity)
{
	u32 count = 0;

	spin_lock(&client->lock);
	while (count < min_t(u32, capacity, BATCH) && cursor >= oldest_kept(client) &&
	       cursor + count < client->written) {
		batch[count] = *ym3802_event_at(client, cursor + count);
		count++;
	}
	spin_unlock(&client->lock);
	return count;
}

/* Events count as fetched only once all of the answer has been copied. */
static int copy_events(struct ym3802_client *client, struct ym3802_event_read *request,
		       struct ym3802_event_read __user *user)
{
	struct ym3802_event __user *events = u64_to_user_ptr(request->events);
	struct ym3802_event batch[BATCH];
	u64 first;
	u32 taken;

	spin_lock(&client->lock);
	first = max(client->fetched, oldest_kept(client));
	request->missed = min_t(u64, first - client->fetched, U32_MAX);
	spin_unlock(&client->lock);

	request->count = 0;
	do {
		taken = take_batch(client, first + request->count, batch,
				   request->capacity - request->count);
		if (copy_to_user(events + request->count, batch, taken * sizeof(*batch)))
			return -EFAULT;
		request->count += taken;
	} while (taken);
	if (copy_to_user(user, request, sizeof(*request)))
		return -EFAULT;

	spin_lock(&client->lock);
	client->fetched = first + request->count;
	spin_unlock(&client->lock);
	return 0;
}

int ym3802_fetch_events(struct ym3802 *chip, struct ym3802_client *client,
			struct ym3802_event_read __user *user)
{
	struct ym3802_event_read request;
	ktime_t deadline;
	int err = 0;

	if (copy_from_user(&request, user, sizeof(request)))
		return -EFAULT;
	if (!request.capacity || request.flags || request.reserved)
		return -EINVAL;
	if (request.events != (uintptr_t)request.events)
		return -EFAULT;

	deadline = ym3802_deadline(request.timeout_ms);
	if (request.timeout_ms)
		err = wait_event_interruptible_hrtimeout(client->readers,
							 ym3802_has_events(client) ||
							 ym3802_is_gone(chip),
							 ym3802_time_left(deadline));
	if (ym3802_is_gone(chip))
		return -ENODEV;
	/* A restart would begin the timeout again. */
	if (err == -ERESTARTSYS || mutex_lock_interruptible(&client->read_lock))
		return -EINTR;
	err = copy_events(client, &request, user);
	mutex_unlock(&client->read_lock);
	return err;
}
