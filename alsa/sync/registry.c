// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/sync/registry.h"

static const struct source_type *const sources[SOURCES] = {
	[SOURCE_UNCHANGED] = &unheard_source, [SOURCE_INTERNAL] = &internal_source,
	[SOURCE_MIDI] = &midi_source,	      [SOURCE_TAPE] = &tape_source,
	[SOURCE_HOST] = &host_source,	      [SOURCE_MTC] = &mtc_source,
	[SOURCE_AUDIO] = &audio_input_source,
};

const struct source_type *registry_source(enum source_id id)
{
	return sources[id];
}

size_t registry_outputs(const struct timing_settings *settings,
			const struct output_type *types[MAX_OUTPUTS])
{
	size_t count = 0;

	if (settings->mmc & MMC_OBEY)
		types[count++] = &mmc_input;
	if (settings->mmc & MMC_SEND)
		types[count++] = &mmc_output;
	if (settings->mtc)
		types[count++] = &mtc_output;
	return count;
}
