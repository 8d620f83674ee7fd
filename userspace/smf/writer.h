/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Writes a Standard MIDI File of format 0. Add events in order; one with an earlier tick than its
 * predecessor is written at that one's tick. A failure to add is remembered, and reported when
 * the file is written.
 */
#ifndef SMF_WRITER_H
#define SMF_WRITER_H

#include <stdio.h>

#include "common/parse.h"
#include "smf/smf.h"

struct smf_writer {
	ARRAY_OF(uint8_t) pending; /* track data that smf_writer_sync() has not stored */
	size_t stored;
	unsigned int ticks_per_quarter;
	uint64_t tick;
	uint64_t end_tick;
	int failure; /* an errno value */
};

void smf_writer_init(struct smf_writer *writer, unsigned int ticks_per_quarter);
void smf_writer_free(struct smf_writer *writer);

/*
 * Ignores the event's track. System common and real-time messages are written as escapes, and an
 * End of Track only makes the song last until its tick.
 */
void smf_write_event(struct smf_writer *writer, const struct smf_event *event);
void smf_write_text(struct smf_writer *writer, uint64_t tick, enum smf_meta_type type,
		    const char *text);
void smf_write_tempo(struct smf_writer *writer, uint64_t tick, uint32_t microseconds_per_quarter);
void smf_write_meter(struct smf_writer *writer, uint64_t tick, struct meter meter);
void smf_write_end(struct smf_writer *writer, uint64_t tick);

/* Writes the whole file at once. The caller checks the stream for errors. */
int smf_writer_print(const struct smf_writer *writer, FILE *stream, struct error *error);

/*
 * Instead of that, for a recording: appends the new events to the regular file fd, which starts
 * empty. Once this has succeeded, what it stored stays readable if a later call fails or the
 * process is killed, and a failed call can be repeated.
 */
int smf_writer_sync(struct smf_writer *writer, int fd, struct error *error);

#endif
