// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A matched filter for each tone, retuned block by block so that it follows the tape's speed and
 * level. Each block waits for the next: the leader has one tone only, so the first pulse may have
 * to be read with tones that are learnt after it.
 */
#include "tape/demodulator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define WINDOW_SECONDS 0.0015 /* about the shortest pulse */
#define MAX_WINDOW 64
#define CARRIER_DEBOUNCE_SECONDS 0.002
#define MIN_LOW_SECONDS 0.0008
#define HYSTERESIS 0.3F

enum symbol {
	SYMBOL_NONE,
	SYMBOL_LOW,
	SYMBOL_HIGH
};

/* Times are in samples. */
struct slicer {
	bool carrier;
	unsigned int disagreeing; /* samples in a row that contradict `carrier` */
	double lost_at;
	enum symbol symbol;
	double low_since;
	double crossing; /* when the high tone last overtook the low one */
	float balance;
};

struct demodulator {
	struct bandpass filter;
	size_t block_size;
	struct phasor *buffer; /* MAX_WINDOW of history, this block, the next, and spare room */
	size_t buffered;       /* without the history */
	double position;       /* of this block, in samples */
	float *low, *high;     /* the strength of each tone through this block */

	struct tones tones, next_tones;
	bool tuned, found_last, found_next;
	size_t blocks_found;

	struct slicer slicer;
	struct pulse_train train;
	bool out_of_memory;
};

struct demodulator *demodulator_new(unsigned int rate)
{
	struct demodulator *self = calloc(1, sizeof(*self));

	if (!self)
		return NULL;
	if (bandpass_init(&self->filter, rate)) {
		self->block_size = self->filter.rate * TONES_BLOCK_SECONDS;
		self->buffer = calloc(MAX_WINDOW + 2 * self->block_size + BANDPASS_MAX_INPUT,
				      sizeof(*self->buffer));
		self->low = calloc(self->block_size, sizeof(float));
		self->high = calloc(self->block_size, sizeof(float));
	}
	if (self->buffer && self->low && self->high)
		return self;
	demodulator_free(self);
	return NULL;
}

void demodulator_free(struct demodulator *demodulator)
{
	if (!demodulator)
		return;
	bandpass_free(&demodulator->filter);
	free(demodulator->buffer);
	free(demodulator->low);
	free(demodulator->high);
	free(demodulator->train.pulses.items);
	free(demodulator->train.losses.items);
	free(demodulator);
}

static inline struct phasor multiply(struct phasor a, struct phasor b)
{
	return (struct phasor){ a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re };
}

/* A sliding Fourier sum over the window that ends at each sample; 1 for the tone at full level. */
static void measure_tone(const struct phasor *block, size_t size, size_t window, struct tone tone,
			 double rate, float *strength)
{
	const double angle = 2 * M_PI * tone.hz / rate;
	const struct phasor step = { cos(angle), sin(angle) };
	const struct phasor span = { cos(angle * window), sin(angle * window) };
	const float scale = 1 / (tone.amplitude * window);
	const struct phasor *oldest = block - window;
	struct phasor sum = { 0, 0 };

	for (size_t i = 0; i < window; i++) {
		sum = multiply(sum, step);
		sum.re += oldest[i].re;
		sum.im += oldest[i].im;
	}
	for (size_t i = 0; i < size; i++) {
		const struct phasor leaving = multiply(oldest[i], span);

		sum = multiply(sum, step);
		sum.re += block[i].re - leaving.re;
		sum.im += block[i].im - leaving.im;
		strength[i] = scale * sqrtf(sum.re * sum.re + sum.im * sum.im);
	}
}

static double to_seconds(const struct demodulator *self, double sample)
{
	return fmax(sample / self->filter.rate - self->filter.delay, 0);
}

static void toggle_carrier(struct demodulator *self, double when)
{
	struct slicer *slicer = &self->slicer;
	struct pulse_train *train = &self->train;
	const struct time_span loss = { to_seconds(self, slicer->lost_at), to_seconds(self, when) };

	slicer->carrier = !slicer->carrier;
	slicer->disagreeing = 0;
	if (slicer->carrier) {
		self->out_of_memory |= !array_append(&train->losses, loss);
		return;
	}
	slicer->lost_at = when;
	/* A tone that breaks off can sound like a pulse. */
	if (train->pulses.count &&
	    train->pulses.items[train->pulses.count - 1] > loss.end - WINDOW_SECONDS)
		train->pulses.count--;
}

/* As low as the noise allows, so that a stripe which only fades is still read. */
static float carrier_threshold(const struct tones *tones)
{
	const float weakness = fmaxf(tones->low.amplitude / tones->high.amplitude, 1);

	return fminf(fmaxf(2 * tones->unsteadiness * (1 + weakness), 0.15F), 0.55F);
}

