// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Plays a mono recording, and prints when its first sample went out, on the monotonic clock.
 * Usage: timed-play PCM AUDIO
 */
#include <alsa/asoundlib.h>
#include <err.h>
#include <math.h>
#include <sndfile.h>

#include "alsa/core/loop.h"

#define BUFFER_US 400000
#define READINGS 100
#define READING_US 710

/* A card counts in steps, and so is mostly behind: the earliest of many readings is right. */
static double find_start(snd_pcm_t *pcm, sf_count_t written, int rate)
{
	double start = INFINITY;
	snd_pcm_sframes_t waiting;

	for (size_t i = 0; i < READINGS && !snd_pcm_delay(pcm, &waiting); i++) {
		start = fmin(start, loop_now() - (double)(written - waiting) / rate);
		usleep(READING_US);
	}
	return start;
}

int main(int argc, char **argv)
{
	SF_INFO info = { 0 };
	SNDFILE *file = argc == 3 ? sf_open(argv[2], SFM_READ, &info) : NULL;
	short samples[4096];
	sf_count_t count, written = 0;
	double start = INFINITY;
	snd_pcm_t *pcm;

	if (!file || info.channels != 1)
		errx(EXIT_FAILURE, "usage: timed-play PCM MONO_AUDIO");
	if (snd_pcm_open(&pcm, argv[1], SND_PCM_STREAM_PLAYBACK, 0) ||
	    snd_pcm_set_params(pcm, SND_PCM_FORMAT_S16, SND_PCM_ACCESS_RW_INTERLEAVED, 1,
			       info.samplerate, 0, BUFFER_US))
		errx(EXIT_FAILURE, "cannot play to %s", argv[1]);
	while ((count = sf_read_short(file, samples, sizeof(samples) / sizeof(*samples)))) {
		if (snd_pcm_writei(pcm, samples, count) != count)
			errx(EXIT_FAILURE, "the sound broke off");
		written += count;
		if (isinf(start) && snd_pcm_state(pcm) == SND_PCM_STATE_RUNNING)
			start = find_start(pcm, written, info.samplerate);
	}
	snd_pcm_drain(pcm);
	printf("%.6f\n", start);
	return EXIT_SUCCESS;
}
