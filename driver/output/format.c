// SPDX-License-Identifier: GPL-2.0-only
/* The rates and formats of the two serial lines, thru and break, and how to change them safely. */

#include <linux/math64.h>

#include "ym3802.h"

#define CLKF_RATES	9
#define CLKF_DIVIDER	32
#define AWAIT_MS	4000
#define QUIET_FRAMES	4

/* The settings of each direction follow each other in this order. */
enum { BAUD, FSK_BAUD, DATA_BITS, PARITY, STOP_BITS, LINE_SETTINGS };

/* CLKM is within 1 % of its nominal rate, which names these rates. */
static u32 clkm_baud(const struct ym3802 *chip, u32 divider)
{
	return (chip->fast_clkm ? 32 : 16) * MIDI_BAUD / divider;
}

static u32 clkf_baud(const struct ym3802 *chip, int step)
{
	return DIV_ROUND_CLOSEST(chip->info.clkf_hz, CLKF_DIVIDER << step);
}

void ym3802_list_bauds(struct ym3802 *chip)
{
	struct ym3802_info *info = &chip->info;
	int step, count = 0;

	info->bauds[count++] = clkm_baud(chip, 16);
	info->bauds[count++] = clkm_baud(chip, 32);
	for (step = 0; step < CLKF_RATES && info->clkf_hz; step++) {
		if (!ym3802_baud_is_listed(info->bauds, clkf_baud(chip, step)))
			info->bauds[count++] = clkf_baud(chip, step);
		if (ym3802_can(chip, YM3802_CAP_TAPE))
			info->fsk_bauds[step] = clkf_baud(chip, step);
	}
}

bool ym3802_baud_is_listed(const u32 *list, u32 baud)
{
	while (*list && *list != baud)
		list++;
	return *list;
}

static u8 rate_code(const struct ym3802 *chip, u32 baud, bool fsk)
{
	int step = 0;

	if (!fsk && baud == clkm_baud(chip, 16))
		return YM_RATE_CLKM_16;
	if (!fsk && baud == clkm_baud(chip, 32))
		return YM_RATE_CLKM_32;
	while (step < CLKF_RATES - 1 && clkf_baud(chip, step) != baud)
		step++;
	return (step ? YM_RATE_CLKF_64 + step - 1 : YM_RATE_CLKF_32) | (fsk ? YM_RATE_FSK : 0);
}

static struct ym3802_line describe(const struct ym3802 *chip, const u32 *settings)
{
	u32 baud = settings[FSK_BAUD] ?: settings[BAUD];
	u32 parity = settings[PARITY];
	u32 bits = 1 + settings[DATA_BITS] + 1;
	struct ym3802_line line = { .rate = rate_code(chip, baud, settings[FSK_BAUD]) };

	if (settings[DATA_BITS] == 7)
		line.format |= YM_FORMAT_7_BITS;
	if (parity) {
		line.format |= YM_FORMAT_PARITY;
		bits++;
	}
	if (parity == YM3802_PARITY_ODD || parity == YM3802_PARITY_ODD_4)
		line.format |= YM_FORMAT_ODD;
	if (parity >= YM3802_PARITY_EVEN_4 && settings[DATA_BITS] == 8) {
		line.format |= YM_FORMAT_PARITY_4;
		bits += 3;
	}
	if (settings[STOP_BITS]) {
		line.format |= YM_FORMAT_2_STOPS;
		bits++;
	}
	if (settings[STOP_BITS] == YM3802_STOP_BITS_LOW_HIGH)
		line.format |= YM_FORMAT_LOW_HIGH;

	line.is_midi = baud == MIDI_BAUD && !settings[FSK_BAUD] && !line.format;
	line.bit_ns = DIV_ROUND_UP((u32)NSEC_PER_SEC, baud);
	line.frame_ns = bits * line.bit_ns;
	return line;
}

static struct ym3802_line wanted_line(const struct ym3802 *chip, enum ym3802_setting_id first,
				      enum ym3802_tape_direction direction)
{
	const u32 tape[LINE_SETTINGS] = { [FSK_BAUD] = chip->tape.baud, [DATA_BITS] = 8 };

	return describe(chip, ym3802_tape_has(chip, direction) ? tape : &chip->settings[first]);
}

static struct ym3802_line wanted_output(const struct ym3802 *chip)
{
	struct ym3802_line line = wanted_line(chip, YM3802_OUT_BAUD, YM3802_TAPE_SAVE);

	if (chip->settings[YM3802_THRU])
		line.rate |= YM_RATE_THRU;
	return line;
}

static bool wants_break(const struct ym3802 *chip)
{
	return chip->settings[YM3802_BREAK] && !ym3802_tape_has(chip, YM3802_TAPE_SAVE);
}

/* A line that has never been set has no bit time. */
static bool is_same(const struct ym3802_line *a, const struct ym3802_line *b)
{
	return a->rate == b->rate && a->format == b->format && a->bit_ns == b->bit_ns;
}

