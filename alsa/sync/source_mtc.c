// SPDX-License-Identifier: GPL-2.0-or-later
/* The source that is MIDI Time Code, on MIDI IN or the Clock port. */
#include "alsa/sync/mtc_reader.h"
#include "alsa/sync/source.h"

static void mtc_take_message(struct source *source, const uint8_t *bytes, size_t size, double time)
{
	struct mtc_reader *reader = source->state;

	reader->chase = &source->follower->code;
	mtc_reader_hear(reader, bytes, size, time);
}

const struct source_type mtc_source = {
	.device_source = YM3802_SOURCE_HOST,
	.always_listens = true,
	.state_size = sizeof(struct mtc_reader),
	.take_message = mtc_take_message,
};
