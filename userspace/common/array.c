// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/array.h"

#include <stdlib.h>
#include <string.h>

bool array_grow(void *items_address, size_t *capacity, size_t needed, size_t item_size)
{
	const size_t wanted = needed + needed / 2 + 16;
	void *items;

	if (needed <= *capacity)
		return true;
	if (wanted < needed)
		return false;

	/* The caller's pointer has another type, so it must not be accessed as a void *. */
	memcpy(&items, items_address, sizeof(items));
	items = reallocarray(items, wanted, item_size);
	if (!items)
		return false;
	memcpy(items_address, &items, sizeof(items));
	*capacity = wanted;
	return true;
}

static int compare_floats(const void *left, const void *right)
{
	const float a = *(const float *)left, b = *(const float *)right;

	return (a > b) - (a < b);
}

float array_median(float *values, size_t count)
{
	qsort(values, count, sizeof(*values), compare_floats);
	return values[count / 2];
}

double array_slope(const double *values, size_t count)
{
	double covariance = 0, variance = 0;

	for (size_t i = 0; i < count; i++) {
		const double offset = i - (count - 1) / 2.0;

		covariance += offset * (values[i] - values[0]);
		variance += offset * offset;
	}
	return covariance / variance;
}
