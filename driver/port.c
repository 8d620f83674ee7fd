// SPDX-License-Identifier: GPL-2.0-only
/* What the two rawmidi devices share: the hand-over between ALSA's triggers and the driver. */

#include "ym3802.h"

/* An input works from its opening on, until ALSA stops it to change its parameters. */
void ym3802_port_attach(struct ym3802_port *port, struct snd_rawmidi_substream *substream)
{
	spin_lock_irq(&port->lock);
	port->substream = substream;
	port->triggered = substream;
	port->complete = 0;
	spin_unlock_irq(&port->lock);
}

/*
 * ALSA counts a write's bytes as present before it has copied them, and
 * triggers afterwards. So only those that were there at a trigger may be sent.
 */
static size_t written_bytes(const struct snd_rawmidi_substream *substream)
{
	if (substream->stream == SNDRV_RAWMIDI_STREAM_INPUT)
		return 0;
	return substream->runtime->buffer_size - READ_ONCE(substream->runtime->avail);
}

void ym3802_port_trigger(struct ym3802 *chip, struct ym3802_port *port, bool up)
{
	struct snd_rawmidi_substream *substream;
	unsigned long flags;

	spin_lock_irqsave(&port->lock, flags);
	substream = port->substream;
	port->triggered = up && substream;
	port->complete = port->triggered ? written_bytes(substream) : 0;
	spin_unlock_irqrestore(&port->lock, flags);

	if (!substream || substream->stream == SNDRV_RAWMIDI_STREAM_INPUT)
		return;
	/* ALSA stops an output only to throw its bytes away, so this is the place to count them. */
	if (!up || ym3802_is_gone(chip))
		atomic_add(snd_rawmidi_proceed(substream), &port->dropped);
	else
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

bool ym3802_port_fetch(struct ym3802_port *port, u8 *byte)
{
	bool fetched;

	spin_lock_irq(&port->lock);
	fetched = port->complete && snd_rawmidi_transmit(port->substream, byte, 1) == 1;
	port->complete -= fetched;
	spin_unlock_irq(&port->lock);
	return fetched;
}

bool ym3802_port_has_bytes(const struct ym3802_port *port)
{
	return port->substream && !snd_rawmidi_transmit_empty(port->substream);
}

void ym3802_port_discard(struct ym3802_port *port)
{
	if (port->substream)
		snd_rawmidi_proceed(port->substream);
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
