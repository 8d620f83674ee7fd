/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Text from files, tapes and command lines, which may hold any bytes. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Returns the size of the UTF-8 character that starts text, or 0 if it is malformed. */
size_t text_decode(const char *text, uint32_t *code);

/* Prints text with \xNN for each byte that is malformed or could steer a terminal. */
void text_print(FILE *stream, const char *text);

/* The same, and with entities for XML's own characters. */
void text_print_xml(FILE *stream, const char *text);

/* "s" unless count is 1. */
const char *text_plural(size_t count);

#endif
