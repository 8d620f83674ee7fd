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

static bool fetch_message(struct ym3802_sync *sync, unsigned int *share)
{
	u8 byte;

	while (!sync->message.status && *share && ym3802_port_fetch(&sync->out, &byte)) {
		u8 status = ym3802_stream_take(&sync->stream, byte);

		--*share;
		if (status == MIDI_CMD_COMMON_CLOCK || status == MIDI_CMD_COMMON_SONG_POS ||
		    midi_is_transport(status)) {
			sync->message.status = status;
			sync->message.sixteenths = sync->stream.data;
		}
	}
	return sync->message.status;
}

void ym3802_sync_update(struct ym3802 *chip)
{
	struct ym3802_sync *sync = &chip->sync;
	unsigned int share = SHARE;

	while (fetch_message(sync, &share)) {
		if (!ym3802_host_drives(chip))
			chip->counters[YM3802_COUNT_SYNC_DROPPED]++;
		else if (!ym3802_transport_execute(chip, &sync->message))
			return;
		sync->message.status = 0;
		ym3802_progress(chip);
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
	if (port_of(substream) == &sync->out) {
		chip->counters[YM3802_COUNT_SYNC_DROPPED] += !!sync->message.status;
		sync->message.status = 0;
		sync->stream = (struct ym3802_stream) {};
	}
	ym3802_port_attach(port_of(substream), NULL);
	ym3802_unlock(chip);
	return 0;
}

static void sync_trigger(struct snd_rawmidi_substream *substream, int up)
{
	ym3802_port_trigger(substream->rmidi->private_data, port_of(substream), up);
}

static void sync_drain(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;
	ktime_t begin = ktime_get();

	ym3802_lock(chip);
	while (chip->sync.message.status && !ym3802_transport_wait(chip, begin))
		;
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
