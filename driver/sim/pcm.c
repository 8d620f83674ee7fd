// SPDX-License-Identifier: GPL-2.0-only
/* The tape, SYNC and CLICK jacks as a PCM device, which runs on the host's clock. */

#include <linux/sizes.h>
#include <sound/core.h>
#include <sound/pcm.h>

#include "sim.h"

#define RATE		48000
/* A frame is a whole number of thirds of a nanosecond. */
#define THIRDS		3
#define FRAME		62500
#define TICK_NS		NSEC_PER_MSEC
#define MIN_PERIOD	(2 * RATE / MSEC_PER_SEC)
#define AMPLITUDE	16384
#define HYSTERESIS	128
/* Samples reach RxF this late, so that their edges are known ahead. */
#define PLAYBACK_DELAY_NS	(3 * TICK_NS)

static u64 thirds_since_start(const struct sim_stream *stream, ktime_t time)
{
	return THIRDS * max_t(s64, ktime_sub(time, stream->start), 0);
}

/* Returns the frame at the stream's position, and moves on. */
static __le16 *next_frame(struct sim_stream *stream)
{
	struct snd_pcm_runtime *runtime = stream->substream->runtime;
	__le16 *frame = (__le16 *)runtime->dma_area + stream->position * runtime->channels;
	u32 position = stream->position + 1;

	if (!(position % (u32)runtime->period_size))
		stream->period_ended = true;
	WRITE_ONCE(stream->position, position == runtime->buffer_size ? 0 : position);
	return frame;
}

/*
 * Records the jacks' present levels up to now. A sample is the mean level over
 * its frame, which limits the bandwidth and keeps the time of each edge.
 */
void sim_pcm_capture(struct sim_board *board)
{
	struct sim_pcm *pcm = &board->pcm;
	struct sim_stream *stream = &pcm->capture;
	u8 outputs = board->outputs;
	const int levels[SIM_CAPTURE_CHANNELS] = {
		outputs & MCS_OUT_CARRIER ? (outputs & MCS_OUT_TXF ? 1 : -1) : 0,
		!!(outputs & MCS_OUT_SYNC),
		!!(outputs & MCS_OUT_CLICK),
	};
	u64 end;

	if (!stream->running)
		return;
	end = thirds_since_start(stream, sim_host_time(board, board->now));
	while (stream->elapsed < end) {
		s32 span = min_t(u64, end - stream->elapsed, FRAME - pcm->filled);
		__le16 *frame;
		int i;

		for (i = 0; i < SIM_CAPTURE_CHANNELS; i++)
			pcm->sums[i] += levels[i] * span;
		stream->elapsed += span;
		pcm->filled += span;
		if (pcm->filled < FRAME)
			break;

		frame = next_frame(stream);
		for (i = 0; i < SIM_CAPTURE_CHANNELS; i++) {
			frame[i] = cpu_to_le16(pcm->sums[i] * AMPLITUDE / FRAME);
			pcm->sums[i] = 0;
		}
		pcm->filled = 0;
	}
}

static void schedule_tape_edge(struct sim_board *board)
{
	u64 time;

	if (kfifo_peek(&board->pcm.edges, &time))
		board->due[SIM_EVENT_TAPE_EDGE] = max(time, board->now);
}

void sim_pcm_tape_edge(struct sim_board *board)
{
	kfifo_skip(&board->pcm.edges);
	schedule_tape_edge(board);
	board->wires.tape = !board->wires.tape;
	sim_wires_update(board);
}

/* The comparator flips where the line between two samples crosses its threshold. */
static void compare(struct sim_board *board, s16 sample)
{
	struct sim_pcm *pcm = &board->pcm;
	int threshold = pcm->comparator ? -HYSTERESIS : HYSTERESIS;

	if (pcm->comparator ? sample < threshold : sample > threshold) {
		u32 part = (u32)abs(threshold - pcm->last_sample) * FRAME /
			   abs(sample - pcm->last_sample);
		u64 ns = div_u64(pcm->playback.elapsed + part, THIRDS) + PLAYBACK_DELAY_NS;
		ktime_t time = ktime_add_ns(pcm->playback.start, ns);

		kfifo_put(&pcm->edges, sim_model_time(board, time));
		pcm->comparator = !pcm->comparator;
	}
	pcm->last_sample = sample;
}

/* Stops at the end of a period, since what lies beyond may not have been written. */
static void play(struct sim_board *board)
{
	struct sim_stream *stream = &board->pcm.playback;
	u64 end = thirds_since_start(stream, board->entered);

	while (stream->elapsed + FRAME <= end && !stream->period_ended &&
	       !kfifo_is_full(&board->pcm.edges)) {
		compare(board, le16_to_cpup(next_frame(stream)));
		stream->elapsed += FRAME;
	}
	schedule_tape_edge(board);
}

static void end_period(struct kthread_work *work)
{
	snd_pcm_period_elapsed(container_of(work, struct sim_stream, period_work)->substream);
}

