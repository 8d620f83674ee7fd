// SPDX-License-Identifier: GPL-2.0-or-later
/* The command tape encode. */
#include "common/midi.h"
#include "common/output.h"
#include "ctl/tape.h"
#include "tape/decode.h"
#include "tape/encode.h"

#define MAX_BARS 100000
#define MIN_LEADER 0.1
#define MAX_LEADER 600
#define MIN_LEVEL (-60)

static int check_form(struct context *context)
{
	const struct command_line *line = &context->line;
	const char *const *options = line->options;

	if (!options[OPT_OUTPUT])
		return refuse(context, "name the audio file with -o, such as -o stripe.wav");
	if (!line->count && !(options[OPT_TEMPO] && options[OPT_BARS]))
		return refuse(context, "give a MIDI file, or else both --tempo and --bars");
	if (line->count && (options[OPT_TEMPO] || options[OPT_METER]))
		return refuse(context, "a MIDI file brings its own tempo and meter; leave out the "
				       "file, or --tempo and --meter");
	if (line->count && output_same_file(line->words[0], options[OPT_OUTPUT]))
		return refuse(context, "the stripe would replace the song; choose another name");
	return EXIT_SUCCESS;
}

static int read_song(const char *path, struct tempo_map *map, double *quarters, struct error *error)
{
	struct smf smf;
	int result;

	if (smf_load(&smf, path, error))
		return -1;
	result = tempo_map_from_smf(map, &smf, error);
	if (!result)
		*quarters = tempo_map_convert(map, smf.end_tick, TEMPO_TICKS, TEMPO_QUARTERS);
	smf_free(&smf);
	return result;
}

int tape_encode(struct context *context)
{
	const struct command_line *line = &context->line;
	struct tempo_map map;
	struct encode_job job = { .map = &map,
				  .leader = 2,
				  .level = -6,
				  .path = line->options[OPT_OUTPUT],
				  .force = line->options[OPT_FORCE] };
	struct encode_result made;
	int64_t bars = 0, rate = 48000;
	double bpm = 0;
	int result;

	if (option_decimal(context, OPT_TEMPO, MIDI_MIN_BPM, MIDI_MAX_BPM, &bpm) ||
	    option_integer(context, OPT_BARS, 1, MAX_BARS, &bars) ||
	    option_integer(context, OPT_RATE, STRIPE_MIN_RATE, STRIPE_MAX_RATE, &rate) ||
	    option_decimal(context, OPT_LEADER, MIN_LEADER, MAX_LEADER, &job.leader) ||
	    option_decimal(context, OPT_LEVEL, MIN_LEVEL, 0, &job.level) || check_form(context) ||
	    stripe_choose_format(job.path, &context->error) < 0)
		return EXIT_USAGE;

	if (line->count ? read_song(line->words[0], &map, &job.quarters, &context->error)
			: tempo_map_constant(&map, bpm, context->meter, &context->error))
		return EXIT_FAILURE;
	if (bars)
		job.quarters = tempo_map_bar_start(&map, bars);
	job.rate = rate;
	result = stripe_encode(&job, &made, &context->error);
	tempo_map_free(&map);
	if (result)
		return EXIT_FAILURE;

	field_count(&context->fields, "clocks", made.clocks);
	field_number(&context->fields, "first-clock", made.first_clock, 3, "s");
	field_number(&context->fields, "duration", made.duration, 3, "s");
	return EXIT_SUCCESS;
}