/* Whether the driver and the chip may add MIDI messages to the output */
bool ym3802_line_sends_midi(const struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->tx;

	return tx->line.is_midi && !(tx->line.rate & YM_RATE_THRU) && !tx->changing &&
	       !tx->breaking;
}

/* The receiver abandons its frame when it is switched off, so it can change at once. */
static void change_input(struct ym3802 *chip, const struct ym3802_line *line)
{
	ym3802_write(chip, YM_RX_CONTROL, 0);
	ym3802_write(chip, YM_RX_RATE, line->rate);
	ym3802_write(chip, YM_RX_FORMAT, line->format);
	ym3802_strobe(chip, YM_RX_CONTROL, YM_RX_CLEAR | YM_RX_OVERFLOW);
	chip->rx = (struct ym3802_rx) { .line = *line };
}

static void begin_output_change(struct ym3802 *chip)
{
	struct ym3802_tx *tx = &chip->tx;

	tx->changing = true;
	tx->change_by = ktime_add_ms(max(chip->now, tx->busy_until), YM3802_STUCK_MS);
}

void ym3802_line_configure(struct ym3802 *chip)
{
	struct ym3802_line input = wanted_line(chip, YM3802_IN_BAUD, YM3802_TAPE_LOAD);
	struct ym3802_line output = wanted_output(chip);
	struct ym3802_tx *tx = &chip->tx;

	if (!is_same(&input, &chip->rx.line))
		change_input(chip, &input);
	if (!tx->changing && (!is_same(&output, &tx->line) || wants_break(chip) != tx->breaking))
		begin_output_change(chip);
}

/* Does nothing while bytes arrive, since one could be missed. */
void ym3802_line_rewrite_input(struct ym3802 *chip)
{
	const struct ym3802_rx *rx = &chip->rx;
	u8 control = chip->access.shadow[YM_RX_CONTROL];

	if (ktime_sub(chip->now, rx->drained_at) < (s64)QUIET_FRAMES * rx->line.frame_ns ||
	    (ym3802_read(chip, YM_RX_STATUS) & (YM_RX_READY | YM_RX_ACTIVITY)))
		return;
	ym3802_write(chip, YM_RX_CONTROL, control & ~YM_RX_ENABLE);
	ym3802_write(chip, YM_RX_RATE, rx->line.rate);
	ym3802_write(chip, YM_RX_FORMAT, rx->line.format);
	ym3802_write(chip, YM_RX_CONTROL, control);
}

void ym3802_line_rewrite_output(struct ym3802 *chip)
{
	if (chip->tx.changing || chip->tx.stuck)
		return;
	__clear_bit(YM_TX_RATE, chip->access.known);
	__clear_bit(YM_TX_FORMAT, chip->access.known);
	begin_output_change(chip);
	ym3802_wake_at(chip, chip->now);
}

/* The busy flag misses a byte that waits for the bit clock, unless sending is switched off. */
static bool output_has_stopped(struct ym3802 *chip)
{
	const struct ym3802_tx *tx = &chip->tx;

	if (tx->queued)
		return false;
	if (chip->now < tx->busy_until) {
		ym3802_wake_at(chip, tx->busy_until);
		return false;
	}
	ym3802_set(chip, YM_TX_CONTROL, tx->breaking ? YM_TX_BREAK : 0);
	if (chip->now >= tx->change_by || !(ym3802_read(chip, YM_TX_STATUS) & YM_TX_BUSY))
		return true;
	ym3802_wake_at(chip, chip->now + tx->line.frame_ns);
	return false;
}

void ym3802_line_update(struct ym3802 *chip)
{
	struct ym3802_tx *tx = &chip->tx;
	struct ym3802_line line;

	if (!tx->changing || !output_has_stopped(chip))
		return;

	line = wanted_output(chip);
	/* After a reset of the chip, the far end is still in the same stream. */
	if (tx->line.bit_ns && !is_same(&line, &tx->line)) {
		ym3802_tx_clear(chip);
		tx->stream = (struct ym3802_stream) {};
		tx->restore_status = 0;
	}
	ym3802_set(chip, YM_TX_RATE, line.rate);
	ym3802_set(chip, YM_TX_FORMAT, line.format);
	/* The far end needs to see the line high before it can find a start bit. */
	if (tx->breaking)
		tx->resume_at = chip->now + line.frame_ns;
	tx->line = line;
	tx->breaking = wants_break(chip);
	tx->changing = false;
	ym3802_set(chip, YM_TX_CONTROL, YM_TX_ENABLE | (tx->breaking ? YM_TX_BREAK : 0));
	ym3802_configure(chip);
	ym3802_progress(chip);
}

/* Waits until the chip has followed a change, which it does even if this ends early. */
void ym3802_line_await(struct ym3802 *chip)
{
	ktime_t deadline = ym3802_deadline(AWAIT_MS);

	if (chip->state == YM3802_ONLINE && chip->reconfigure)
		ym3802_configure(chip);
	while (chip->state == YM3802_ONLINE && chip->tx.changing && !ym3802_wait(chip, deadline))
		;
}
