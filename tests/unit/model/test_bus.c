// SPDX-License-Identifier: GPL-2.0-only
/* The bus pins and their timing (section 6.2, and the AC characteristics). */

#include "bench.h"

#define IDLE (MCS_PIN_CS | MCS_PIN_RD | MCS_PIN_WR | MCS_PIN_IC)
#define READ (MCS_PIN_WR | MCS_PIN_IC)
#define WRITE (MCS_PIN_RD | MCS_PIN_IC)

/* Waits, and then moves the pins. Data of -1 lets go of the data lines. */
static enum mcs_cycle move(u64 wait, u16 control, u8 address, int data)
{
	run_for(wait);
	return mcs_bus_drive(&chip, now, control | address << 8 | (data & 0xff),
			     data < 0 ? 0 : 0xff);
}

/* A cycle as short as is allowed, whose strobe falls @gap after the last one rose */
static void write_cycle(u64 gap, u8 address, u8 data)
{
	move(gap - 20, IDLE, address, data);
	assert_int_equal(move(20, WRITE, address, data), MCS_CYCLE_NONE);
	assert_int_equal(move(100, IDLE, address, data), MCS_CYCLE_WRITE);
	mcs_write(&chip, now, address, data);
}

static void tightest_legal_cycles_pass(void **state)
{
	(void)state;
	write_cycle(500, 3, 0x60);
	move(20, IDLE, 0, -1);
	assert_false(mcs_bus_sample(&chip, now));
	assert_int_equal(move(480, READ, 0, -1), MCS_CYCLE_READ);
	assert_true(mcs_bus_sample(&chip, now + 400));
	assert_int_equal(move(400, IDLE, 0, -1), MCS_CYCLE_NONE);
}

static void strobes_need_chip_select(void **state)
{
	(void)state;
	assert_int_equal(move(US, READ | MCS_PIN_CS, 0, 0), MCS_CYCLE_NONE);
	assert_int_equal(move(1, WRITE | MCS_PIN_CS, 1, 0), MCS_CYCLE_NONE);
	assert_int_equal(move(1, IDLE, 2, 0), MCS_CYCLE_NONE);
}

static void address_must_stand_around_the_strobe(void **state)
{
	(void)state;
	move(US, IDLE, 3, 0);
	move(19, WRITE, 3, 0);
	expect_violation(MCS_ADDRESS_SETUP);
	move(50, WRITE, 2, 0);
	expect_violation(MCS_ADDRESS_HOLD);
	move(100, IDLE, 2, 0);
	move(19, IDLE, 1, 0);
	expect_violation(MCS_ADDRESS_HOLD);
}

static void data_must_stand_around_the_end_of_a_write(void **state)
{
	(void)state;
	move(US, IDLE, 3, -1);
	move(US, WRITE, 3, -1);
	move(US, IDLE, 3, -1);
	expect_violation(MCS_DATA_SETUP);
	move(US, WRITE, 3, 0);
	move(US, WRITE, 3, 1);
	move(49, IDLE, 3, 1);
	expect_violation(MCS_DATA_SETUP);
	move(19, IDLE, 3, -1);
	expect_violation(MCS_DATA_HOLD);
}

static void strobes_and_gaps_have_a_least_length(void **state)
{
	(void)state;
	move(US, IDLE, 3, 0);
	move(US, WRITE, 3, 0);
	move(99, IDLE, 3, 0);
	expect_violation(MCS_WRITE_PULSE);
	move(100, IDLE, 0, -1);
	move(399, READ, 0, -1);
	expect_violation(MCS_ACCESS_GAP);
	mcs_bus_sample(&chip, now + 399);
	expect_violation(MCS_READ_PULSE);
	move(399, IDLE, 0, -1);
	expect_violation(MCS_READ_PULSE);
}

static void only_one_side_may_drive_the_data_lines(void **state)
{
	(void)state;
	move(US, IDLE, 0, 0);
	move(US, READ, 0, 0);
	move(US, READ, 0, 1);
	expect_violation(MCS_BUS_CONTENTION);
}

static void slow_registers_need_time_to_recover(void **state)
{
	(void)state;
	static const struct {
		u8 first, second;
		u64 wait;
	} cases[] = {
		{ 0x14, 0x17, 4 * US },	 { 0x15, 0x15, 4 * US },  { 0x67, 0x67, 4 * US },
		{ 0x77, 0x75, 4 * US },	 { 0x77, 0x76, 4 * US },  { 0x85, 0x86, 12 * US },
		{ 0x86, 0x86, 12 * US }, { 0x87, 0x84, 12 * US }, { 0x76, 0x77, 0 },
		{ 0x84, 0x85, 0 },	 { 0x86, 0x87, 0 },	  { 0x66, 0x67, 0 },
	};

	for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
		write_cycle(MS, 1, cases[i].first >> 4);
		write_cycle(MS, cases[i].first & 7, 0x02);
		write_cycle(cases[i].wait ? cases[i].wait : 500, cases[i].second & 7, 0x02);
		if (!cases[i].wait)
			continue;
		write_cycle(MS, cases[i].first & 7, 0x02);
		write_cycle(cases[i].wait - 1, cases[i].second & 7, 0x02);
		expect_violation(MCS_RECOVERY_TIME);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		bench_test(tightest_legal_cycles_pass),
		bench_test(strobes_need_chip_select),
		bench_test(address_must_stand_around_the_strobe),
		bench_test(data_must_stand_around_the_end_of_a_write),
		bench_test(strobes_and_gaps_have_a_least_length),
		bench_test(only_one_side_may_drive_the_data_lines),
		bench_test(slow_registers_need_time_to_recover),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
