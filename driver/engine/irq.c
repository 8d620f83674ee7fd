// SPDX-License-Identifier: GPL-2.0-only
/* Takes the interrupt, and hands each of its causes to the file in charge. */

#include <linux/delay.h>
#include <linux/interrupt.h>

#include "chip/trace.h"
#include "ym3802.h"

/* Later than this, a cause may be much younger than the interrupt's stamp. */
#define PROMPT_NS	(2 * YM3802_POLL_US * NSEC_PER_USEC)

/* FIFO-Rx withdraws its own request, and clearing IRQ-4 would clear unread flags. */
#define CLEARED_ELSEWHERE	(YM_IRQ_RX_READY | YM_IRQ_LINE)

void ym3802_irq_update(struct ym3802 *chip)
{
	u8 enable = YM_IRQ_TX_EMPTY | YM_IRQ_RX_READY | YM_IRQ_LINE;

	if (chip->timers.period_ns)
		enable |= YM_IRQ_TIMER;
	if (chip->timers.playback_armed)
		enable |= YM_IRQ_PLAYBACK;
	if (ym3802_clock_interrupts(chip))
		enable |= YM_IRQ_CLOCK;
	if (ym3802_can(chip, YM3802_CAP_COUNTERS))
		enable |= YM_IRQ_CARRY;
	ym3802_set(chip, YM_IRQ_ENABLE, enable);
}

static const struct {
	u8 cause;
	void (*serve)(struct ym3802 *chip, struct ym3802_moment when);
} servers[] = {
	{ YM_IRQ_TX_EMPTY, ym3802_tx_interrupt },
	{ YM_IRQ_CARRY, ym3802_tally_carry_interrupt },
	{ YM_IRQ_CLOCK, ym3802_clock_interrupt },
	{ YM_IRQ_TIMER, ym3802_timer_interrupt },
	{ YM_IRQ_RX_READY, ym3802_rx_interrupt },
	{ YM_IRQ_PLAYBACK, ym3802_playback_interrupt },
	{ YM_IRQ_LINE, ym3802_rx_line_interrupt },
};

static void serve(struct ym3802 *chip, u8 causes, struct ym3802_moment when)
{
	size_t i;

	if (causes & ~CLEARED_ELSEWHERE)
		ym3802_write(chip, YM_IRQ_CLEAR, causes & ~CLEARED_ELSEWHERE);
	for (i = 0; i < ARRAY_SIZE(servers) && chip->state == YM3802_ONLINE; i++) {
		if (causes & servers[i].cause)
			servers[i].serve(chip, when);
	}
}

/* Goes by the status and not by the vector, whose order of priority differs in clones. */
void ym3802_dispatch(struct ym3802 *chip)
{
	ktime_t stamp = atomic64_xchg(&chip->service.stamp, 0);
	u8 status = ym3802_read(chip, YM_IRQ_STATUS);
	u8 causes = status & chip->access.shadow[YM_IRQ_ENABLE];
	struct ym3802_moment when = { .time = stamp };

	chip->now = ktime_get();
	if (ktime_sub(chip->now, stamp ?: chip->health.heard_at) > PROMPT_NS)
		when.flags = YM3802_EVENT_IS_ESTIMATED;
	if (!stamp)
		when.time = chip->now;
	chip->health.heard_at = chip->now;

	if ((status == U8_MAX || (stamp && !causes)) && !ym3802_verify(chip))
		return;
	if (!causes)
		return;
	trace_ym3802_interrupt(chip->card->number, causes, ktime_sub(chip->now, when.time));
	if (stamp)
		chip->service.found_cause = true;
	serve(chip, causes, when);
}

static irqreturn_t stamp_interrupt(int irq, void *data)
{
	struct ym3802 *chip = data;

	atomic64_cmpxchg(&chip->service.stamp, 0, ktime_get());
	return IRQ_WAKE_THREAD;
}

static irqreturn_t serve_interrupt(int irq, void *data)
{
	struct ym3802 *chip = data;
	ktime_t entered = ktime_get();
	s64 gap_ns = ktime_sub(entered, chip->service.thread_left_at);
	bool found, stuck;

	/* Behind a GPIO expander, the hard handler never runs. */
	atomic64_cmpxchg(&chip->service.stamp, 0, entered);
	ym3802_lock(chip);
	found = chip->service.found_cause;
	chip->service.found_cause = false;
	stuck = ym3802_health_note_interrupt(chip, found, gap_ns);
	ym3802_unlock(chip);

	/* The line is masked meanwhile, so a stuck one turns into polling until it lets go. */
	if (stuck)
		usleep_range(YM3802_POLL_US / 2, YM3802_POLL_US);
	chip->service.thread_left_at = ktime_get();
	return IRQ_RETVAL(found || stuck);
}

int ym3802_irq_create(struct ym3802 *chip)
{
	int err;

	if (!chip->service.irq) {
		dev_info(chip->dev, "no interrupt line: polling every %d us\n", YM3802_POLL_US);
		return 0;
	}
	err = devm_request_threaded_irq(chip->dev, chip->service.irq, stamp_interrupt,
					serve_interrupt, IRQF_SHARED | IRQF_ONESHOT,
					dev_name(chip->dev), chip);
	if (err)
		return dev_err_probe(chip->dev, err, "cannot claim interrupt %d\n",
				     chip->service.irq);
	return 0;
}
