// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Copies the first channel of a 48 kHz recording, as a faulty tape machine would.
 * Usage: tape-deck IN OUT.wav SPEED GAIN [ERASE_FROM_MS ERASE_TO_MS]...
 * SPEED and GAIN are in percent, and a negative gain inverts.
 */
#include <err.h>
#include <sndfile.h>
#include <stdint.h>
#include <stdlib.h>

#define FRAMES_PER_MS 48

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
	sf_count_t frames;

	if (argc < 5 || argc % 2 == 0 || atoi(argv[3]) <= 0)
		errx(EXIT_FAILURE, "usage: IN OUT.wav SPEED GAIN [ERASE_FROM_MS ERASE_TO_MS]...");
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
		const int16_t *pair = in + i * speed / 100;
		const int share = i * speed % 100;

		out[i] = (pair[0] * (100 - share) + pair[1] * share) * gain / (100 * 100);
	}
	if (!out || !file || sf_write_short(file, out, length) != length || sf_close(file))
		errx(EXIT_FAILURE, "cannot write %s", argv[2]);
	free(in);
	free(out);
	return EXIT_SUCCESS;
}
