// SPDX-License-Identifier: LGPL-2.1-only
/* Finds cards through sysfs, which anyone may read: "no permission" never passes for "no card". */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "ym3802.h"

#define MAX_ALSA_CARDS 256
#define CARD_FOLDER "/sys/class/sound/card%d"

static bool is_ym3802(int number)
{
	char path[64], driver[PATH_MAX] = "";

	snprintf(path, sizeof(path), CARD_FOLDER "/device/driver", number);
	return readlink(path, driver, sizeof(driver) - 1) > 0 &&
	       strcmp(basename(driver), "snd-ym3802") == 0;
}

int ym3802_next_card(int after)
{
	for (long long number = after < 0 ? 0 : after + 1LL; number < MAX_ALSA_CARDS; number++) {
		if (is_ym3802((int)number))
			return (int)number;
	}
	return -ENODEV;
}

int ym3802_card_id(int number, char *id, size_t size)
{
	char path[64], line[64];

	snprintf(path, sizeof(path), CARD_FOLDER "/id", number);
	FILE *file = fopen(path, "re");
	if (!file)
		return errno == ENOENT ? -ENODEV : -errno;
	const bool complete = fgets(line, sizeof(line), file);
	fclose(file);
	if (!complete)
		return -ENODEV;
	line[strcspn(line, "\n")] = '\0';
	return (size_t)snprintf(id, size, "%s", line) < size ? 0 : -ENAMETOOLONG;
}
