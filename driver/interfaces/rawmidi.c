// SPDX-License-Identifier: GPL-2.0-only
/* What both rawmidi devices do alike: their making, and keeping what a writer leaves. */

#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "core/core.h"
#include "engine/engine.h"
#include "interfaces/interfaces.h"
#include "output/output.h"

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

static bool can_send(struct ym3802 *chip, const struct ym3802_substream *sub)
{
	return chip->state != YM3802_OFFLINE && !ym3802_is_gone(chip) &&
	       !(sub == &chip->core->midi_out && chip->output->tx.stuck);
}

/* For when ALSA has given up waiting, and is about to throw the written bytes away */
void ym3802_rawmidi_keep_rest(struct ym3802 *chip, struct ym3802_substream *sub)
{
	struct ym3802_leftover *leftover = ym3802_leftover_new(sub);
	bool kept;

	if (!leftover)
		return;
	ym3802_lock(chip);
	kept = can_send(chip, sub) && ym3802_leftover_keep(sub, leftover);
	ym3802_unlock(chip);
	if (!kept)
		kvfree(leftover);
}

/* Now, or so that it closes on its way out */
static bool is_killed(void)
{
	return fatal_signal_pending(current) || (current->flags & PF_SIGNALED);
}

/*
 * A signal or a suspend makes close() pass over the drain, and stop the output.
 * Only then has it no user, and the trigger may sleep. A kill aborts a dump.
 */
void ym3802_rawmidi_output_trigger(struct snd_rawmidi_substream *substream,
				   struct ym3802_substream *sub, bool up)
{
	struct ym3802 *chip = substream->rmidi->private_data;

	if (!up && !substream->use_count && !is_killed())
		ym3802_rawmidi_keep_rest(chip, sub);
	ym3802_substream_trigger(chip, sub, up);
}
