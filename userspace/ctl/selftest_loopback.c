// SPDX-License-Identifier: GPL-2.0-or-later
/* Sends every byte value through a MIDI cable from OUT to IN. */
#include <alsa/asoundlib.h>
#include <poll.h>

#include "common/midi.h"
#include "ctl/card.h"
#include "ctl/selftest.h"

#define BYTE_VALUES 256
#define SILENCE_MS 1000
#define NON_COMMERCIAL_MAKER 0x7d

struct port {
	snd_rawmidi_t *in, *out;
};

/* Returns how many bytes came back before the line fell silent, or a negative errno value. */
static int exchange(const struct port *port, const uint8_t *sent, uint8_t *heard, size_t size)
{
	ssize_t result = snd_rawmidi_write(port->out, sent, size);
	struct pollfd input;
	size_t count = 0;

	snd_rawmidi_poll_descriptors(port->in, &input, 1);
	while (result >= 0 && count < size && poll(&input, 1, SILENCE_MS) > 0) {
		result = snd_rawmidi_read(port->in, heard + count, size - count);
		count += result > 0 ? result : 0;
	}
	return result < 0 ? (int)result : (int)count;
}

static int judge_values(struct finding *finding, const uint8_t *heard, int count)
{
	for (int value = 0; value < count; value++)
		if (heard[value] != value)
			return selftest_find(
				finding, VERDICT_FAIL,
				"%02X came back in place of %02X; check the cable, the "
				"optocoupler and RxD (pin 2)",
				heard[value], value);
	if (count < BYTE_VALUES)
		return selftest_find(finding, VERDICT_FAIL,
				     "only %d of %d bytes came back; check the cable", count,
				     BYTE_VALUES);
	return selftest_find(finding, VERDICT_PASS, "all %d byte values came back", count);
}

static int test_port(struct context *context, const struct port *port, struct finding *finding)
{
	/* The cable may lead to an instrument, so the first message means nothing to any. */
	static const uint8_t greeting[] = { MIDI_SYSEX, NON_COMMERCIAL_MAKER, 'Y', 'M',
					    MIDI_SYSEX_END };
	const bool required = context->line.options[OPT_LOOPBACK];
	uint8_t values[BYTE_VALUES], heard[BYTE_VALUES];
	int count = exchange(port, greeting, heard, sizeof(greeting));

	if (count < 0)
		return card_check(context, count, NULL);
	if (!count && required)
		return selftest_find(finding, VERDICT_FAIL,
				     "nothing came back; check the cable from OUT to IN, both "
				     "jacks, TxD (pin 6) and RxD (pin 2)");
	if (!required && (count != sizeof(greeting) || memcmp(heard, greeting, count) != 0))
		return selftest_find(finding, VERDICT_UNTESTED,
				     "%s; put a MIDI cable from OUT to IN to test this",
				     count ? "something else came in" : "nothing came back");

	for (size_t i = 0; i < BYTE_VALUES; i++)
		values[i] = i;
	count = exchange(port, values, heard, sizeof(values));
	return count < 0 ? card_check(context, count, NULL) : judge_values(finding, heard, count);
}

/* Now that the cable is known to be there. A driver of the first version cannot do this. */
static int learn_receiver(struct context *context)
{
	struct ym3802_wiring wiring;

	if (ym3802_info(context->card)->version < 2)
		return EXIT_SUCCESS;
	return card_check(context, ym3802_test_receiver(context->card, &wiring), SELFTEST_IF_BUSY);
}

int selftest_loopback(struct context *context, struct finding *finding)
{
	struct port port;
	char name[32];
	int result;

	snprintf(name, sizeof(name), "hw:%d,%d", ym3802_number(context->card), YM3802_RAWMIDI_MIDI);
	if (card_check(context, snd_rawmidi_open(&port.in, &port.out, name, SND_RAWMIDI_NONBLOCK),
		       SELFTEST_IF_BUSY))
		return EXIT_FAILURE;
	/* ALSA starts to record at the first read. */
	snd_rawmidi_read(port.in, NULL, 0);
	result = test_port(context, &port, finding);
	snd_rawmidi_drop(port.out);
	snd_rawmidi_close(port.out);
	snd_rawmidi_close(port.in);
	return result || finding->verdict != VERDICT_PASS ? result : learn_receiver(context);
}
