// SPDX-License-Identifier: GPL-2.0-only
/* The rawmidi device that gives the card's clock and transport, and takes the host's. */

#include "ym3802.h"

/* Bytes that one pass takes, so that no writer can keep the lock */
#define SHARE	16

static struct ym3802_port *port_of(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	return substream->stream == SNDRV_RAWMIDI_STREAM_INPUT ? &chip->sync.in : &chip->sync.out;
}

static bool fetch_message(struct ym3802 *chip, unsigned int *share)
{
	struct ym3802_sync *sync = &chip->sync;
	u8 byte, status;

	for (; !sync->message.status && *share; --*share) {
		ym3802_port_acknowledge(&sync->out, 0);
		if (!ym3802_port_fetch(&sync->out, &byte))
			break;
		status = ym3802_stream_take(&sync->stream, byte);
		if (status == MIDI_CMD_COMMON_CLOCK || status == MIDI_CMD_COMMON_SONG_POS ||
		    midi_is_transport(status)) {
			sync->message.status = status;
			sync->message.sixteenths = sync->stream.data;
			sync->fetched_at = chip->now;
		}
	}
	return sync->message.status;
}

/* A message whose writer has left must not take effect much later. */
static bool is_abandoned(const struct ym3802 *chip)
{
	return !chip->sync.out.substream &&
	       chip->now >= ym3802_transport_patience(chip, chip->sync.fetched_at);
}

void ym3802_sync_update(struct ym3802 *chip)
{
	struct ym3802_sync *sync = &chip->sync;
	unsigned int share = SHARE;

	while (fetch_message(chip, &share)) {
		if (!ym3802_host_drives(chip) || is_abandoned(chip))
			chip->counters[YM3802_COUNT_SYNC_DROPPED]++;
		else if (!ym3802_transport_execute(chip, &sync->message))
			return;
		sync->message.status = 0;
	}
	if (!share)
		ym3802_wake_at(chip, ktime_add_us(chip->now, YM3802_POLL_US));
}

static int sync_open(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	ym3802_lock(chip);
	ym3802_port_attach(port_of(substream), substream);
	ym3802_unlock(chip);
	return 0;
}

static int sync_close(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;
	struct ym3802_sync *sync = &chip->sync;

	ym3802_lock(chip);
	if (port_of(substream) == &sync->out && !sync->out.leftover_bytes)
		sync->stream = (struct ym3802_stream) {};
	ym3802_port_attach(port_of(substream), NULL);
	ym3802_unlock(chip);
	return 0;
}

static void sync_trigger(struct snd_rawmidi_substream *substream, int up)
{
	ym3802_port_trigger(substream->rmidi->private_data, port_of(substream), up);
}

/* A message leaves ALSA's buffer once it has taken effect, so ALSA has done the waiting. */
static void sync_drain(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	ym3802_lock(chip);
	if (chip->state != YM3802_OFFLINE && !ym3802_is_gone(chip))
		ym3802_port_keep_leftovers(&chip->sync.out);
	ym3802_unlock(chip);
}

static const struct snd_rawmidi_ops sync_ops = {
	.open = sync_open,
	.close = sync_close,
	.trigger = sync_trigger,
	.drain = sync_drain,
};

int ym3802_sync_create(struct ym3802 *chip)
{
	return ym3802_rawmidi_create(chip, YM3802_RAWMIDI_SYNC, "Sync", &sync_ops, &sync_ops);
}
