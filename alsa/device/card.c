// SPDX-License-Identifier: GPL-2.0-or-later
/* The YM3802 card as a device, through libym3802. */
#include <ym3802.h>

#include "alsa/device/backend.h"
#include "alsa/device/schedule.h"

struct card {
	struct device *device;
	struct ym3802 *chip;
	struct schedule schedule;
	snd_rawmidi_t *sync; /* open while it is needed */
};

static struct ym3802 *chip_of(void *state)
{
	return ((struct card *)state)->chip;
}

static void explain(int result, const char *name, struct error *error)
{
	if (result == -ENODEV && *name)
		error_format(error, "no YM3802 card is called '%s' (see ym3802ctl list)", name);
	else if (result == -ENODEV)
		error_format(error, "no YM3802 card found (is the module snd-ym3802 loaded?)");
	else if (result == -ENOTUNIQ)
		error_format(error, "there are several YM3802 cards; choose one with -c CARD");
	else if (result == -EACCES)
		error_format(error, "no permission to use the card; join the group audio");
	else
		error_format(error, "cannot open the card: %s", strerror(-result));
}

static int card_open(struct device *device, const struct device_choice *choice, struct error *error)
{
	struct card *card = calloc(1, sizeof(*card));
	const int result =
		card ? ym3802_open(&card->chip, *choice->card ? choice->card : NULL, 0) : -ENOMEM;

	if (result) {
		explain(result, choice->card, error);
		free(card);
		return result;
	}
	device->state = card;
	card->device = device;
	device->info = *ym3802_info(card->chip);
	device->poll = (struct pollfd){ .fd = ym3802_fd(card->chip), .events = POLLIN };
	device->loans.fd = device->poll.fd;
	snprintf(device->name, sizeof(device->name), "card %d", ym3802_number(card->chip));
	return 0;
}

static void card_rest(void *state)
{
	struct card *card = state;

	if (card->sync)
		snd_rawmidi_close(card->sync);
	card->sync = NULL;
}

static void card_close(void *state)
{
	card_rest(state);
	ym3802_close(chip_of(state));
	free(state);
}

static int card_get(void *state, enum ym3802_setting_id id, uint32_t *value)
{
	return ym3802_get(chip_of(state), id, value);
}

static int card_set(void *state, enum ym3802_setting_id id, uint32_t value)
{
	return ym3802_set(chip_of(state), id, value);
}

static int card_status(void *state, struct ym3802_status *status)
{
	return ym3802_status(chip_of(state), status);
}

static int card_subscribe(void *state, uint32_t types)
{
	return ym3802_subscribe(chip_of(state), types);
}

static int card_read_events(void *state, struct ym3802_event *events, size_t capacity,
			    uint32_t *missed)
{
	return ym3802_read_events(chip_of(state), events, capacity, 0, missed);
}

static int card_set_alarm(void *state, uint64_t tick, uint32_t cookie)
{
	return ym3802_set_alarm(chip_of(state), tick, cookie);
}

static int card_command(void *state, const struct cue *cue)
{
	switch (cue->status) {
	case MIDI_START:
		return ym3802_start(chip_of(state));
	case MIDI_STOP:
		return ym3802_stop(chip_of(state));
	case MIDI_CONTINUE:
		return ym3802_continue(chip_of(state));
	case MIDI_SONG_POSITION:
		return ym3802_locate(chip_of(state), cue->sixteenths);
	default:
		return ym3802_send_clock(chip_of(state));
	}
}

static int open_rawmidi(const struct card *card, int number, snd_rawmidi_t **output)
{
	char name[32];

	snprintf(name, sizeof(name), "hw:%d,%d", ym3802_number(card->chip), number);

	const int result = snd_rawmidi_open(NULL, output, name, SND_RAWMIDI_NONBLOCK);

	if (result)
		*output = NULL;
	return result == -EAGAIN ? -EBUSY : result;
}

static int card_listen(void *state)
{
	struct card *card = state;
	const int result = ym3802_listen(card->chip, true);

	if (!result && schedule_begin(&card->schedule, card->chip))
		card->device->cue_lead = CUE_NOTICE;
	return result;
}

/*
 * Through the Sync device, because the ioctl for Song Position would block until this program
 * has finished the message that it is sending.
 */
static int send_now(struct card *card, const struct cue *cue)
{
	uint8_t bytes[3];
	const size_t size = cue_to_midi(cue, bytes);
	const int result = card->sync ? 0 : open_rawmidi(card, YM3802_RAWMIDI_SYNC, &card->sync);

	if (result)
		return result;
	return snd_rawmidi_write(card->sync, bytes, size) == (ssize_t)size ? 0 : -EAGAIN;
}

static int card_cue(void *state, const struct cue *cue)
{
	struct card *card = state;

	if (!card->schedule.chip)
		return send_now(card, cue);
	return schedule_add(&card->schedule, cue, device_others_are(card->device, ROLE_DRIVER));
}

static void card_withdraw(void *state)
{
	schedule_withdraw(&((struct card *)state)->schedule);
}

static void card_end_cues(void *state)
{
	schedule_end(&((struct card *)state)->schedule);
}

static int card_open_output(void *state, snd_rawmidi_t **output)
{
	return open_rawmidi(state, YM3802_RAWMIDI_MIDI, output);
}

static void card_close_output(void *state, snd_rawmidi_t *output)
{
	(void)state;
	snd_rawmidi_close(output);
}

const struct backend card_backend = {
	.noun = "card",
	.open = card_open,
	.close = card_close,
	.get = card_get,
	.set = card_set,
	.status = card_status,
	.subscribe = card_subscribe,
	.read_events = card_read_events,
	.set_alarm = card_set_alarm,
	.command = card_command,
	.listen = card_listen,
	.cue = card_cue,
	.withdraw = card_withdraw,
	.end_cues = card_end_cues,
	.rest = card_rest,
	.open_output = card_open_output,
	.close_output = card_close_output,
};