static enum hrtimer_restart tick(struct hrtimer *timer)
{
	struct sim_stream *stream = container_of(timer, struct sim_stream, timer);
	struct sim_board *board = stream->board;
	bool running, period_ended;

	sim_enter(board);
	running = stream->running;
	if (stream == &board->pcm.capture)
		sim_pcm_capture(board);
	else if (running)
		play(board);
	period_ended = stream->period_ended;
	stream->period_ended = false;
	sim_leave(board);

	if (!running)
		return HRTIMER_NORESTART;
	if (period_ended)
		sim_defer(&stream->period_work);
	hrtimer_forward_now(timer, TICK_NS);
	return HRTIMER_RESTART;
}

static struct sim_stream *stream_of(struct snd_pcm_substream *substream)
{
	struct sim_board *board = snd_pcm_substream_chip(substream);

	return substream->stream == SNDRV_PCM_STREAM_CAPTURE ? &board->pcm.capture :
							       &board->pcm.playback;
}

static int pcm_open(struct snd_pcm_substream *substream)
{
	int channels = substream->stream == SNDRV_PCM_STREAM_CAPTURE ? SIM_CAPTURE_CHANNELS : 1;

	substream->runtime->hw = (struct snd_pcm_hardware) {
		.info = SNDRV_PCM_INFO_INTERLEAVED | SNDRV_PCM_INFO_MMAP |
			SNDRV_PCM_INFO_MMAP_VALID,
		.formats = SNDRV_PCM_FMTBIT_S16_LE,
		.rates = SNDRV_PCM_RATE_48000,
		.rate_min = RATE,
		.rate_max = RATE,
		.channels_min = channels,
		.channels_max = channels,
		.buffer_bytes_max = SZ_1M,
		.period_bytes_min = MIN_PERIOD * channels * sizeof(s16),
		.period_bytes_max = SZ_512K,
		.periods_min = 2,
		.periods_max = 1024,
	};
	stream_of(substream)->substream = substream;
	return snd_pcm_hw_constraint_integer(substream->runtime, SNDRV_PCM_HW_PARAM_PERIODS);
}

static int pcm_sync_stop(struct snd_pcm_substream *substream)
{
	hrtimer_cancel(&stream_of(substream)->timer);
	kthread_cancel_work_sync(&stream_of(substream)->period_work);
	return 0;
}

static int pcm_prepare(struct snd_pcm_substream *substream)
{
	struct sim_stream *stream = stream_of(substream);
	struct sim_board *board = stream->board;

	sim_lock(board);
	stream->elapsed = 0;
	stream->position = 0;
	stream->period_ended = false;
	if (stream == &board->pcm.capture) {
		board->pcm.filled = 0;
		memset(board->pcm.sums, 0, sizeof(board->pcm.sums));
	}
	sim_unlock(board);
	return 0;
}

static int pcm_trigger(struct snd_pcm_substream *substream, int command)
{
	struct sim_stream *stream = stream_of(substream);
	struct sim_board *board = stream->board;

	sim_enter(board);
	stream->running = command == SNDRV_PCM_TRIGGER_START;
	if (stream->running) {
		stream->start = board->entered;
		hrtimer_start(&stream->timer, ktime_add_ns(stream->start, TICK_NS),
			      HRTIMER_MODE_ABS_HARD);
	}
	sim_leave(board);
	return 0;
}

static snd_pcm_uframes_t pcm_pointer(struct snd_pcm_substream *substream)
{
	return READ_ONCE(stream_of(substream)->position);
}

static const struct snd_pcm_ops pcm_ops = {
	.open = pcm_open,
	.close = pcm_sync_stop,
	.prepare = pcm_prepare,
	.trigger = pcm_trigger,
	.sync_stop = pcm_sync_stop,
	.pointer = pcm_pointer,
};

static void init_stream(struct sim_board *board, struct sim_stream *stream)
{
	stream->board = board;
	hrtimer_setup(&stream->timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	kthread_init_work(&stream->period_work, end_period);
}

int sim_pcm_add(struct sim_board *board, struct snd_card *card)
{
	struct snd_pcm *pcm;
	int err;

	init_stream(board, &board->pcm.capture);
	init_stream(board, &board->pcm.playback);
	INIT_KFIFO(board->pcm.edges);

	err = snd_pcm_new(card, card->shortname, 0, 1, 1, &pcm);
	if (err)
		return err;
	strscpy(pcm->name, "YM3802Sim jacks", sizeof(pcm->name));
	pcm->private_data = board;
	snd_pcm_set_ops(pcm, SNDRV_PCM_STREAM_CAPTURE, &pcm_ops);
	snd_pcm_set_ops(pcm, SNDRV_PCM_STREAM_PLAYBACK, &pcm_ops);
	return snd_pcm_set_managed_buffer_all(pcm, SNDRV_DMA_TYPE_VMALLOC, NULL, 0, 0);
}
