/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A chip on the bench. Tests name registers and bits by the manual's numbers, and spell frames
 * out bit by bit, so that they share no constant with the model. Accesses take no time.
 */
#ifndef BENCH_H
#define BENCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "driver/sim/model/chip.h"

#define US 1000ULL
#define MS 1000000ULL
#define MIDI_BIT (32 * US)
#define MIDI_BYTE (10 * MIDI_BIT)
#define CLKF_HZ 614400
#define MAX_EDGES 4096

/* Starts on a default chip, and fails on any violation that the test has not expected. */
#define bench_test(function) cmocka_unit_test_setup_teardown(function, bench_setup, bench_teardown)

struct trace {
	unsigned int count;
	u64 time[MAX_EDGES];
};

extern struct mcs_chip chip;
extern u64 now;

int bench_setup(void **state);
int bench_teardown(void **state);
struct mcs_config default_config(void);
/* A new chip at time 0, with no register written. */
void power_on(struct mcs_config config);
/* The same with the registers for MIDI both ways, if CLKM is 1 MHz. */
void power_on_midi(struct mcs_config config);

void put(u8 reg, u8 value);
/* Writes each RR=VV in @steps. */
void program(const char *steps);
u8 get(u8 reg);
bool irq_requested(unsigned int level);
bool output(u8 pin);
void expect_violation(enum mcs_violation kind);

void run_until(u64 time);
void run_for(u64 span);
/* The times at which an output has changed since power-on or forget_edges(). */
const struct trace *edges(u8 pin);
unsigned int pulses(u8 pin);
void forget_edges(void);
bool level_at(u8 pin, u64 time);

/* Puts levels, given as '0' and '1', on RxD. */
void feed_bits(const char *bits, double bit_ns);
/* Both take bytes in hex: "90 3C 7F". */
void feed_midi(const char *hex);
void write_midi(const char *hex);
/* Both return bytes in hex, valid until the next call: all of FIFO-Rx, and all sent on TxD. */
const char *drain_fifo(void);
const char *sent_midi(void);

#endif
