// SPDX-License-Identifier: GPL-2.0-only
/* The rawmidi device that gives the card's clock and transport, and takes the host's. */

#include "core/core.h"
#include "core/midi_parser.h"
#include "engine/engine.h"
#include "input/input.h"
#include "interfaces/interfaces.h"

static struct ym3802_substream *end_of(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	return substream->stream == SNDRV_RAWMIDI_STREAM_INPUT ? &chip->core->sync_in :
								 &chip->core->sync_out;
}

static int sync_open(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	ym3802_lock(chip);
	ym3802_substream_attach(end_of(substream), substream);
	ym3802_unlock(chip);
	return 0;
}

static int sync_close(struct snd_rawmidi_substream *substream)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	ym3802_lock(chip);
	if (end_of(substream) == &chip->core->sync_out && !chip->core->sync_out.leftover_bytes)
		chip->input->host.parser = (struct ym3802_parser) {};
	ym3802_substream_attach(end_of(substream), NULL);
	ym3802_unlock(chip);
	return 0;
}

static void sync_trigger(struct snd_rawmidi_substream *substream, int up)
{
	if (substream->stream == SNDRV_RAWMIDI_STREAM_OUTPUT)
		ym3802_rawmidi_output_trigger(substream, end_of(substream), up);
	else
		ym3802_substream_trigger(substream->rmidi->private_data, end_of(substream), up);
}

/* A message leaves ALSA's buffer once it has taken effect, so ALSA has done the waiting. */
static void sync_drain(struct snd_rawmidi_substream *substream)
{
	ym3802_rawmidi_keep_rest(substream->rmidi->private_data, end_of(substream));
}

static const struct snd_rawmidi_ops sync_ops = {
	.open = sync_open,
	.close = sync_close,
	.trigger = sync_trigger,
	.drain = sync_drain,
};

int ym3802_rawmidi_sync_create(struct ym3802 *chip)
{
	return ym3802_rawmidi_create(chip, YM3802_RAWMIDI_SYNC, "Sync", &sync_ops, &sync_ops);
}
