// SPDX-License-Identifier: GPL-2.0-or-later
/* Any bytes as the settings file. A refusal names its line, and what is accepted is in range. */
#include <math.h>
#include <string.h>

#include "alsa/config.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	for (enum command command = COMMAND_SERVE; command <= COMMAND_RECORD; command++) {
		struct error error = { "" };
		struct settings settings;

		settings_init(&settings, command);
		if (config_parse(&settings, command, data, size, &error)) {
			assert(!strncmp(error.text, "line ", strlen("line ")));
			continue;
		}
		assert(settings.clock.source < SOURCES);
		assert(fabs(settings.clock.offset) < 1 && settings.sysex_gap >= 0);
		assert(settings.clock.meter.beats && settings.clock.meter.unit);
		assert(strlen(settings.clock.device.card) < sizeof(settings.clock.device.card));
	}
	return 0;
}