static void slice(struct demodulator *self, size_t size, size_t window)
{
	const unsigned int debounce = self->filter.rate * CARRIER_DEBOUNCE_SECONDS;
	const double min_low = self->filter.rate * MIN_LOW_SECONDS;
	const float threshold = carrier_threshold(&self->tones);
	struct slicer *slicer = &self->slicer;
	double now = self->position - (window - 1) / 2.0;

	for (size_t i = 0; i < size; i++, now++) {
		const float level = self->high[i] + self->low[i];
		const float balance = self->high[i] - self->low[i];
		const bool audible = level > threshold;

		if (audible == slicer->carrier)
			slicer->disagreeing = 0;
		else if (++slicer->disagreeing > debounce)
			toggle_carrier(self, now - debounce);

		if (balance > 0 && slicer->balance <= 0)
			slicer->crossing = now - balance / (balance - slicer->balance);
		slicer->balance = balance;

		if (!audible) {
			if (!slicer->carrier)
				slicer->symbol = SYMBOL_NONE;
		} else if (slicer->symbol != SYMBOL_LOW && balance < -HYSTERESIS * level) {
			slicer->symbol = SYMBOL_LOW;
			slicer->low_since = now;
		} else if (slicer->symbol != SYMBOL_HIGH && balance > HYSTERESIS * level) {
			if (slicer->carrier && slicer->symbol == SYMBOL_LOW &&
			    slicer->crossing - slicer->low_since > min_low)
				self->out_of_memory |= !array_append(
					&self->train.pulses, to_seconds(self, slicer->crossing));
			slicer->symbol = SYMBOL_HIGH;
		}
	}
}

static void demodulate(struct demodulator *self, const struct phasor *block, size_t size)
{
	/* A whole number of beats between the tones makes each filter deaf to the other tone. */
	const double spacing = self->tones.high.hz - self->tones.low.hz;
	const double beats = fmax(round(WINDOW_SECONDS * spacing), 1);
	const size_t window = fmin(round(beats * self->filter.rate / spacing), MAX_WINDOW);

	measure_tone(block, size, window, self->tones.low, self->filter.rate, self->low);
	measure_tone(block, size, window, self->tones.high, self->filter.rate, self->high);
	slice(self, size, window);
}

static void add_to_average(struct tone *average, struct tone tone, size_t count)
{
	average->hz += (tone.hz - average->hz) / count;
	average->amplitude += (tone.amplitude - average->amplitude) / count;
}

static void look_ahead(struct demodulator *self, size_t offset)
{
	const size_t size = MIN(self->buffered - offset, self->block_size);

	self->found_next = tones_find(self->buffer + MAX_WINDOW + offset, size, self->filter.rate,
				      &self->next_tones);
	/* In a long dropout the filters must not tune themselves to the hiss. */
	if (self->found_next && self->tones.sure && !self->next_tones.sure) {
		self->found_next = tones_agree(&self->tones, &self->next_tones);
		self->next_tones.sure = true;
	}
	if (self->found_next) {
		self->blocks_found++;
		add_to_average(&self->train.tones.low, self->next_tones.low, self->blocks_found);
		add_to_average(&self->train.tones.high, self->next_tones.high, self->blocks_found);
	}
}

static void process_block(struct demodulator *self)
{
	const size_t size = MIN(self->buffered, self->block_size);
	bool found;

	if (self->position == 0)
		look_ahead(self, 0);
	found = self->found_next;
	if (found)
		self->tones = self->next_tones;
	look_ahead(self, size);
	/* Without tones of its own, a block uses a neighbour's, or else the last that were seen. */
	if (!found && !self->found_last && self->found_next)
		self->tones = self->next_tones;
	self->tuned |= found || self->found_next;
	self->found_last = found;

	if (self->tuned)
		demodulate(self, self->buffer + MAX_WINDOW, size);
	self->position += size;
	self->buffered -= size;
	memmove(self->buffer, self->buffer + size,
		(MAX_WINDOW + self->buffered) * sizeof(*self->buffer));
}

bool demodulator_feed(struct demodulator *demodulator, const float *samples, size_t count,
		      size_t stride)
{
	struct phasor *end = demodulator->buffer + MAX_WINDOW + demodulator->buffered;

	demodulator->buffered += bandpass_run(&demodulator->filter, samples, count, stride, end);
	while (demodulator->buffered >= 2 * demodulator->block_size)
		process_block(demodulator);
	return !demodulator->out_of_memory;
}

const struct pulse_train *demodulator_finish(struct demodulator *demodulator)
{
	static const float silence;
	const struct bandpass *filter = &demodulator->filter;

	/* Push the last of the audio through the filters. */
	demodulator_feed(demodulator, &silence,
			 2 * filter->delay * filter->rate * filter->decimation, 0);
	while (demodulator->buffered)
		process_block(demodulator);
	return demodulator->out_of_memory ? NULL : &demodulator->train;
}
