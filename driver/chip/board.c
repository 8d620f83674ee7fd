// SPDX-License-Identifier: GPL-2.0-only
/* Finds what the board gives the chip: clocks, a bus, a reset line and an interrupt. */

#include <linux/clk.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/units.h>

#include "chip/bus.h"
#include "chip/chip.h"

#define MIN_CLK_HZ		(1 * HZ_PER_MHZ)
#define MAX_CLK_HZ		(4 * HZ_PER_MHZ)
#define MIN_CLKF_HZ		(100 * HZ_PER_KHZ)
#define MAX_CLKF_HZ		(1 * HZ_PER_MHZ)
/* MIDI allows its rate to be off by 1 %. */
#define RATE_TOLERANCE		100
#define TIMER_UNIT_TCLK		16

/* What to tell the user to mend, for each way of describing a board */
struct clock_names {
	const char *clk;
	const char *clkm;
	const char *clkf;
};

static const struct clock_names firmware_names = {
	"clocks: \"clk\"", "clocks: \"clkm\"", "clocks: \"clkf\""
};

static const struct clock_names parameter_names = { "clk_hz", "clkm_hz", "clkf_hz" };

static int get_rate(struct device *dev, const char *name, bool optional, u32 *hz)
{
	struct clk *clk = optional ? devm_clk_get_optional_enabled(dev, name) :
				     devm_clk_get_enabled(dev, name);

	if (IS_ERR(clk))
		return dev_err_probe(dev, PTR_ERR(clk),
				     "cannot get \"%s\": list it in clocks and clock-names\n",
				     name);
	*hz = min_t(unsigned long, clk_get_rate(clk), U32_MAX);
	return 0;
}

static bool is_near(u32 hz, u32 nominal)
{
	return abs((s64)hz - nominal) <= nominal / RATE_TOLERANCE;
}

static int check_rates(struct ym3802 *chip, const struct clock_names *names)
{
	struct ym3802_info *info = &chip->info;

	if (!is_near(info->clkm_hz, 16 * MIDI_BAUD) && !is_near(info->clkm_hz, 32 * MIDI_BAUD))
		return dev_err_probe(chip->dev, -EINVAL,
				     "%s is %u Hz, which cannot make 31250 baud: CLKM must be 0.5 or 1 MHz\n",
				     names->clkm, info->clkm_hz);
	if (info->clk_hz < MIN_CLK_HZ || info->clk_hz > MAX_CLK_HZ ||
	    info->clk_hz < 2 * info->clkm_hz)
		return dev_err_probe(chip->dev, -EINVAL,
				     "%s is %u Hz: CLK must be 1 to 4 MHz, and at least twice CLKM\n",
				     names->clk, info->clk_hz);
	if (info->clkf_hz && (info->clkf_hz < MIN_CLKF_HZ || info->clkf_hz > MAX_CLKF_HZ))
		return dev_err_probe(chip->dev, -EINVAL,
				     "%s is %u Hz: CLKF must be 0.1 to 1 MHz, best 614.4 kHz\n",
				     names->clkf, info->clkf_hz);
	/* The chip samples CLKF with CLK. MIDI does not need it. */
	if (info->clk_hz < 2 * info->clkf_hz) {
		dev_warn(chip->dev, "%s is more than half of CLK, and is not used\n", names->clkf);
		info->clkf_hz = 0;
	}
	return 0;
}

static int get_rates(struct ym3802 *chip)
{
	const struct ym3802_legacy_board *legacy = dev_get_platdata(chip->dev);
	struct ym3802_info *info = &chip->info;

	if (legacy) {
		info->clk_hz = legacy->clk_hz;
		info->clkm_hz = legacy->clkm_hz;
		info->clkf_hz = legacy->clkf_hz;
		return check_rates(chip, &parameter_names);
	}
	return get_rate(chip->dev, "clk", false, &info->clk_hz) ?:
	       get_rate(chip->dev, "clkm", false, &info->clkm_hz) ?:
	       get_rate(chip->dev, "clkf", true, &info->clkf_hz) ?:
	       check_rates(chip, &firmware_names);
}

/* The unit is the longer of 8 us, which the chip makes from CLKM, and 16 periods of CLK. */
static void find_timer_unit(struct ym3802 *chip)
{
	struct ym3802_info *info = &chip->info;
	struct u32_fract *unit = &chip->timer_unit;

	chip->fast_clkm = is_near(info->clkm_hz, 32 * MIDI_BAUD);
	*unit = (struct u32_fract) { chip->fast_clkm ? 8 : 4, info->clkm_hz };
	if (TIMER_UNIT_TCLK * unit->denominator > unit->numerator * info->clk_hz)
		*unit = (struct u32_fract) { TIMER_UNIT_TCLK, info->clk_hz };
	info->timer_unit_ns = DIV_U64_ROUND_CLOSEST((u64)unit->numerator * NSEC_PER_SEC,
						    unit->denominator);
}

int ym3802_board_get(struct ym3802 *chip, struct platform_device *pdev)
{
	const struct ym3802_legacy_board *legacy = dev_get_platdata(chip->dev);
	const struct resource *range = legacy ? &legacy->range : platform_get_mem_or_io(pdev, 0);
	struct ym3802_access *access = chip->access;
	struct device *dev = chip->dev;
	int irq, err;

	err = get_rates(chip);
	if (err)
		return err;
	find_timer_unit(chip);

	access->bus = range ? ym3802_parallel_bus_get(dev, range) : ym3802_gpio_bus_get(dev);
	if (IS_ERR(access->bus))
		return PTR_ERR(access->bus);
	access->bus->tclk_ns = DIV_ROUND_UP((u32)NSEC_PER_SEC, chip->info.clk_hz);

	access->reset = devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(access->reset))
		return dev_err_probe(dev, PTR_ERR(access->reset), "cannot get reset-gpios\n");

	irq = platform_get_irq_optional(pdev, 0);
	if (irq < 0 && irq != -ENXIO)
		return dev_err_probe(dev, irq, "cannot get the line named in interrupts\n");
	if (irq > 0) {
		chip->irq = irq;
		chip->info.capabilities |= YM3802_CAP_INTERRUPT;
	}
	return 0;
}
