// SPDX-License-Identifier: GPL-2.0-or-later
#include "alsa/midi/keys.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define NO_KEY (-1)

static long read_number(const char *text, const char *end)
{
	const size_t digits = strspn(text, "0123456789");

	return digits && digits < 5 && text + digits == end ? strtol(text, NULL, 10) : NO_KEY;
}

/* The result may be out of range. */
static long read_key(const char *text, const char *end)
{
	static const char letters[] = "c d ef g a b";
	const char *const letter = isalpha((unsigned char)*text)
					   ? strchr(letters, tolower((unsigned char)*text))
					   : NULL;

	if (!letter)
		return read_number(text, end);

	const int accidental = (text[1] == '#') - (tolower((unsigned char)text[1]) == 'b');
	const char *const octave = text + 1 + abs(accidental);
	const long key = letter - letters + accidental;

	if (octave + 2 == end && !strncmp(octave, "-1", 2))
		return key;

	const long number = read_number(octave, end);

	return number == NO_KEY ? NO_KEY : key + (number + 1) * OCTAVE;
}

static int parse_key(const char *text, const char *end, uint8_t *key, struct error *error)
{
	while (text < end && *text == ' ')
		text++;
	while (text < end && end[-1] == ' ')
		end--;

	const long number = read_key(text, end);

	if (number < 0 || number >= MIDI_KEYS)
		return error_set(error,
				 "a key must be from 0 to 127, or a name from C-1 to G9 such as "
				 "F#3 or Bb3, not '%.*s'",
				 (int)(end - text), text);
	*key = number;
	return 0;
}

int key_range_parse(const char *text, struct key_range *range, struct error *error)
{
	const char *dash = *text ? strchr(text + 1, '-') : NULL;

	/* The lowest octave has a minus of its own. */
	if (dash && !isdigit((unsigned char)dash[-1]) && dash[-1] != ' ' && strchr(dash + 1, '-'))
		dash = strchr(dash + 1, '-');
	if (!dash)
		return error_set(error,
				 "the keys must be LOW-HIGH, from 0 to 127, as in 0-59 or C2-B3, "
				 "not '%s'",
				 text);
	if (parse_key(text, dash, &range->low, error) ||
	    parse_key(dash + 1, strchr(dash, '\0'), &range->high, error))
		return -1;
	if (range->low > range->high)
		return error_set(error,
				 "the low key %u is above the high key %u; write LOW-HIGH, from 0 "
				 "to 127",
				 range->low, range->high);
	return 0;
}
