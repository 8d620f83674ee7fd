/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Fixed and growing arrays. */
#ifndef COMMON_ARRAY_H
#define COMMON_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* An array that grows. All zeroes is an empty one; free() its items. */
#define ARRAY_OF(type)                                                                             \
	struct {                                                                                   \
		type *items;                                                                       \
		size_t count;                                                                      \
		size_t capacity;                                                                   \
	}

/* Both are false when memory runs out, and then leave the array as it was. */
#define array_reserve(array, extra)                                                                \
	array_grow(&(array)->items, &(array)->capacity, (array)->count + (extra),                  \
		   sizeof(*(array)->items))
#define array_append(array, item)                                                                  \
	(array_reserve(array, 1) && ((array)->items[(array)->count++] = (item), true))

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size);

/* Reorders the values, of which there must be at least one. */
float array_median(float *values, size_t count);

/* By how much two or more values rise from one to the next, by least squares. */
double array_slope(const double *values, size_t count);

#endif
