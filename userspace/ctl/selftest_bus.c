// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts the driver's test of the bus into words. */
#include <errno.h>
#include <limits.h>

#include "ctl/card.h"
#include "ctl/selftest.h"

#define PIN_OF_D0 21

/* Such as "D2 (pin 23) and D5 (pin 26)" */
static void name_lines(uint8_t lines, char *text, size_t size)
{
	size_t used = 0;

	*text = '\0';
	for (unsigned int line = 0; line < CHAR_BIT && used < size; line++) {
		const char *separator = lines >> line == 1 ? " and " : ", ";

		if (lines & 1U << line)
			used += snprintf(text + used, size - used, "%sD%u (pin %u)",
					 used ? separator : "", line, PIN_OF_D0 + line);
	}
}

/* The test resets the chip, which would pull the rug from under these users. */
static const char *why_busy(struct context *context)
{
	const uint32_t flags = card_read_status(context) ? 0 : context->status.flags;

	if (flags & YM3802_STATUS_LINES_HELD)
		return "the self-test resets the chip, which would drop P0 to P7, and a program "
		       "holds one of those lines; gpioinfo shows which";
	if (flags & YM3802_STATUS_CLOCK_TAKEN)
		return "the self-test resets the chip, so end the programs that use its clock, its "
		       "timers or its Sync device, such as ym3802-seq";
	return SELFTEST_IF_BUSY;
}

int selftest_bus(struct context *context, struct finding *finding)
{
	struct ym3802_wiring wiring;
	const int result = ym3802_test_wiring(context->card, &wiring);
	char lines[128];

	if (result)
		return card_check(context, result, result == -EBUSY ? why_busy(context) : NULL);
	name_lines(wiring.lines, lines, sizeof(lines));

	switch (wiring.fault) {
	case YM3802_WIRING_GOOD:
		return selftest_find(finding, VERDICT_PASS, "D0 to D7 work, and are in order");
	case YM3802_WIRING_NO_CHIP:
		return selftest_find(finding, VERDICT_FAIL,
				     "no chip answers; check its supply, CLK, /CS, /RD and /IC");
	case YM3802_WIRING_STUCK_LOW:
		return selftest_find(finding, VERDICT_FAIL, "stuck low: %s", lines);
	case YM3802_WIRING_STUCK_HIGH:
		return selftest_find(finding, VERDICT_FAIL, "stuck high: %s", lines);
	case YM3802_WIRING_SWAPPED:
		return selftest_find(finding, VERDICT_FAIL, "swapped: %s", lines);
	case YM3802_WIRING_NO_TIMER:
		return selftest_find(finding, VERDICT_FAIL,
				     "the chip answers, but its timer stands; check CLKM (pin 4)");
	default:
		return selftest_find(finding, VERDICT_FAIL,
				     "the chip gives wrong values; check %s, A0 to A2 and /WR",
				     *lines ? lines : "D0 to D7");
	}
}
