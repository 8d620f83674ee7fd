// SPDX-License-Identifier: GPL-2.0-only
/* Lends the transmitter or the receiver to one descriptor, for data on tape. */

#include "core/core.h"
#include "input/input.h"
#include "interfaces/interfaces.h"
#include "output/output.h"

int ym3802_tape_open(struct ym3802 *chip, struct ym3802_client *client,
		     const struct ym3802_tape_open *request)
{
	struct ym3802_tape *tape = &chip->core->tape;

	if (request->direction > YM3802_TAPE_LOAD || request->flags || request->reserved)
		return -EINVAL;
	if (!ym3802_can(chip, YM3802_CAP_TAPE))
		return -EOPNOTSUPP;
	if (!ym3802_baud_is_listed(chip->info.fsk_bauds, request->baud))
		return -ERANGE;
	if (ym3802_line_is_taken(chip))
		return -EBUSY;

	ym3802_rx_drain(chip);
	kfifo_reset(&tape->bytes);
	tape->owner = client;
	tape->direction = request->direction;
	tape->baud = request->baud;
	chip->reconfigure = true;
	ym3802_await_line(chip);
	return 0;
}

/* Another thread may close the tape while this one waits, so each turn checks again. */
static int check_transfer(const struct ym3802 *chip, const struct ym3802_client *client,
			  const struct ym3802_tape_data *data, enum ym3802_tape_direction direction)
{
	if (data->length > YM3802_TAPE_CHUNK || data->flags || data->reserved)
		return -EINVAL;
	if (chip->core->tape.owner != client || chip->core->tape.direction != direction)
		return -EPERM;
	if (direction == YM3802_TAPE_SAVE &&
	    (chip->output->tx.stuck || chip->state == YM3802_OFFLINE))
		return -EIO;
	return 0;
}

int ym3802_tape_transfer(struct ym3802 *chip, struct ym3802_client *client,
			 struct ym3802_tape_data *data, enum ym3802_tape_direction direction)
{
	ktime_t deadline = ym3802_deadline(data->timeout_ms);
	struct ym3802_tape *tape = &chip->core->tape;
	unsigned int moved = 0;
	int err;

	do {
		err = check_transfer(chip, client, data, direction);
		if (err)
			return err;
		if (direction == YM3802_TAPE_LOAD)
			moved = kfifo_out(&tape->bytes, data->bytes, data->length);
		else
			moved = kfifo_in(&tape->bytes, data->bytes, data->length);
		if (moved || !data->length)
			break;
		err = ym3802_wait(chip, deadline);
	} while (!err);

	data->length = moved;
	return err == -ETIMEDOUT ? 0 : err;
}

/* If the drain fails, the tape stays open. */
int ym3802_tape_close(struct ym3802 *chip, struct ym3802_client *client, u32 flags)
{
	struct ym3802_tape *tape = &chip->core->tape;
	int err;

	if (tape->owner == client && tape->direction == YM3802_TAPE_SAVE &&
	    (flags & YM3802_TAPE_DRAIN)) {
		err = ym3802_await_drain(chip);
		if (err)
			return err;
	}
	if (tape->owner != client)
		return -EPERM;

	if (tape->direction == YM3802_TAPE_SAVE) {
		chip->counters[YM3802_COUNT_TX_DROPPED] += kfifo_len(&tape->bytes);
		ym3802_tx_clear(chip);
	}
	tape->owner = NULL;
	chip->reconfigure = true;
	ym3802_progress(chip);
	ym3802_await_line(chip);
	return 0;
}
