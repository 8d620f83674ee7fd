/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Output files that appear whole or not at all, and replace nothing unless forced. "-" is
 * standard output; it, pipes and character devices are written in place.
 */
#ifndef COMMON_OUTPUT_H
#define COMMON_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

#include "common/report.h"

struct output {
	FILE *stream;
	char *path;
	char *temporary; /* NULL when writing in place */
	bool force;
};

/* Whether path is one of those that are written in place. */
bool output_is_stream(const char *path);

/* Tells, before long work begins, whether output_open() would refuse. Leaves nothing behind. */
int output_check(const char *path, bool force, struct error *error);

/* Whether two paths lead to one regular file, or would once it is made. */
bool output_same_file(const char *first, const char *second);

/* After success, end with either output_commit() or output_discard(). */
int output_open(struct output *output, const char *path, bool force, struct error *error);

/* Reports any failed write to the stream, or else gives the file its name. */
int output_commit(struct output *output, struct error *error);
void output_discard(struct output *output);

/* All of the above for content that is in memory. */
int output_write(const char *path, bool force, const void *bytes, size_t size, struct error *error);

#endif
