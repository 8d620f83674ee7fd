// SPDX-License-Identifier: GPL-2.0-only
/* What the settings and their values are called, in the controls and in the proc file. */

#include "interfaces/interfaces.h"

static const char *const sources[] = { "off", "internal", "midi", "tape", "host" };
static const char *const filters[] = { "all", "maker", "device", "device-or-7f" };
static const char *const polarities[] = { "auto", "positive", "negative" };
static const char *const parities[] = { "none", "even", "odd", "even-4", "odd-4" };
static const char *const stop_bits[] = { "1", "2", "low-high" };
static const char *const run_lines[] = { "off", "p0", "p1", "p2", "p3", "p4", "p5", "p6", "p7" };

/* Break has no control: alsactl would store it, and restore it at the next boot. */
const struct ym3802_setting_names ym3802_setting_names[YM3802_SETTINGS] = {
	[YM3802_CLOCK_SOURCE] = { "clock_source", "Clock Source", sources },
	[YM3802_CLOCK_OUT] = { "clock_out", "Clock Out Switch" },
	[YM3802_TEMPO] = { "tempo", "Clock Tempo" },
	[YM3802_TICKS_PER_QUARTER] = { "ticks_per_quarter", "Ticks Per Quarter" },
	[YM3802_SYNC_OUT] = { "sync_out", "Sync Out Switch" },
	[YM3802_CLICK_OUT] = { "click_out", "Click Out Switch" },
	[YM3802_CLICK_DIVISION] = { "click_division", "Click Division" },
	[YM3802_TIMER_ON] = { "timer_on", "Timer Switch" },
	[YM3802_TIMER_PERIOD] = { "timer_period", "Timer Period" },
	[YM3802_THRU] = { "thru", "Thru Switch" },
	[YM3802_CLOCK_FILTER] = { "clock_filter", "Clock Filter Switch" },
	[YM3802_SYSEX_FILTER] = { "sysex_filter", "SysEx Filter", filters },
	[YM3802_SYSEX_MAKER] = { "sysex_maker", "SysEx Maker" },
	[YM3802_SYSEX_DEVICE] = { "sysex_device", "SysEx Device" },
	[YM3802_SENSING] = { "sensing", "Active Sensing Switch" },
	[YM3802_BREAK] = { "break" },
	[YM3802_TAPE_STRIPE] = { "tape_stripe", "Tape Stripe Switch" },
	[YM3802_TAPE_POLARITY] = { "tape_polarity", "Tape Polarity", polarities },
	[YM3802_OUT_BAUD] = { "out_baud", "Out Baud" },
	[YM3802_OUT_FSK_BAUD] = { "out_fsk_baud", "Out FSK Baud" },
	[YM3802_OUT_DATA_BITS] = { "out_data_bits", "Out Data Bits" },
	[YM3802_OUT_PARITY] = { "out_parity", "Out Parity", parities },
	[YM3802_OUT_STOP_BITS] = { "out_stop_bits", "Out Stop Bits", stop_bits },
	[YM3802_IN_BAUD] = { "in_baud", "In Baud" },
	[YM3802_IN_FSK_BAUD] = { "in_fsk_baud", "In FSK Baud" },
	[YM3802_IN_DATA_BITS] = { "in_data_bits", "In Data Bits" },
	[YM3802_IN_PARITY] = { "in_parity", "In Parity", parities },
	[YM3802_IN_STOP_BITS] = { "in_stop_bits", "In Stop Bits", stop_bits },
	[YM3802_RUN_LINE] = { "run_line", "Run Line", run_lines },
};
