// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Comparing two pictures in wire format, a machine word at a time.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "frame/diff.h"
#include "frame/layout.h"
#include "timing/windows.h"

/* This many equal words end a span. A shorter gap would be merged into a window anyway. */
#define SDBI_DIFF_GAP_WORDS	(48 / sizeof(long))

/* To find a scroll, this many rows are looked up in the old picture, in up to so many places. */
#define SDBI_DIFF_PROBES	7
#define SDBI_DIFF_ORIGINS	4

/*
 * Returns the last word of the span that starts at @word. It skips a whole gap
 * ahead and searches back from there, so most of a long span is never read.
 */
static unsigned int sdbi_span_end(const unsigned long *new, const unsigned long *old,
				  unsigned int word, unsigned int end)
{
	for (;;) {
		unsigned int ahead = min_t(unsigned int, word + SDBI_DIFF_GAP_WORDS, end - 1);

		while (ahead > word && new[ahead] == old[ahead])
			ahead--;
		if (ahead == word)
			return word;
		word = ahead;
	}
}

/**
 * sdbi_diff_row() - Add the changed spans of a row to an update
 * @update: the update
 * @layout: layout of both rows
 * @new: the row as it should be
 * @old: the row as the panel has it
 * @x1: first pair that may differ
 * @x2: one past the last
 * @y: the row's number
 */
void sdbi_diff_row(struct sdbi_update *update, const struct sdbi_layout *layout,
		   const u8 *new, const u8 *old, int x1, int x2, int y)
{
	const unsigned long *new_words = (const unsigned long *)new;
	const unsigned long *old_words = (const unsigned long *)old;
	unsigned int end = DIV_ROUND_UP(x2 * layout->pair_bytes, sizeof(long));
	unsigned int word = x1 * layout->pair_bytes / sizeof(long);
	struct drm_rect span = { .y1 = y, .y2 = y + 1 };

	for (; word < end; word++) {
		unsigned int first, last;

		if (new_words[word] == old_words[word])
			continue;

		first = word * sizeof(long);
		while (new[first] == old[first])
			first++;

		word = sdbi_span_end(new_words, old_words, word, end);
		last = (word + 1) * sizeof(long) - 1;
		while (new[last] == old[last])
			last--;

		span.x1 = first / layout->pair_bytes;
		span.x2 = last / layout->pair_bytes + 1;
		sdbi_windows_add(update, &span);
	}
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_diff_row);

static const unsigned long *sdbi_words(const struct sdbi_layout *layout, const u8 *picture,
				       int y)
{
	return (const unsigned long *)(picture + y * layout->pitch);
}

/*
 * Finds, at or below @y, a row that is worth looking up: one that has changed,
 * and that differs from the row above, so that it is not just background.
 * Returns the index of a word in which both are true, or -1.
 */
static int sdbi_find_probe(const struct sdbi_layout *layout, const u8 *new, const u8 *old,
			   int *y, int end)
{
	for (; *y < end; ++*y) {
		const unsigned long *row = sdbi_words(layout, new, *y);
		const unsigned long *above = sdbi_words(layout, new, *y - 1);
		const unsigned long *was = sdbi_words(layout, old, *y);

		for (int word = 0; word < layout->pitch / sizeof(long); word++)
			if (row[word] != above[word] && row[word] != was[word])
				return word;
	}

	return -1;
}

/**
 * sdbi_diff_find_shift() - Guess how far a picture has scrolled
 * @layout: layout of both pictures
 * @new: the picture as it should be
 * @old: the picture as the panel has it
 *
 * A few rows are looked for in the old picture, nearest place first, and each
 * match is a vote. Comparing one word rules out nearly every place, so the search
 * costs little when nothing has scrolled.
 *
 * Return: rows by which the picture moved up (down if negative), or 0.
 */
int sdbi_diff_find_shift(const struct sdbi_layout *layout, const u8 *new, const u8 *old)
{
	int shifts[SDBI_DIFF_PROBES * SDBI_DIFF_ORIGINS];
	int height = layout->height, count = 0, best = 0, most = 0;

	for (int probe = 0; probe < SDBI_DIFF_PROBES; probe++) {
		int y = max(height * probe / SDBI_DIFF_PROBES, 1);
		int word = sdbi_find_probe(layout, new, old, &y,
					   height * (probe + 1) / SDBI_DIFF_PROBES);
		const unsigned long *row = sdbi_words(layout, new, y);
		int full = count + SDBI_DIFF_ORIGINS;

		if (word < 0)
			continue;

		for (int shift = 1; shift <= height / 2 && count < full;
		     shift = shift > 0 ? -shift : 1 - shift) {
			const unsigned long *origin;

			if (y + shift < 0 || y + shift >= height)
				continue;

			origin = sdbi_words(layout, old, y + shift);
			if (origin[word] == row[word] && !memcmp(origin, row, layout->pitch))
				shifts[count++] = shift;
		}
	}

	for (int i = 0; i < count; i++) {
		int votes = 0;

		for (int j = i; j < count; j++)
			votes += shifts[j] == shifts[i];
		if (votes > most) {
			most = votes;
			best = shifts[i];
		}
	}

	return best;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_diff_find_shift);
