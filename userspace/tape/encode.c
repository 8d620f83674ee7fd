// SPDX-License-Identifier: GPL-2.0-or-later
#include "tape/encode.h"

#include <math.h>
#include <sndfile.h>
#include <string.h>
#include <unistd.h>

#include "common/midi.h"
#include "common/output.h"
#include "tape/decode.h"

#define CELLS_PER_SECOND 1200
#define PULSE_SECONDS 0.002048
#define TRAILER_SECONDS 1.0
#define BPM_SLACK 0.01 /* a MIDI file cannot hold each tempo exactly */
#define MAX_RIFF_BYTES 4.29e9

struct modulator {
	const struct encode_job *job;
	const struct encode_result *plan;
	size_t clock; /* the one whose pulse is not over yet */
	double clock_time;
};

int stripe_choose_format(const char *path, struct error *error)
{
	static const struct {
		const char *ending;
		int format;
	} formats[] = {
		{ ".wav", SF_FORMAT_WAV },
		{ ".aif", SF_FORMAT_AIFF },
		{ ".aiff", SF_FORMAT_AIFF },
		{ ".flac", SF_FORMAT_FLAC },
	};
	const char *ending = strrchr(path, '.');

	for (size_t i = 0; ending && i < ARRAY_SIZE(formats); i++)
		if (!strcasecmp(ending, formats[i].ending))
			return formats[i].format;
	return error_set(
		error,
		"cannot tell the audio format of '%s'; end the name with .wav, .aiff or .flac",
		path);
}

static int check_tempos(const struct encode_job *job, struct error *error)
{
	for (size_t i = 0; i < job->map->tempos.count; i++) {
		const double quarter = job->map->tempos.items[i].start[TEMPO_QUARTERS];
		const double bpm = tempo_map_bpm(job->map, quarter, TEMPO_QUARTERS);

		if (quarter < job->quarters &&
		    (bpm < MIDI_MIN_BPM - BPM_SLACK || bpm > MIDI_MAX_BPM + BPM_SLACK))
			return error_set(
				error,
				"the tempo in bar %.0f is %.2f BPM; change it to between %g and %g",
				floor(tempo_map_bar_at(job->map, quarter)) + 1, bpm, MIDI_MIN_BPM,
				MIDI_MAX_BPM);
	}
	return 0;
}

static int make_plan(const struct encode_job *job, int format, struct encode_result *plan,
		     struct error *error)
{
	const double seconds =
		tempo_map_convert(job->map, job->quarters, TEMPO_QUARTERS, TEMPO_SECONDS);

	plan->first_clock = round(job->leader * CELLS_PER_SECOND) / CELLS_PER_SECOND;
	plan->duration = plan->first_clock + seconds + TRAILER_SECONDS;
	if (job->quarters <= 0)
		return error_set(error, "the song has no length; give one with --bars");
	if (check_tempos(job, error))
		return -1;
	if (plan->duration > STRIPE_MAX_HOURS * 3600)
		return error_set(error,
				 "the stripe would be longer than the limit of %d hours; shorten "
				 "it with --bars",
				 STRIPE_MAX_HOURS);
	if (format != SF_FORMAT_FLAC &&
	    plan->duration * job->rate * sizeof(int16_t) > MAX_RIFF_BYTES)
		return error_set(
			error,
			"the stripe is too long for WAV or AIFF; use .flac or a lower --rate");
	/* The slack keeps a rounding error from adding a clock at the very end. */
	plan->clocks = ceil(job->quarters * MIDI_CLOCKS_PER_QUARTER - 1e-6);
	return 0;
}

/* A cell holds two cycles if its middle lies in a pulse, and else one. Cells come in order. */
static unsigned int cycles_in_cell(struct modulator *modulator, uint64_t cell)
{
	const double middle = (cell + 0.5) / CELLS_PER_SECOND - modulator->plan->first_clock;

	while (middle >= modulator->clock_time + PULSE_SECONDS) {
		const double quarter = (double)++modulator->clock / MIDI_CLOCKS_PER_QUARTER;

		modulator->clock_time = modulator->clock < modulator->plan->clocks
						? tempo_map_convert(modulator->job->map, quarter,
								    TEMPO_QUARTERS, TEMPO_SECONDS)
						: INFINITY;
	}
	return middle >= modulator->clock_time ? 2 : 1;
}

static bool write_samples(SNDFILE *file, const struct encode_job *job,
			  const struct encode_result *plan)
{
	struct modulator modulator = { .job = job, .plan = plan };
	const uint64_t total = llround(plan->duration * job->rate);
	const float peak = INT16_MAX * pow(10, job->level / 20);
	int16_t samples[4096];
	sf_count_t count = 0;

	for (uint64_t i = 0; i < total; i++) {
		const uint64_t scaled = i * CELLS_PER_SECOND;
		const float phase = (float)(scaled % job->rate) / job->rate;
		const unsigned int cycles = cycles_in_cell(&modulator, scaled / job->rate);

		samples[count++] = lrintf(peak * sinf((float)(2 * M_PI) * cycles * phase));
		if (count == ARRAY_SIZE(samples) || i + 1 == total) {
			if (sf_write_short(file, samples, count) != count)
				return false;
			count = 0;
		}
	}
	return true;
}

static int write_audio(int fd, int format, const struct encode_job *job,
		       const struct encode_result *plan, struct error *error)
{
	SF_INFO info = { .samplerate = job->rate,
			 .channels = 1,
			 .format = format | SF_FORMAT_PCM_16 };
	SNDFILE *file = sf_open_fd(fd, SFM_WRITE, &info, SF_FALSE);
	int result = 0, closed;

	if (!file || !write_samples(file, job, plan))
		result = error_set(error, "cannot write %s: %s", job->path, sf_strerror(file));
	closed = file ? sf_close(file) : 0;
	if (closed && !result)
		result =
			error_set(error, "cannot write %s: %s", job->path, sf_error_number(closed));
	return result;
}

int stripe_encode(const struct encode_job *job, struct encode_result *result, struct error *error)
{
	const int format = stripe_choose_format(job->path, error);
	struct output output;

	if (format < 0 || make_plan(job, format, result, error) ||
	    output_open(&output, job->path, job->force, error))
		return -1;
	if (write_audio(fileno(output.stream), format, job, result, error)) {
		output_discard(&output);
		return -1;
	}
	return output_commit(&output, error);
}
