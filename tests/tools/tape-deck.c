// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Copies the first channel of a 48 kHz recording, as a faulty tape machine would.
 * Usage: tape-deck [--wow] IN OUT.wav SPEED GAIN [ERASE_FROM_MS ERASE_TO_MS]...
 * SPEED and GAIN are in percent, and a negative gain inverts. The wow is 0.5 %, once a second.
 */
#include <err.h>
#include <math.h>
#include <sndfile.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define FRAMES_PER_MS 48
#define WOW 0.005
#define WOW_RADIANS (2 * M_PI / 1000 / FRAMES_PER_MS) /* to the frame */

static int16_t *read_first_channel(const char *path, sf_count_t *frames)
{
	SF_INFO info = { 0 };
	SNDFILE *file = sf_open(path, SFM_READ, &info);
	int16_t *samples = file ? calloc(info.frames + 1, info.channels * sizeof(int16_t)) : NULL;

	if (!samples)
		errx(EXIT_FAILURE, "cannot read %s: %s", path, sf_strerror(file));
	*frames = sf_readf_short(file, samples, info.frames);
	for (sf_count_t i = 0; i < *frames; i++)
		samples[i] = samples[i * info.channels];
	sf_close(file);
	return samples;
}

int main(int argc, char **argv)
{
	SF_INFO info = { .samplerate = FRAMES_PER_MS * 1000,
			 .channels = 1,
			 .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16 };
	const bool has_wow = argc > 1 && !strcmp(argv[1], "--wow");
	sf_count_t frames;

	argc -= has_wow;
	argv += has_wow;
	if (argc < 5 || argc % 2 == 0 || atoi(argv[3]) <= 0)
		errx(EXIT_FAILURE,
		     "usage: [--wow] IN OUT.wav SPEED GAIN [ERASE_FROM_MS ERASE_TO_MS]...");
	const int speed = atoi(argv[3]), gain = atoi(argv[4]);
	int16_t *in = read_first_channel(argv[1], &frames);
	const sf_count_t length = frames ? (frames - 1) * 100 / speed : 0;
	int16_t *out = calloc(length + 1, sizeof(*out));
	SNDFILE *file = sf_open(argv[2], SFM_WRITE, &info);

	for (int i = 5; i < argc; i += 2) {
		const sf_count_t end = atol(argv[i + 1]) * FRAMES_PER_MS;

		for (sf_count_t at = atol(argv[i]) * FRAMES_PER_MS; at < end && at < frames; at++)
			in[at] = 0;
	}
	for (sf_count_t i = 0; out && i < length; i++) {
		const double lead = has_wow ? WOW * sin(WOW_RADIANS * i) / WOW_RADIANS : 0;
		const sf_count_t hundredths = fmin(i + lead, length) * speed;
		const int16_t *pair = in + hundredths / 100;
		const int share = hundredths % 100;

		out[i] = (pair[0] * (100 - share) + pair[1] * share) * gain / (100 * 100);
	}
	if (!out || !file || sf_write_short(file, out, length) != length || sf_close(file))
		errx(EXIT_FAILURE, "cannot write %s", argv[2]);
	free(in);
	free(out);
	return EXIT_SUCCESS;
}
