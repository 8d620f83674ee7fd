// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/song/score.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "alsa/midi/channel.h"

#define TAKEN 0 /* the status of an event that has been moved */

static bool is_packet(const struct smf_event *event)
{
	return event->status == SMF_ESCAPE && event->size &&
	       (*event->data < MIDI_NOTE_OFF || *event->data == MIDI_SYSEX_END);
}

static bool begins_sysex(const struct smf_event *event)
{
	return event->status == SMF_SYSEX ||
	       (event->status == SMF_ESCAPE && event->size && *event->data == MIDI_SYSEX);
}

static bool ends_sysex(const struct smf_event *event)
{
	return event->size && event->data[event->size - 1] == MIDI_SYSEX_END;
}

/* For each event, the index of the packet that goes on from it, or 0. The caller frees it. */
static size_t *link_packets(const struct smf *smf)
{
	size_t *const links = calloc(smf->events.count + smf->tracks + 1, sizeof(*links));

	for (size_t i = smf->events.count; links && i--;) {
		const struct smf_event *event = &smf->events.items[i];
		size_t *const next_in_track = &links[smf->events.count + event->track];

		if (!is_packet(event) && !begins_sysex(event))
			continue;
		links[i] = ends_sysex(event) ? 0 : *next_in_track;
		*next_in_track = is_packet(event) ? i : 0;
	}
	return links;
}

bool score_gather_sysex(struct smf *smf, bool at_once)
{
	struct smf_event *const old = smf->events.items;
	struct smf_event *const ordered = calloc(smf->events.count + 1, sizeof(*ordered));
	size_t *const links = ordered ? link_packets(smf) : NULL;
	uint64_t tick = 0;

	if (!links) {
		free(ordered);
		return false;
	}
	for (size_t first = 0, count = 0; first < smf->events.count; first++) {
		for (size_t i = first; old[i].status != TAKEN; i = links[i]) {
			if (i == first || !at_once)
				tick = MAX(tick, old[i].tick);
			ordered[count] = old[i];
			ordered[count++].tick = tick;
			old[i].status = TAKEN;
		}
	}
	free(links);
	free(old);
	smf->events.items = ordered;
	smf->events.capacity = smf->events.count;
	return true;
}

static bool has_notes(const struct smf *smf)
{
	for (size_t i = 0; i < smf->events.count; i++)
		if (midi_type(smf->events.items[i].status) == MIDI_NOTE_ON)
			return true;
	return false;
}

/* Whether the SysEx that begins here has all of its packets at tick 0 */
static bool ends_at_top(const struct smf_event *event, const struct smf_event *end)
{
	while (!ends_sysex(event) && event + 1 < end && is_packet(event + 1))
		event++;
	return !event->tick;
}

static bool sets_channel_up(const struct smf_event *event)
{
	return midi_type(event->status) > MIDI_CONTROL_CHANGE ||
	       (midi_type(event->status) == MIDI_CONTROL_CHANGE && !midi_is_pedal(*event->data));
}

bool score_gather_set_up(struct smf *smf, size_t *count)
{
	struct smf_event *const events = smf->events.items, *const end = events + smf->events.count;
	bool has_begun[MIDI_CHANNELS] = { false }, in_set_up = false;
	ARRAY_OF(struct smf_event) others = { 0 };

	*count = 0;
	if (!has_notes(smf))
		return true;
	for (const struct smf_event *event = events; event < end && !event->tick; event++) {
		bool *const begun = &has_begun[midi_channel(event->status)];

		if (event->status < MIDI_SYSEX) {
			in_set_up = !*begun && sets_channel_up(event);
			*begun |= midi_type(event->status) == MIDI_NOTE_ON;
		} else if (!is_packet(event)) {
			in_set_up = begins_sysex(event) && ends_at_top(event, end);
		}
		if (in_set_up) {
			events[(*count)++] = *event;
		} else if (!array_append(&others, *event)) {
			free(others.items);
			return false;
		}
	}
	if (others.count)
		memcpy(events + *count, others.items, others.count * sizeof(*events));
	free(others.items);
	return true;
}

static bool names_several(const struct smf *smf, enum smf_meta_type type,
			  const struct smf_event *unnamed)
{
	const struct smf_event **names = calloc(smf->tracks + 1, sizeof(const struct smf_event *));
	const struct smf_event *first = NULL;
	bool differs = false;

	for (size_t i = 0; names && !differs && i < smf->events.count; i++) {
		const struct smf_event *event = &smf->events.items[i];
		const struct smf_event *name = names[event->track] ? names[event->track] : unnamed;

		if (smf_is_meta(event, type))
			names[event->track] = event;
		if (midi_type(event->status) != MIDI_NOTE_ON || !name)
			continue;
		first = first ? first : name;
		differs = name->size != first->size ||
			  memcmp(name->data, first->data, name->size) != 0;
	}
	free(names);
	return differs;
}

bool score_has_several_ports(const struct smf *smf)
{
	const struct smf_event first_port = { .data = &(uint8_t){ 0 }, .size = 1 };

	return names_several(smf, SMF_META_PORT, &first_port) ||
	       names_several(smf, SMF_META_DEVICE_NAME, NULL);
}

bool score_leaves_out(uint8_t status)
{
	return midi_keeps_time(status) || (status > MIDI_STOP && status != MIDI_RESET);
}

bool score_has_strays(const struct smf *smf)
{
	for (size_t i = 0; i < smf->events.count; i++) {
		const struct smf_event *event = &smf->events.items[i];

		if (score_leaves_out(event->status))
			return true;
		for (size_t j = 0; event->status != SMF_META && j < event->size; j++)
			if (score_leaves_out(event->data[j]))
				return true;
	}
	return false;
}
