/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the user has chosen. Each setting is both a flag and a key of the settings file. */
#ifndef SEQ_SETTINGS_H
#define SEQ_SETTINGS_H

#include "alsa/midi/rules.h"
#include "common/parse.h"

enum command {
	COMMAND_SERVE,
	COMMAND_PLAY,
	COMMAND_RECORD,
	COMMAND_ANALYZE,
};

#define COMMAND_BIT(command) (1U << (command))

/* In the order of enum command, ended by NULL */
extern const char *const command_names[];

enum sysex_direction {
	SYSEX_IN,
	SYSEX_OUT,
	SYSEX_BOTH,
};

struct clock_settings {
	enum ym3802_source source; /* YM3802_SOURCE_OFF: leave the card's clock alone */
	bool out;
	bool reclock;
	double offset; /* seconds */
	double tempo;  /* BPM; 0: the card's */
};

struct settings {
	char card[64]; /* empty: the only one */
	struct clock_settings clock;

	struct rules rules;
	enum sysex_direction sysex_direction;
	bool sysex_hunter;
	double sysex_gap; /* seconds */

	bool loop;
	bool sync_start;
	unsigned int count_in;
	struct meter meter;
};

struct setting {
	const char *name;
	const char *value; /* NULL for a switch: bare as a flag, on or off in the file */
	const char *summary;
	unsigned int commands; /* COMMAND_BIT() of each that uses it */
	/* what is the name for messages. */
	int (*parse)(struct settings *settings, const char *text, const char *what,
		     struct error *error);
};

#define SETTING_COUNT 15
extern const struct setting setting_table[SETTING_COUNT];

void settings_init(struct settings *settings, enum command command);

/* NULL if there is none. */
const struct setting *setting_find(const char *name);

#endif
