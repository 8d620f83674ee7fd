// SPDX-License-Identifier: GPL-2.0-or-later
/* The command tape decode. */
#include <string.h>

#include "common/output.h"
#include "common/text.h"
#include "ctl/tape.h"
#include "tape/decode.h"
#include "tape/export.h"

#define MIN_MAX_DROPOUT 0.1
#define MAX_MAX_DROPOUT 60
#define STEADY_SHARE 0.004 /* a stripe's cells make a steady tempo seem to vary this much */

static const enum option_id outputs[] = { OPT_OUTPUT, OPT_CLOCKS, OPT_PLOT };

static bool collide(const char *first, const char *second)
{
	return second && (!strcmp(first, second) || output_same_file(first, second));
}

static int check_outputs(struct context *context)
{
	const char *const *options = context->line.options;

	for (size_t i = 0; i < ARRAY_SIZE(outputs); i++) {
		const char *path = options[outputs[i]];

		if (!path)
			continue;
		if (output_same_file(path, context->line.words[0]))
			return refuse(context, "%s would replace the audio; choose another name",
				      option_name(outputs[i]));
		for (size_t earlier = 0; earlier < i; earlier++)
			if (collide(path, options[outputs[earlier]]))
				return refuse(context, "%s and %s name one file; give each its own",
					      option_name(outputs[earlier]),
					      option_name(outputs[i]));
		if (output_check(path, options[OPT_FORCE], &context->error))
			return EXIT_FAILURE;
		fields_yield_stdout(&context->fields, path);
	}
	return EXIT_SUCCESS;
}

static int write_output(struct context *context, const struct stripe *stripe, enum option_id id)
{
	const struct command_line *line = &context->line;
	struct output output;

	if (output_open(&output, line->options[id], line->options[OPT_FORCE], &context->error))
		return -1;
	if (id == OPT_CLOCKS) {
		for (size_t i = 0; i < stripe->clocks.count; i++)
			fprintf(output.stream, "%.6f\n", stripe->clocks.items[i]);
	} else if (id == OPT_PLOT) {
		stripe_export_plot(stripe, basename(line->words[0]), output.stream);
	} else if (stripe_export_tempo_map(stripe, context->meter, output.stream,
					   &context->error)) {
		output_discard(&output);
		return -1;
	}
	return output_commit(&output, &context->error);
}

static void print_song(struct fields *fields, const struct stripe *stripe, size_t index)
{
	const struct stripe_song *song = &stripe->songs.items[index];
	const struct tempo_range tempo = stripe_song_tempo(stripe, song);
	const double *clocks = stripe_song_clocks(stripe, song);
	char bpm[64], text[256];

	if (tempo.fastest - tempo.slowest < STEADY_SHARE * tempo.mean)
		snprintf(bpm, sizeof(bpm), "%.1f", tempo.mean);
	else
		snprintf(bpm, sizeof(bpm), "%.1f to %.1f", tempo.slowest, tempo.fastest);
	snprintf(text, sizeof(text), "%zu: %.3f to %.3f s, %zu clocks, %s BPM", index + 1,
		 clocks[0], clocks[song->clocks - 1], song->clocks, bpm);
	field_text(fields, "song", text);

	for (size_t i = 0; i < song->dropouts; i++) {
		const struct stripe_dropout *dropout =
			&stripe->dropouts.items[song->first_dropout + i];

		snprintf(text, sizeof(text), "at %.3f s for %.0f ms, %zu clock%s put in%s",
			 dropout->span.start, (dropout->span.end - dropout->span.start) * 1e3,
			 dropout->clocks, text_plural(dropout->clocks),
			 dropout->uncertain ? " (uncertain: check the beat after it)" : "");
		field_text(fields, "dropout", text);
	}
}

static void print_json_lists(struct json *json, const struct stripe *stripe)
{
	json_begin_array(json, "songs");
	for (size_t i = 0; i < stripe->songs.count; i++) {
		const struct stripe_song *song = &stripe->songs.items[i];
		const struct tempo_range tempo = stripe_song_tempo(stripe, song);
		const double *clocks = stripe_song_clocks(stripe, song);

		json_begin_object(json, NULL);
		json_number(json, "start", clocks[0], 6);
		json_number(json, "end", clocks[song->clocks - 1], 6);
		json_integer(json, "clocks", song->clocks);
		json_number(json, "tempo", tempo.mean, 3);
		json_number(json, "slowest", tempo.slowest, 3);
		json_number(json, "fastest", tempo.fastest, 3);
		json_end_object(json);
	}
	json_end_array(json);

	json_begin_array(json, "dropouts");
	for (size_t i = 0; i < stripe->dropouts.count; i++) {
		const struct stripe_dropout *dropout = &stripe->dropouts.items[i];

		json_begin_object(json, NULL);
		json_number(json, "start", dropout->span.start, 6);
		json_number(json, "end", dropout->span.end, 6);
		json_integer(json, "clocks", dropout->clocks);
		json_bool(json, "uncertain", dropout->uncertain);
		json_end_object(json);
	}
	json_end_array(json);
}

static void print_summary(struct fields *fields, const struct stripe *stripe)
{
	field_count(fields, "channel", stripe->channel);
	field_number(fields, "low-tone", stripe->tones.low.hz, 0, "Hz");
	field_number(fields, "high-tone", stripe->tones.high.hz, 0, "Hz");
	field_count(fields, "clocks", stripe->clocks.count);
	if (fields->as_json)
		print_json_lists(&fields->json, stripe);
	else
		for (size_t i = 0; i < stripe->songs.count; i++)
			print_song(fields, stripe, i);
}

int tape_decode(struct context *context)
{
	struct decode_options options = { .max_dropout = STRIPE_DEFAULT_MAX_DROPOUT };
	struct stripe stripe;
	int64_t channel = 0;
	int result;

	if (option_integer(context, OPT_CHANNEL, 1, STRIPE_MAX_CHANNELS, &channel) ||
	    option_decimal(context, OPT_MAX_DROPOUT, MIN_MAX_DROPOUT, MAX_MAX_DROPOUT,
			   &options.max_dropout))
		return EXIT_USAGE;
	options.channel = channel;
	result = check_outputs(context);
	if (result)
		return result;
	if (stripe_decode_file(context->line.words[0], &options, &stripe, &context->error))
		return EXIT_FAILURE;

	for (size_t i = 0; i < ARRAY_SIZE(outputs) && !result; i++)
		if (context->line.options[outputs[i]] && write_output(context, &stripe, outputs[i]))
			result = EXIT_FAILURE;
	if (!result)
		print_summary(&context->fields, &stripe);
	stripe_free(&stripe);
	return result;
}
