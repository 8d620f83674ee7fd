// SPDX-License-Identifier: GPL-2.0-only
/* The far end of the MIDI cables as a rawmidi device. */

#include <sound/core.h>
#include <sound/rawmidi.h>

#include "sim.h"

/* Enough for the far end's FIFO at 75 baud */
#define DRAIN_TIMEOUT	HZ

/* Returns how many bytes the reader had no room for. */
static unsigned int hand_to_reader(struct sim_midi *midi, const u8 *bytes, unsigned int count)
{
	unsigned int i, dropped = 0;

	for (i = 0; i < count && midi->input; i++)
		dropped += snd_rawmidi_receive(midi->input, &bytes[i], 1) != 1;
	return dropped;
}

static unsigned int take_from_writer(struct sim_midi *midi, u8 *bytes, size_t room)
{
	int count;

	if (!room || !midi->complete)
		return 0;
	count = max(snd_rawmidi_transmit(midi->output, bytes, min(midi->complete, room)), 0);
	midi->complete -= count;
	return count;
}

/* Moves bytes between ALSA's buffers and the far end's FIFOs. Needs midi->lock. */
static void exchange(struct sim_board *board)
{
	struct sim_far_end *far = &board->far_end;
	struct sim_midi *midi = &board->midi;
	unsigned int received, fetched = 0, dropped = 0;
	u8 bytes[SIM_FAR_END_FIFO];
	size_t room;
	bool idle;

	do {
		sim_lock(board);
		if (fetched) {
			sim_catch_up(board);
			sim_far_end_queue(board, bytes, fetched);
			sim_settle(board);
		}
		board->stats[SIM_FAR_END_DROPPED] += dropped;
		received = kfifo_out(&far->received, bytes, sizeof(bytes));
		room = sim_far_end_room(board);
		idle = !far->shifter.busy;
		far->needs_alsa = false;
		sim_unlock(board);

		dropped = hand_to_reader(midi, bytes, received);
		fetched = take_from_writer(midi, bytes, room);
	} while (fetched || dropped);
	if (idle)
		wake_up(&midi->drained);
}

static void serve(struct kthread_work *work)
{
	struct sim_board *board = container_of(work, struct sim_board, midi.work);
	unsigned long flags;

	spin_lock_irqsave(&board->midi.lock, flags);
	exchange(board);
	spin_unlock_irqrestore(&board->midi.lock, flags);
}

static void attach(struct snd_rawmidi_substream *substream, bool attached)
{
	struct sim_board *board = substream->rmidi->private_data;
	struct sim_midi *midi = &board->midi;
	unsigned long flags;

	sim_enter(board);
	sim_leave(board);

	spin_lock_irqsave(&midi->lock, flags);
	if (substream->stream == SNDRV_RAWMIDI_STREAM_INPUT) {
		midi->input = attached ? substream : NULL;
	} else {
		const struct snd_rawmidi_runtime *runtime = substream->runtime;

		midi->output = attached ? substream : NULL;
		/* Between triggers, ALSA also counts bytes that it has not copied yet. */
		midi->complete = attached ? runtime->buffer_size - READ_ONCE(runtime->avail) : 0;
		exchange(board);
	}
	spin_unlock_irqrestore(&midi->lock, flags);
}

static int midi_open(struct snd_rawmidi_substream *substream)
{
	attach(substream, true);
	return 0;
}

static int midi_close(struct snd_rawmidi_substream *substream)
{
	struct sim_board *board = substream->rmidi->private_data;

	attach(substream, false);
	if (substream->stream == SNDRV_RAWMIDI_STREAM_INPUT)
		WRITE_ONCE(board->far_end.stamped, false);
	return 0;
}

/* The input runs from open to close, so a reader misses nothing before its first read. */
static void input_trigger(struct snd_rawmidi_substream *substream, int up)
{
	struct sim_board *board = substream->rmidi->private_data;

	WRITE_ONCE(board->far_end.stamped, substream->framing);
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

/* If bytes are left, ALSA has used up its own time to wait. */
static void output_drain(struct snd_rawmidi_substream *substream)
{
	struct sim_board *board = substream->rmidi->private_data;

	if (snd_rawmidi_transmit_empty(substream))
		wait_event_interruptible_timeout(board->midi.drained, line_idle(board),
						 DRAIN_TIMEOUT);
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

void sim_midi_init(struct sim_board *board)
{
	spin_lock_init(&board->midi.lock);
	init_waitqueue_head(&board->midi.drained);
	kthread_init_work(&board->midi.work, serve);
}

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
