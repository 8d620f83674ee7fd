// SPDX-License-Identifier: GPL-2.0-or-later
#include "wire.h"

struct wire wire_from(const char *hex)
{
	struct wire wire = { .size = 0 };

	for (char *end; *hex; hex = end)
		wire.bytes[wire.size++] = strtoul(hex, &end, 16);
	return wire;
}

void wire_add(void *context, const struct midi_message *message)
{
	struct wire *wire = context;

	assert_true(wire->size + message->size <= WIRE_CAPACITY);
	for (size_t i = 0; i < message->size; i++)
		wire->bytes[wire->size++] = message->bytes[i];
}

void wire_feed(const char *hex, midi_handler *handler, void *context)
{
	const struct wire wire = wire_from(hex);

	midi_parser_feed(&(struct midi_parser){ 0 }, wire.bytes, wire.size, handler, context);
}

void wire_expect(struct wire *wire, const char *hex)
{
	struct capture capture;
	FILE *stream = capture_begin(&capture);

	for (size_t i = 0; i < wire->size; i++)
		fprintf(stream, "%s%02X", i ? " " : "", wire->bytes[i]);
	capture_expect(&capture, hex);
	wire->size = 0;
}

void outbox_expect(struct outbox *outbox, const char *hex)
{
	struct wire wire = { .size = 0 };

	while (!outbox_is_empty(outbox)) {
		uint8_t *const next = wire.bytes + wire.size;
		const size_t size = outbox_peek(outbox, next, 4);

		assert_true(size && wire.size + size + 4 <= WIRE_CAPACITY);
		outbox_remove(outbox, next, size);
		wire.size += size;
	}
	wire_expect(&wire, hex);
}

struct smf read_back(const struct smf_writer *writer)
{
	struct capture file;
	struct error error;
	struct smf smf;

	assert_int_equal(smf_writer_print(writer, capture_begin(&file), &error), 0);
	fclose(file.stream);
	assert_int_equal(smf_parse(&smf, (uint8_t *)file.text, file.size, &error), 0);
	smf.owned_bytes = (uint8_t *)file.text;
	return smf;
}
