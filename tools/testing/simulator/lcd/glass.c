// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The chip's memory, and the picture that the glass makes of it.
 *
 * The picture's hash is a sum of pixels times weights, and a pixel's weight is
 * its column's times its gate's. So a write updates the hash from the pixels
 * it changes alone, and a scroll from one sum a row.
 */

#include <linux/swab.h>

#include "lcd/lcd.h"
#include "picture-hash.h"

#define UNWRITTEN	BIT(31)
#define WHITE		0xfcfcfc

static const u32 hash_masks[] = {
	[SIM_HASH_RGB565] = DBI_SIM_MASK_RGB565,
	[SIM_HASH_RGB444] = DBI_SIM_MASK_RGB444,
	[SIM_HASH_RGB666] = DBI_SIM_MASK_RGB666,
};

static unsigned int memory_column(const struct sim_lcd *lcd, unsigned int x)
{
	return lcd->set.x_offset + (lcd->set.mirrored ? lcd->set.width - 1 - x : x);
}

void sim_glass_init(struct sim_lcd *lcd)
{
	struct sim_glass *glass = &lcd->glass;
	u64 weight = 1, row_factor;
	int i;

	glass->mask = hash_masks[lcd->set.hash_format];

	for (i = lcd->set.width - 1; i >= 0; i--) {
		glass->column_weight[memory_column(lcd, i)] = weight;
		glass->white_row += weight * glass->mask;
		weight *= DBI_SIM_HASH_FACTOR;
	}

	row_factor = weight;
	weight = 1;
	for (i = lcd->set.height - 1; i >= 0; i--) {
		glass->gate_weight[lcd->set.y_offset + i] = weight;
		glass->white_glass += weight * glass->white_row;
		weight *= row_factor;
	}
	glass->sum.hash = glass->white_glass;
}

static bool swaps_colours(const struct sim_lcd *lcd)
{
	return lcd->glass.view.bgr != lcd->set.bgr;
}

static bool inverts(const struct sim_lcd *lcd)
{
	return lcd->glass.view.inverted != lcd->set.inverted;
}

/* A pixel's colour before inversion. */
static u32 colour(const struct sim_lcd *lcd, u32 pixel)
{
	if (lcd->glass.view.idle)
		pixel = ((pixel & 0x808080) >> 7) * 0xfc;

	return swaps_colours(lcd) ? swab32(pixel) >> 8 : pixel & WHITE;
}

static void sum_rows(struct sim_lcd *lcd)
{
	struct sim_glass *glass = &lcd->glass;
	unsigned int x, y;

	for (y = 0; y < lcd->chip->rows; y++) {
		const u32 *pixels = glass->rows[y].pixels;
		struct sim_sum sum = { };

		for (x = lcd->set.x_offset; x < lcd->set.x_offset + lcd->set.width; x++) {
			u32 pixel = colour(lcd, pixels[x]) & glass->mask;

			sum.hash += pixel * glass->column_weight[x];
			sum.noise += !!(pixels[x] & UNWRITTEN);
		}
		glass->rows[y].sum = sum;
	}
}

/* The chip has just been powered, so nothing is shown. */
void sim_glass_scramble(struct sim_lcd *lcd)
{
	u64 state = prandom_u32_state(&lcd->board->noise);
	unsigned int x, y;

	for (y = 0; y < lcd->chip->rows; y++) {
		for (x = 0; x < lcd->chip->columns; x++) {
			/* Far cheaper than prandom, and random enough to the eye. */
			state = state * DBI_SIM_HASH_FACTOR + 1;
			lcd->glass.rows[y].pixels[x] = (state >> 40 & WHITE) | UNWRITTEN;
		}
	}
	sum_rows(lcd);
}

/* The memory row that the scan shows at @slot, or SIM_NONE. */
static __always_inline int row_at(const struct sim_view *view, unsigned int rows,
				  unsigned int slot)
{
	const struct sim_scroll *scroll = &view->scroll;
	unsigned int row = slot;

	if (view->partial) {
		const struct sim_band *band = &view->bands[0];

		if (slot - band->line >= band->rows)
			band++;
		if (slot - band->line >= band->rows)
			return SIM_NONE;
		row = band->row + slot - band->line;
	} else if (slot - scroll->top < scroll->rows) {
		row = slot - scroll->top + scroll->start;
		if (row >= scroll->top + scroll->rows)
			row -= scroll->rows;
	}

	if (row >= rows)
		return SIM_NONE;

	return view->upward ? rows - 1 - row : row;
}

/* The gate that the scan drives at @slot, which may not exist. */
static __always_inline unsigned int gate_at(const struct sim_view *view, unsigned int rows,
					    unsigned int slot)
{
	unsigned int gate = view->first_gate + slot;

	return view->upward != view->flipped ? rows - 1 - gate : gate;
}

/* What a row adds to the hash of a white glass, before its gate's weight. */
static u64 row_hash(const struct sim_lcd *lcd, const struct sim_row *row)
{
	return inverts(lcd) ? -row->sum.hash : row->sum.hash - lcd->glass.white_row;
}

