// SPDX-License-Identifier: GPL-2.0-only
/* The far end of the MIDI cables as a rawmidi device. */

#include <sound/core.h>
#include <sound/rawmidi.h>

#include "sim.h"

/* Enough for the far end's FIFO at 75 baud */
#define DRAIN_TIMEOUT	(10 * HZ)

static void attach(struct snd_rawmidi_substream *substream, bool attached)
{
	struct sim_board *board = substream->rmidi->private_data;
	struct sim_far_end *far = &board->far_end;

	sim_enter(board);
	if (substream->stream == SNDRV_RAWMIDI_STREAM_INPUT) {
		far->input = attached ? substream : NULL;
	} else {
		const struct snd_rawmidi_runtime *runtime = substream->runtime;

		far->output = attached ? substream : NULL;
		/* Between triggers, ALSA also counts bytes that it has not copied yet. */
		far->complete = attached ? runtime->buffer_size - READ_ONCE(runtime->avail) : 0;
		sim_far_end_kick(board);
	}
	sim_leave(board);
}

static int midi_open(struct snd_rawmidi_substream *substream)
{
	attach(substream, true);
	return 0;
}

static int midi_close(struct snd_rawmidi_substream *substream)
{
	attach(substream, false);
	return 0;
}

/* The input runs from open to close, so a reader misses nothing before its first read. */
static void input_trigger(struct snd_rawmidi_substream *substream, int up)
{
}

static void output_trigger(struct snd_rawmidi_substream *substream, int up)
{
	attach(substream, up);
}

static bool line_idle(struct sim_board *board)
{
	bool idle;

	sim_lock(board);
	idle = !board->far_end.shifter.busy;
	sim_unlock(board);
	return idle;
}

static void output_drain(struct snd_rawmidi_substream *substream)
{
	struct sim_board *board = substream->rmidi->private_data;

	wait_event_interruptible_timeout(board->far_end.drained, line_idle(board), DRAIN_TIMEOUT);
}

static const struct snd_rawmidi_ops input_ops = {
	.open = midi_open,
	.close = midi_close,
	.trigger = input_trigger,
};

static const struct snd_rawmidi_ops output_ops = {
	.open = midi_open,
	.close = midi_close,
	.trigger = output_trigger,
	.drain = output_drain,
};

int sim_midi_add(struct sim_board *board, struct snd_card *card)
{
	struct snd_rawmidi *rmidi;
	int err;

	err = snd_rawmidi_new(card, card->shortname, 0, 1, 1, &rmidi);
	if (err)
		return err;
	strscpy(rmidi->name, "YM3802Sim MIDI", sizeof(rmidi->name));
	rmidi->info_flags = SNDRV_RAWMIDI_INFO_INPUT | SNDRV_RAWMIDI_INFO_OUTPUT |
			    SNDRV_RAWMIDI_INFO_DUPLEX;
	rmidi->private_data = board;
	snd_rawmidi_set_ops(rmidi, SNDRV_RAWMIDI_STREAM_INPUT, &input_ops);
	snd_rawmidi_set_ops(rmidi, SNDRV_RAWMIDI_STREAM_OUTPUT, &output_ops);
	return 0;
}
