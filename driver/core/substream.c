// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the two rawmidi devices share: the hand-over between ALSA's triggers and
 * the driver. A written byte stays in ALSA's buffer until it has left the wire,
 * so that a sender who watches that buffer can time a pause from it.
 */

#include <linux/sizes.h>
#include <linux/slab.h>

#include "ym3802.h"

/* The chip's FIFO, the frame in flight, and the byte after them */
#define MAX_FETCHED		(YM_TX_DEPTH + 2)
/* Four times ALSA's largest buffer */
#define MAX_LEFTOVER_BYTES	SZ_4M

struct leftover {
	struct list_head link;
	size_t next;
	size_t end;
	u8 bytes[];
};

void ym3802_port_init(struct ym3802_port *port)
{
	spin_lock_init(&port->lock);
	INIT_LIST_HEAD(&port->leftovers);
}

/* An input works from its opening on, until ALSA stops it to change its parameters. */
void ym3802_port_attach(struct ym3802_port *port, struct snd_rawmidi_substream *substream)
{
	spin_lock_irq(&port->lock);
	port->substream = substream;
	port->triggered = substream;
	port->complete = 0;
	port->fetched = 0;
	spin_unlock_irq(&port->lock);
}

/*
 * ALSA counts a write's bytes as present before it has copied them, and
 * triggers afterwards. So only those that were there at a trigger may be sent.
 */
static size_t written_bytes(const struct snd_rawmidi_substream *substream)
{
	return substream->runtime->buffer_size - READ_ONCE(substream->runtime->avail);
}

/* Needs port->lock. Returns how many of the bytes had not been fetched. */
static size_t empty_buffer(struct ym3802_port *port)
{
	size_t count = snd_rawmidi_proceed(port->substream);

	count -= min(count, port->fetched);
	port->complete = 0;
	port->fetched = 0;
	return count;
}

void ym3802_port_trigger(struct ym3802 *chip, struct ym3802_port *port, bool up)
{
	unsigned long flags;
	bool writes;

	spin_lock_irqsave(&port->lock, flags);
	port->triggered = up && port->substream;
	writes = port->substream && port->substream->stream == SNDRV_RAWMIDI_STREAM_OUTPUT;
	/* ALSA stops an output only to throw its bytes away, so this is the place to count them. */
	if (writes && (!up || ym3802_is_gone(chip)))
		atomic_add(empty_buffer(port), &port->dropped);
	else if (writes)
		port->complete = written_bytes(port->substream);
	spin_unlock_irqrestore(&port->lock, flags);

	if (writes && up)
		ym3802_kick(chip);
}

/* Returns false if the reader's buffer is full. */
bool ym3802_port_deliver(struct ym3802_port *port, u8 byte)
{
	bool stored = true;

	spin_lock_irq(&port->lock);
	if (port->triggered)
		stored = snd_rawmidi_receive(port->substream, &byte, 1) == 1;
	spin_unlock_irq(&port->lock);
	return stored;
}

static void free_leftover(struct ym3802_port *port, struct leftover *leftover)
{
	port->leftover_bytes -= leftover->end - leftover->next;
	list_del(&leftover->link);
	kvfree(leftover);
}

static u8 fetch_leftover(struct ym3802_port *port)
{
	struct leftover *leftover = list_first_entry(&port->leftovers, struct leftover, link);
	u8 byte = leftover->bytes[leftover->next++];

	port->leftover_bytes--;
	if (leftover->next == leftover->end)
		free_leftover(port, leftover);
	return byte;
}

bool ym3802_port_fetch(struct ym3802_port *port, u8 *byte)
{
	u8 bytes[MAX_FETCHED];
	size_t count;
	bool found;

	if (port->leftover_bytes) {
		*byte = fetch_leftover(port);
		return true;
	}
	spin_lock_irq(&port->lock);
	count = port->fetched + 1;
	found = count <= min(port->complete, sizeof(bytes)) &&
		snd_rawmidi_transmit_peek(port->substream, bytes, count) == count;
	if (found)
		*byte = bytes[port->fetched++];
	spin_unlock_irq(&port->lock);
	return found;
}

/* Gives ALSA the room of the fetched bytes, but for the last @still_waiting. */
void ym3802_port_acknowledge(struct ym3802_port *port, size_t still_waiting)
{
	spin_lock_irq(&port->lock);
	if (port->fetched > still_waiting) {
		snd_rawmidi_transmit_ack(port->substream, port->fetched - still_waiting);
		port->complete -= port->fetched - still_waiting;
		port->fetched = still_waiting;
	}
	spin_unlock_irq(&port->lock);
}

/* Whether there are any that have not been fetched */
bool ym3802_port_has_bytes(const struct ym3802_port *port)
{
	return port->leftover_bytes ||
	       (port->substream && written_bytes(port->substream) > READ_ONCE(port->fetched));
}

/*
 * ALSA's drain waits for ten seconds, mostly under a lock that other programs
 * need, and then empties its buffer. This saves the bytes without a longer wait.
 */
void ym3802_port_keep_leftovers(struct ym3802_port *port)
{
	struct leftover *leftover;
	size_t size;

	ym3802_port_acknowledge(port, 0);
	size = READ_ONCE(port->complete);
	if (!size || port->leftover_bytes + size > MAX_LEFTOVER_BYTES)
		return;
	leftover = kvzalloc(struct_size(leftover, bytes, size), GFP_KERNEL_ACCOUNT);
	if (!leftover)
		return;

	spin_lock_irq(&port->lock);
	size = min(size, port->complete);
	leftover->end = max(snd_rawmidi_transmit(port->substream, leftover->bytes, size), 0);
	port->complete -= leftover->end;
	spin_unlock_irq(&port->lock);

	list_add_tail(&leftover->link, &port->leftovers);
	port->leftover_bytes += leftover->end;
	if (!leftover->end)
		free_leftover(port, leftover);
}

void ym3802_port_drop_leftovers(struct ym3802_port *port)
{
	struct leftover *leftover, *next;

	atomic_add(port->leftover_bytes, &port->dropped);
	list_for_each_entry_safe(leftover, next, &port->leftovers, link)
		free_leftover(port, leftover);
}

void ym3802_port_discard(struct ym3802_port *port)
{
	ym3802_port_drop_leftovers(port);
	spin_lock_irq(&port->lock);
	if (port->substream)
		atomic_add(empty_buffer(port), &port->dropped);
	spin_unlock_irq(&port->lock);
}

int ym3802_rawmidi_create(struct ym3802 *chip, int device, const char *name,
			  const struct snd_rawmidi_ops *in, const struct snd_rawmidi_ops *out)
{
	struct snd_rawmidi *rawmidi;
	int err;

	err = snd_rawmidi_new(chip->card, YM3802_NAME, device, 1, 1, &rawmidi);
	if (err)
		return err;
	snprintf(rawmidi->name, sizeof(rawmidi->name), YM3802_NAME " %s", name);
	rawmidi->info_flags = SNDRV_RAWMIDI_INFO_INPUT | SNDRV_RAWMIDI_INFO_OUTPUT |
			      SNDRV_RAWMIDI_INFO_DUPLEX;
	rawmidi->private_data = chip;
	snd_rawmidi_set_ops(rawmidi, SNDRV_RAWMIDI_STREAM_INPUT, in);
	snd_rawmidi_set_ops(rawmidi, SNDRV_RAWMIDI_STREAM_OUTPUT, out);
	return 0;
}
