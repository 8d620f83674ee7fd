/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * device/ is the hardware behind one interface: MIDI IN and OUT, a clock with its transport and
 * position, alarms, and settings. Nothing above it knows what kind of device it has. Programs
 * use this header and wire.h; each kind of device fills in backend.h.
 */
#ifndef SEQ_DEVICE_H
#define SEQ_DEVICE_H

#include <poll.h>

#include "alsa/device/cue.h"
#include "alsa/device/loans.h"
#include "alsa/device/wire.h"
#include "common/report.h"

struct device_choice {
	char card[64];	/* empty: the only one */
	char port[128]; /* if not empty, a rawmidi device in place of a card */
};

#define DEVICE_MAX_CUES 256

/* All zeroes is a closed one. */
struct device {
	const struct backend *backend; /* NULL while closed */
	void *state;		       /* the backend's */
	char name[128];		       /* for messages */
	struct ym3802_info info;
	struct pollfd poll; /* ready when there is something to dispatch */
	uint32_t subscribed;
	struct loans loans;
	struct wire_out wire;

	double cue_lead;		  /* how long before its time the backend takes a cue */
	struct cue cues[DEVICE_MAX_CUES]; /* a ring of those that wait for that */
	size_t first_cue, cue_count;
};

/* What to call it in messages */
const char *device_noun(const struct device_choice *choice);

static inline bool device_is_open(const struct device *device)
{
	return device->backend;
}

/* These return 0 or a negative errno value, which is -ENODEV if the device is not there. */
int device_open(struct device *device, const struct device_choice *choice, struct error *error);
int device_subscribe(struct device *device, uint32_t types);
int device_status(const struct device *device, struct ym3802_status *status);
int device_command(struct device *device, enum ym3802_command command);
int device_locate(struct device *device, uint32_t sixteenths);

/* Asks for one YM3802_EVENT_ALARM at tick, in place of any earlier one. */
int device_set_alarm(struct device *device, uint64_t tick, uint32_t cookie);

/* From now on the source is only heard, and cues drive the outputs; a chip then times them. */
int device_listen(struct device *device);

/* Gives all settings back. */
void device_close(struct device *device);

/* Gives handler a batch of events, and returns how many. A gap comes as YM3802_EVENT_OVERRUN. */
int device_dispatch(struct device *device, event_handler *handler, void *context);

/*
 * Carries out a cue at its time, or at once if that has passed, and never before an earlier one.
 * The source must be the host, or only listened to.
 */
void device_cue(struct device *device, const struct cue *cue);

/* Takes back the cues that have not gone. */
void device_withdraw_cues(struct device *device);

/* There will be no more. Afterwards none is still to go. */
void device_end_cues(struct device *device);

/* Does what is due. Returns when to call again and to dispatch, or INFINITY. */
double device_run(struct device *device, double now);

/* Whether this is a plain MIDI port, which no other program can reach meanwhile */
bool device_is_plain(const struct device *device);

/* No more cues are expected for now, so other programs may drive the device. */
void device_rest(struct device *device);

/* 0 if the device is gone. */
uint32_t device_setting(const struct device *device, enum ym3802_setting_id id);
bool device_is_running(const struct device *device);

/* Returns 0 unless result is negative; then -1, and says that action failed. */
int device_check(const struct device *device, int result, const char *action, struct error *error);

#endif