/* How the rows that the scan reaches from @slot on differ from white. */
struct sim_sum sim_glass_sum_from(const struct sim_lcd *lcd, unsigned int slot)
{
	const struct sim_row *row = lcd->glass.rows;
	struct sim_sum sum = { };

	for (; row < lcd->glass.rows + lcd->chip->rows; row++) {
		if (row->weight && row->slot >= slot) {
			sum.hash += row_hash(lcd, row) * row->weight;
			sum.noise += row->sum.noise;
		}
	}

	return sum;
}

static void place_rows(struct sim_lcd *lcd)
{
	struct sim_glass *glass = &lcd->glass;
	const struct sim_view view = glass->view;
	struct sim_sum sum = { .hash = glass->white_glass };
	unsigned int slot, rows = lcd->chip->rows;

	for (slot = 0; slot < rows; slot++)
		glass->rows[slot].weight = 0;

	for (slot = 0; view.shown && slot < view.gates; slot++) {
		unsigned int gate = gate_at(&view, rows, slot);
		int y = row_at(&view, rows, slot);
		struct sim_row *row;

		if (y == SIM_NONE || gate >= rows || !glass->gate_weight[gate])
			continue;

		row = &glass->rows[y];
		row->weight += glass->gate_weight[gate];
		row->slot = slot;
		sum.hash += row_hash(lcd, row) * glass->gate_weight[gate];
		sum.noise += row->sum.noise;
	}
	glass->sum = sum;
}

void sim_glass_set_view(struct sim_lcd *lcd, const struct sim_view *view)
{
	struct sim_glass *glass = &lcd->glass;
	bool recoloured = view->idle != glass->view.idle || view->bgr != glass->view.bgr;

	glass->view = *view;
	if (recoloured)
		sum_rows(lcd);
	place_rows(lcd);
}

static u64 store_plain(u32 *memory, const u64 *weights, const u32 *pixels, size_t count, u32 mask)
{
	u64 change = 0;
	size_t i;

	for (i = 0; i < count; i++) {
		change += ((u64)(pixels[i] & mask) - (memory[i] & mask)) * weights[i];
		memory[i] = pixels[i];
	}

	return change;
}

/* Takes a change to a row's sum. Returns the change to the picture. */
static struct sim_sum account(struct sim_lcd *lcd, struct sim_row *row, struct sim_sum change)
{
	sim_sum_add(&row->sum, change);

	change.hash *= inverts(lcd) ? -row->weight : row->weight;
	if (!row->weight)
		change.noise = 0;
	sim_sum_add(&lcd->glass.sum, change);

	return change;
}

/* Returns the change to the picture. */
struct sim_sum sim_glass_store_pixel(struct sim_lcd *lcd, struct sim_row *row, int x, u32 pixel)
{
	u64 weight = lcd->glass.column_weight[x], mask = lcd->glass.mask;
	u32 old = row->pixels[x];

	row->pixels[x] = pixel;

	return account(lcd, row, (struct sim_sum) {
		.hash = ((colour(lcd, pixel) & mask) - (colour(lcd, old) & mask)) * weight,
		.noise = -(weight && (old & UNWRITTEN)),
	});
}

/* The same for pixels from column @x on, @step apart. */
struct sim_sum sim_glass_store(struct sim_lcd *lcd, struct sim_row *row, int x, int step,
			       const u32 *pixels, unsigned int count)
{
	struct sim_glass *glass = &lcd->glass;
	struct sim_sum change = { };

	if (step == 1 && !row->sum.noise && !glass->view.idle && !swaps_colours(lcd)) {
		change.hash = store_plain(row->pixels + x, glass->column_weight + x, pixels, count,
					  glass->mask);
		return account(lcd, row, change);
	}

	for (; count; count--, x += step)
		sim_sum_add(&change, sim_glass_store_pixel(lcd, row, x, *pixels++));

	return change;
}

/* Row @y of the glass, with each channel stretched to 8 bits. */
void sim_glass_render(const struct sim_lcd *lcd, unsigned int y, u8 *rgb)
{
	const struct sim_view *view = &lcd->glass.view;
	unsigned int x, slot, rows = lcd->chip->rows, gate = lcd->set.y_offset + y;
	u32 inversion = inverts(lcd) ? WHITE : 0;
	int row = SIM_NONE;

	slot = (view->upward != view->flipped ? rows - 1 - gate : gate) - view->first_gate;
	if (view->shown && slot < view->gates)
		row = row_at(view, rows, slot);

	for (x = 0; x < lcd->set.width; x++) {
		u32 pixel = WHITE;

		if (row != SIM_NONE)
			pixel = colour(lcd, lcd->glass.rows[row].pixels[memory_column(lcd, x)]) ^
				inversion;
		pixel |= (pixel & 0xc0c0c0) >> 6;
		*rgb++ = pixel >> 16;
		*rgb++ = pixel >> 8;
		*rgb++ = pixel;
	}
}
