/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whole input files of bounded size. */
#ifndef COMMON_INPUT_H
#define COMMON_INPUT_H

#include <stddef.h>
#include <stdint.h>

#include "common/report.h"

/*
 * Reads path, or standard input for "-", into memory that the caller frees. More than limit
 * bytes, a whole number of KiB, are refused.
 */
int input_read(const char *path, size_t limit, uint8_t **bytes, size_t *size, struct error *error);

#endif
