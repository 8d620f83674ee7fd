/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pieces of MIDI files, as string literals. A size is one escaped byte. */
#ifndef TESTS_SMF_FILES_H
#define TESTS_SMF_FILES_H

#include "tests/unit/common/unit.h"

#define HEADER(format, tracks, division) "MThd\0\0\0\6\0" format "\0" tracks division
#define ONE_TRACK HEADER("\0", "\1", "\0\x60")
#define TRACK(size) "MTrk\0\0\0" size
#define END "\0\xff\x2f\0"

#endif
