// SPDX-License-Identifier: GPL-2.0-or-later
/* The command tape save. */
#include <poll.h>
#include <string.h>

#include "common/input.h"
#include "ctl/card.h"
#include "ctl/interrupt.h"
#include "ctl/progress.h"
#include "ctl/tape.h"
#include "ctl/tape_line.h"

/* The driver takes bytes long before they leave, so the bar goes by the time. */
static int send_bytes(struct context *context, const uint8_t *bytes, size_t size, double seconds)
{
	const double end = progress_now() + seconds;
	int result = 0;

	for (size_t done = 0; result >= 0 && !interrupt_came();) {
		const double left = end - progress_now();

		progress_draw(1 - left / seconds, left);
		if (done < size) {
			result = ym3802_tape_write(context->card, bytes + done, size - done,
						   INTERRUPT_CHECK_MS);
			done += result > 0 ? result : 0;
		} else if (left * 1000 > INTERRUPT_CHECK_MS) {
			poll(NULL, 0, INTERRUPT_CHECK_MS);
		} else {
			result = ym3802_tape_close(context->card, true);
			break;
		}
	}
	progress_clear();
	if (interrupt_came())
		return fail(context, "interrupted, so the file on tape is incomplete; rewind, and "
				     "save it again");
	return card_check(context, result, NULL);
}

static int save_file(struct context *context, const struct cassette_file *file)
{
	uint8_t *bytes;
	double seconds;
	uint32_t baud;
	size_t size;
	int result = tape_take_line(context, YM3802_TAPE_SAVE, &baud);

	if (result)
		return result;
	if (cassette_encode(file, NULL, baud, &bytes, &size, &context->error))
		return EXIT_FAILURE;
	seconds = cassette_seconds(size, baud);
	interrupt_catch();
	result = send_bytes(context, bytes, size, seconds);
	free(bytes);
	if (result)
		return result;

	tape_show_file(context, file);
	field_number(&context->fields, "duration", seconds, 1, "s");
	return EXIT_SUCCESS;
}

int tape_save(struct context *context)
{
	const char *path = context->line.words[0], *name = context->line.options[OPT_NAME];
	struct cassette_file file;
	uint8_t *content;
	size_t size;
	int result;

	if (input_read(path, CASSETTE_MAX_SIZE, &content, &size, &context->error))
		return EXIT_FAILURE;
	if (cassette_file_init(&file, name ? name : basename(path), content, size, &context->error))
		result = EXIT_USAGE;
	else
		result = save_file(context, &file);
	free(content);
	return result;
}
