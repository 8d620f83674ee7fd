// SPDX-License-Identifier: GPL-2.0-only
/* The bench: register access, time, and a logic analyser on the outputs. */

#include <stdio.h>
#include <stdlib.h>

#include "bench.h"

#define OUTPUTS 6

struct mcs_chip chip;
u64 now;

static struct trace traces[OUTPUTS];
static u8 outputs;
static u8 first_outputs;
static char text[1024];

struct mcs_config default_config(void)
{
	return (struct mcs_config){ .clk_hz = 4000000, .clkm_hz = 1000000, .clkf_hz = CLKF_HZ };
}

static void assert_no_violation(void)
{
	for (int kind = 0; kind < MCS_VIOLATION_KINDS; kind++) {
		if (chip.violations[kind])
			fail_msg("unexpected violation: %s", mcs_violation_name(kind));
	}
}

void power_on(struct mcs_config config)
{
	assert_no_violation();
	mcs_init(&chip, &config);
	now = 0;
	outputs = mcs_outputs(&chip);
	forget_edges();
}

void power_on_midi(struct mcs_config config)
{
	power_on(config);
	program("66=02 24=08 44=08 35=01 55=01");
}

int bench_setup(void **state)
{
	(void)state;
	memset(chip.violations, 0, sizeof(chip.violations));
	power_on_midi(default_config());
	return 0;
}

int bench_teardown(void **state)
{
	(void)state;
	assert_no_violation();
	return 0;
}

void expect_violation(enum mcs_violation kind)
{
	assert_int_equal(chip.violations[kind], 1);
	chip.violations[kind] = 0;
	assert_no_violation();
}

static void record_edges(void)
{
	u8 changed = outputs ^ mcs_outputs(&chip);

	outputs ^= changed;
	for (int i = 0; i < OUTPUTS; i++) {
		if ((changed & BIT(i)) && traces[i].count < MAX_EDGES)
			traces[i].time[traces[i].count++] = now;
	}
}

void run_until(u64 time)
{
	assert_true(time >= now);
	record_edges();
	while (mcs_next_event(&chip) <= time) {
		assert_true(mcs_next_event(&chip) >= now);
		now = mcs_next_event(&chip);
		mcs_run(&chip, now);
		record_edges();
	}
	now = time;
}

void run_for(u64 span)
{
	run_until(now + span);
}

const struct trace *edges(u8 pin)
{
	return &traces[__builtin_ctz(pin)];
}

unsigned int pulses(u8 pin)
{
	return (edges(pin)->count + !(first_outputs & pin)) / 2;
}

void forget_edges(void)
{
	for (int i = 0; i < OUTPUTS; i++)
		traces[i].count = 0;
	first_outputs = outputs;
}

bool level_at(u8 pin, u64 time)
{
	const struct trace *trace = edges(pin);
	bool level = first_outputs & pin;

	for (unsigned int i = 0; i < trace->count && trace->time[i] <= time; i++)
		level = !level;
	return level;
}

bool output(u8 pin)
{
	return mcs_outputs(&chip) & pin;
}

static u8 select_register(u8 reg)
{
	if ((reg & 7) >= 4)
		mcs_write(&chip, now, 1, reg >> 4);
	return reg & 7;
}

void put(u8 reg, u8 value)
{
	mcs_write(&chip, now, select_register(reg), value);
	record_edges();
}

u8 get(u8 reg)
{
	u8 value = mcs_read(&chip, now, select_register(reg));

	record_edges();
	return value;
}

bool irq_requested(unsigned int level)
{
	return get(0x02) & BIT(level);
}

/* Takes a number, and the sign behind it. */
static u8 take_hex(const char **cursor)
{
	char *end;
	u8 value = strtoul(*cursor, &end, 16);

	assert_ptr_equal(end, *cursor + 2);
	*cursor = *end ? end + 1 : end;
	return value;
}

void program(const char *steps)
{
	while (*steps) {
		u8 reg = take_hex(&steps);

		put(reg, take_hex(&steps));
	}
}

void feed_bits(const char *bits, double bit_ns)
{
	u64 start = now;

	for (int i = 0; bits[i]; i++) {
		mcs_set_rxd(&chip, now, bits[i] == '1');
		run_until(start + (u64)((i + 1) * bit_ns));
	}
}

void feed_midi(const char *hex)
{
	while (*hex) {
		char bits[] = "0--------1";
		u8 byte = take_hex(&hex);

		for (int i = 0; i < 8; i++)
			bits[1 + i] = byte & BIT(i) ? '1' : '0';
		feed_bits(bits, MIDI_BIT);
	}
}

void write_midi(const char *hex)
{
	while (*hex)
		put(0x56, take_hex(&hex));
}

static void append_hex(u8 byte)
{
	size_t length = strlen(text);

	snprintf(text + length, sizeof(text) - length, length ? " %02X" : "%02X", byte);
}

const char *drain_fifo(void)
{
	text[0] = '\0';
	while (get(0x34) & 0x80)
		append_hex(get(0x36));
	return text;
}

const char *sent_midi(void)
{
	const struct trace *txd = edges(MCS_OUT_TXD);
	u64 ready = 0;

	text[0] = '\0';
	for (unsigned int i = 0; i < txd->count; i += 2) {
		u64 middle = txd->time[i] + MIDI_BIT / 2;
		u8 byte = 0;

		if (txd->time[i] < ready)
			continue;
		for (int bit = 0; bit < 8; bit++)
			byte |= level_at(MCS_OUT_TXD, middle + (bit + 1) * MIDI_BIT) << bit;
		ready = middle + 9 * MIDI_BIT;
		assert_true(level_at(MCS_OUT_TXD, ready));
		append_hex(byte);
	}
	return text;
}
