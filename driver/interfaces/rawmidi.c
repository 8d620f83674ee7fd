// SPDX-License-Identifier: GPL-2.0-only
/* Makes a rawmidi device. */

#include "interfaces/interfaces.h"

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
