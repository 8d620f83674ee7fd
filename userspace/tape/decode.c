// SPDX-License-Identifier: GPL-2.0-or-later
#include "tape/decode.h"

#include <errno.h>
#include <fcntl.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tape/songs.h"

#define MAX_SECONDS (STRIPE_MAX_HOURS * 3600.0)

struct decoder {
	const struct audio_source *source;
	struct demodulator *channels[STRIPE_MAX_CHANNELS]; /* NULL for those not searched */
	float *samples;
	double duration;
};

static int refuse_length(struct error *error)
{
	return error_set(error, "the audio is longer than the limit of %d hours; split it",
			 STRIPE_MAX_HOURS);
}

static int check_source(const struct audio_source *source, unsigned int channel,
			struct error *error)
{
	if (source->rate < STRIPE_MIN_RATE || source->rate > STRIPE_MAX_RATE)
		return error_set(error, "the sample rate of %u Hz is outside %d to %d; resample it",
				 source->rate, STRIPE_MIN_RATE, STRIPE_MAX_RATE);
	if (!source->channels || source->channels > STRIPE_MAX_CHANNELS)
		return error_set(error,
				 "%u channels are outside the limits of 1 to %d; export the "
				 "stripe's track alone",
				 source->channels, STRIPE_MAX_CHANNELS);
	if (channel > source->channels)
		return error_set(error, "there is no channel %u; choose from 1 to %u", channel,
				 source->channels);
	return 0;
}

static int prepare(struct decoder *decoder, unsigned int channel, struct error *error)
{
	const struct audio_source *source = decoder->source;

	for (unsigned int i = 0; i < source->channels; i++) {
		if (channel && channel != i + 1)
			continue;
		decoder->channels[i] = demodulator_new(source->rate);
		if (!decoder->channels[i])
			return error_no_memory(error);
	}
	decoder->samples = calloc(source->channels, BANDPASS_MAX_INPUT * sizeof(float));
	return decoder->samples ? 0 : error_no_memory(error);
}

static int read_audio(struct decoder *decoder, struct error *error)
{
	const struct audio_source *source = decoder->source;
	long frames;

	while ((frames = source->read(source->context, decoder->samples, BANDPASS_MAX_INPUT,
				      error)) > 0) {
		decoder->duration += (double)frames / source->rate;
		if (decoder->duration > MAX_SECONDS)
			return refuse_length(error);
		for (unsigned int i = 0; i < source->channels; i++)
			if (decoder->channels[i] &&
			    !demodulator_feed(decoder->channels[i], decoder->samples + i, frames,
					      source->channels))
				return error_no_memory(error);
	}
	return frames < 0 ? -1 : 0;
}

static double clocks_heard(const struct stripe *stripe)
{
	size_t count = stripe->clocks.count;

	for (size_t i = 0; i < stripe->dropouts.count; i++)
		count -= stripe->dropouts.items[i].clocks;
	return count;
}

/* A stripe bleeds into the tracks beside it, so of two that are as complete, the louder wins. */
static bool is_better(const struct stripe *stripe, const struct stripe *rival)
{
	const double heard = clocks_heard(stripe), rival_heard = clocks_heard(rival);

	if (heard > 1.02 * rival_heard || rival_heard > 1.02 * heard)
		return heard > rival_heard;
	return stripe->tones.low.amplitude > rival->tones.low.amplitude;
}

static int pick_channel(struct decoder *decoder, const struct decode_options *options,
			struct stripe *best, struct error *error)
{
	for (unsigned int i = 0; i < decoder->source->channels; i++) {
		struct stripe stripe = { .channel = i + 1, .duration = decoder->duration };
		const struct pulse_train *train;

		if (!decoder->channels[i])
			continue;
		train = demodulator_finish(decoder->channels[i]);
		if (!train || !songs_assemble(train, options->max_dropout, &stripe)) {
			stripe_free(&stripe);
			return error_no_memory(error);
		}
		if (is_better(&stripe, best)) {
			stripe_free(best);
			*best = stripe;
		} else {
			stripe_free(&stripe);
		}
	}
	if (best->songs.count)
		return 0;
	if (options->channel && decoder->source->channels > 1)
		return error_set(error,
				 "no sync stripe found on channel %u; leave out --channel to "
				 "search them all",
				 options->channel);
	return error_set(error, "no sync stripe found; check that the audio holds the tape's sync "
				"track, and that this is FSK sync and not SMPTE time code");
}

int stripe_decode(const struct audio_source *source, const struct decode_options *options,
		  struct stripe *stripe, struct error *error)
{
	struct decoder decoder = { .source = source };
	const bool failed = check_source(source, options->channel, error) ||
			    prepare(&decoder, options->channel, error) ||
			    read_audio(&decoder, error);
	int result;

	*stripe = (struct stripe){ 0 };
	result = failed ? -1 : pick_channel(&decoder, options, stripe, error);
	if (result)
		stripe_free(stripe);
	for (size_t i = 0; i < ARRAY_SIZE(decoder.channels); i++)
		demodulator_free(decoder.channels[i]);
	free(decoder.samples);
	return result;
}

static long read_sound_file(void *context, float *samples, size_t frames, struct error *error)
{
	const sf_count_t count = sf_readf_float(context, samples, frames);

	if (sf_error(context))
		return error_set(error,
				 "the audio is damaged (%s); convert what is left to WAV, for "
				 "example with sox",
				 sf_strerror(context));
	return count;
}

static int decode_descriptor(int fd, const struct decode_options *options, struct stripe *stripe,
			     struct error *error)
{
	SF_INFO info = { 0 };
	SNDFILE *file = sf_open_fd(fd, SFM_READ, &info, SF_FALSE);
	const struct audio_source source = { .rate = info.samplerate,
					     .channels = info.channels,
					     .read = read_sound_file,
					     .context = file };
	int result;

	if (!file)
		return error_set(error, "cannot be read as audio (%s); use WAV, AIFF or FLAC",
				 sf_strerror(NULL));
	/* The header of a stream often claims the greatest length that it can. */
	if (info.seekable && info.frames != SF_COUNT_MAX &&
	    info.frames > MAX_SECONDS * info.samplerate)
		result = refuse_length(error);
	else
		result = stripe_decode(&source, options, stripe, error);
	sf_close(file);
	return result;
}

int stripe_decode_file(const char *path, const struct decode_options *options,
		       struct stripe *stripe, struct error *error)
{
	const int fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
	int result;

	if (fd < 0)
		return error_set(error, "cannot open %s: %s", path, strerror(errno));
	result = decode_descriptor(fd, options, stripe, error);
	close(fd);
	return result ? error_prefix(error, "%s", path) : 0;
}
