/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An open card, its events, and the settings that are borrowed from it. */
#ifndef SEQ_CARD_H
#define SEQ_CARD_H

#include <alsa/asoundlib.h>
#include <ym3802.h>

#include "common/report.h"

#define EVENT(name) YM3802_EVENT_BIT(YM3802_EVENT_##name)
#define TRANSPORT_EVENTS (EVENT(START) | EVENT(STOP) | EVENT(CONTINUE) | EVENT(LOCATE))

struct loan {
	bool taken;
	uint32_t original, ours;
};

struct card {
	struct ym3802 *device; /* NULL while closed */
	uint32_t subscribed;
	struct loan loans[YM3802_SYSEX_DEVICE + 1];
};

typedef void card_event_handler(void *context, const struct ym3802_event *event);

static inline double event_time(const struct ym3802_event *event)
{
	return event->time_ns * 1e-9;
}

/* These return 0 or a negative errno value. An empty name is the only card. */
int card_open(struct card *card, const char *name, struct error *error);
int card_borrow(struct card *card, enum ym3802_setting_id id, uint32_t value);
int card_subscribe(struct card *card, uint32_t types);
int card_open_output(const struct card *card, int device, snd_rawmidi_t **output);

/* Gives handler a batch of events, and returns how many. A loss comes as YM3802_EVENT_OVERRUN. */
int card_dispatch(struct card *card, card_event_handler *handler, void *context);

/* Leaves alone a setting that someone else has changed since. */
void card_give_back(struct card *card, enum ym3802_setting_id id);

/* Gives all back. */
void card_close(struct card *card);

/* 0 if the card is gone. */
uint32_t card_setting(const struct card *card, enum ym3802_setting_id id);
bool card_is_running(const struct card *card);

/* Returns 0 unless result is negative; then -1, and says that action failed. */
int card_check(int result, const char *action, struct error *error);

#endif
