// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/input.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"

#define CHUNK 16384

int input_read(const char *path, size_t limit, uint8_t **bytes, size_t *size, struct error *error)
{
	FILE *stream = strcmp(path, "-") ? fopen(path, "rbe") : stdin;
	ARRAY_OF(uint8_t) content = { 0 };
	int result = 0;

	if (!stream)
		return error_set(error, "cannot open %s: %s", path, strerror(errno));

	do {
		if (!array_reserve(&content, CHUNK)) {
			result = error_no_memory(error);
			break;
		}
		content.count += fread(content.items + content.count, 1, CHUNK, stream);
		if (ferror(stream))
			result = error_set(error, "cannot read %s: %s", path, strerror(errno));
		else if (content.count > limit)
			result =
				error_set(error, "%s is larger than the limit of %zu KiB; split it",
					  path, limit / 1024);
	} while (!result && !feof(stream));

	if (stream != stdin)
		fclose(stream);
	if (result) {
		free(content.items);
		return result;
	}
	*bytes = content.items;
	*size = content.count;
	return 0;
}
