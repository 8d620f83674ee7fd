// SPDX-License-Identifier: GPL-2.0-only
/* Hands a program's transport command to the engine, and waits until it has taken effect. */

#include <linux/nospec.h>
#include <sound/asoundef.h>

#include "interfaces/interfaces.h"
#include "time/time.h"

int ym3802_transport_request(struct ym3802 *chip, const struct ym3802_transport *transport)
{
	static const u8 statuses[] = {
		[YM3802_START] = MIDI_CMD_COMMON_START,
		[YM3802_STOP] = MIDI_CMD_COMMON_STOP,
		[YM3802_CONTINUE] = MIDI_CMD_COMMON_CONTINUE,
		[YM3802_LOCATE] = MIDI_CMD_COMMON_SONG_POS,
		[YM3802_SEND_CLOCK] = MIDI_CMD_COMMON_CLOCK,
	};
	struct ym3802_request request = { .message.sixteenths = transport->sixteenths };
	ktime_t begin = chip->now;
	int err;

	if (transport->command >= ARRAY_SIZE(statuses) || transport->flags || transport->reserved ||
	    (transport->sixteenths && transport->command != YM3802_LOCATE))
		return -EINVAL;
	if (transport->sixteenths > YM3802_MAX_SONG_POSITION)
		return -ERANGE;
	request.message.status = statuses[array_index_nospec(transport->command,
							     ARRAY_SIZE(statuses))];

	list_add_tail(&request.link, &chip->time->requests);
	do
		err = ym3802_wait(chip, ym3802_transport_patience(chip, begin));
	while (!err && !list_empty(&request.link));
	if (list_empty(&request.link))
		return request.result;
	list_del(&request.link);
	return err;
}
