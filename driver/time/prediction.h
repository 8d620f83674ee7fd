/* SPDX-License-Identifier: GPL-2.0-only */
/* Predicts, in the host's time, when one of the chip's timers expires. */
#ifndef YM3802_PREDICTION_H
#define YM3802_PREDICTION_H

#include <linux/ktime.h>

/**
 * struct ym3802_prediction - a timer's beat
 * @next: when it should expire next
 * @least_late: the smallest delay with which the host saw it lately
 * @samples: how many delays went into that
 */
struct ym3802_prediction {
	ktime_t next;
	s64 least_late;
	u8 samples;
};

void ym3802_prediction_start(struct ym3802_prediction *prediction, ktime_t first);
u32 ym3802_prediction_count(const struct ym3802_prediction *prediction, u32 period_ns, ktime_t now);
void ym3802_prediction_advance(struct ym3802_prediction *prediction, u32 count, u32 period_ns,
			       ktime_t now);

#endif
