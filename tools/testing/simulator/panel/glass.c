// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The controller's memory, and the picture that the glass shows of it.
 *
 * The picture's hash is a weighted sum of its pixels. A pixel's weight is the
 * weight of its column times the weight of its gate line. So a write can update
 * the hash from the changed pixels alone, and a scroll from one stored sum for
 * each row.
 */

#include <linux/swab.h>

#include "panel/panel.h"
#include "picture-hash.h"

#define UNWRITTEN	BIT(31)
#define WHITE		0xfcfcfc

static const u32 hash_masks[] = {
	[SIM_HASH_RGB565] = DBI_SIM_MASK_RGB565,
	[SIM_HASH_RGB444] = DBI_SIM_MASK_RGB444,
	[SIM_HASH_RGB666] = DBI_SIM_MASK_RGB666,
};

static unsigned int memory_column(const struct sim_panel *panel, unsigned int x)
{
	return panel->set.x_offset + (panel->set.mirrored ? panel->set.width - 1 - x : x);
}

static unsigned int glass_gate(const struct sim_panel *panel, unsigned int y)
{
	return panel->set.y_offset + (panel->set.rows_reversed ? panel->set.height - 1 - y : y);
}

void sim_glass_init(struct sim_panel *panel)
{
	struct sim_glass *glass = &panel->glass;
	u64 weight = 1, row_factor;
	int i;

	glass->mask = hash_masks[panel->set.hash_format];

	for (i = panel->set.width - 1; i >= 0; i--) {
		glass->column_weight[memory_column(panel, i)] = weight;
		glass->white_row += weight * glass->mask;
		weight *= DBI_SIM_HASH_FACTOR;
	}

	row_factor = weight;
	weight = 1;
	for (i = panel->set.height - 1; i >= 0; i--) {
		glass->gate_weight[glass_gate(panel, i)] = weight;
		glass->white_glass += weight * glass->white_row;
		weight *= row_factor;
	}
	glass->sum.hash = glass->white_glass;
}

static bool swaps_colours(const struct sim_panel *panel)
{
	return panel->glass.view.bgr != panel->set.bgr;
}

static bool inverts(const struct sim_panel *panel)
{
	return panel->glass.view.inverted != panel->set.inverted;
}

/* A pixel's colour before inversion. */
static u32 colour(const struct sim_panel *panel, u32 pixel)
{
	if (panel->glass.view.idle)
		pixel = ((pixel & 0x808080) >> 7) * 0xfc;

	return swaps_colours(panel) ? swab32(pixel) >> 8 : pixel & WHITE;
}

static void sum_rows(struct sim_panel *panel)
{
	struct sim_glass *glass = &panel->glass;
	unsigned int x, y;

	for (y = 0; y < panel->chip->rows; y++) {
		const u32 *pixels = glass->rows[y].pixels;
		struct sim_sum sum = { };

		for (x = panel->set.x_offset; x < panel->set.x_offset + panel->set.width; x++) {
			u32 pixel = colour(panel, pixels[x]) & glass->mask;

			sum.hash += pixel * glass->column_weight[x];
			sum.noise += !!(pixels[x] & UNWRITTEN);
		}
		glass->rows[y].sum = sum;
	}
}

/* Fills the memory with noise at power-on, when nothing is being shown yet. */
void sim_glass_scramble(struct sim_panel *panel)
{
	u64 state = prandom_u32_state(&panel->board->noise);
	unsigned int x, y;

	for (y = 0; y < panel->chip->rows; y++) {
		for (x = 0; x < panel->chip->columns; x++) {
			/* Far cheaper than prandom, and random enough to the eye. */
			state = state * DBI_SIM_HASH_FACTOR + 1;
			panel->glass.rows[y].pixels[x] = (state >> 40 & WHITE) | UNWRITTEN;
		}
	}
	sum_rows(panel);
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

	return view->upward != view->reflected ? rows - 1 - gate : gate;
}

/* What a row adds to the hash of a white glass, before its gate's weight. */
static u64 row_hash(const struct sim_panel *panel, const struct sim_row *row)
{
	return inverts(panel) ? -row->sum.hash : row->sum.hash - panel->glass.white_row;
}

/* The sum of the rows that are scanned from @slot on, relative to a white glass. */
struct sim_sum sim_glass_sum_from(const struct sim_panel *panel, unsigned int slot)
{
	const struct sim_row *row = panel->glass.rows;
	struct sim_sum sum = { };

	for (; row < panel->glass.rows + panel->chip->rows; row++) {
		if (row->weight && row->slot >= slot) {
			sum.hash += row_hash(panel, row) * row->weight;
			sum.noise += row->sum.noise;
		}
	}

	return sum;
}

static void place_rows(struct sim_panel *panel)
{
	struct sim_glass *glass = &panel->glass;
	const struct sim_view view = glass->view;
	struct sim_sum sum = { .hash = glass->white_glass };
	unsigned int slot, rows = panel->chip->rows;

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
		sum.hash += row_hash(panel, row) * glass->gate_weight[gate];
		sum.noise += row->sum.noise;
	}
	glass->sum = sum;
}

void sim_glass_set_view(struct sim_panel *panel, const struct sim_view *view)
{
	struct sim_glass *glass = &panel->glass;
	bool recoloured = view->idle != glass->view.idle || view->bgr != glass->view.bgr;

	glass->view = *view;
	if (recoloured)
		sum_rows(panel);
	place_rows(panel);
}

/* Of @count pixels from column @x on, those under the glass that were never written */
static int count_unwritten(const struct sim_panel *panel, const struct sim_row *row, int x,
			   int count)
{
	int end = min(x + count, panel->set.x_offset + panel->set.width);
	int unwritten = 0;

	for (x = max(x, panel->set.x_offset); x < end; x++)
		unwritten += !!(row->pixels[x] & UNWRITTEN);

	return unwritten;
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

/* Applies @change to a row's sum, and returns the resulting change to the picture's sum. */
static struct sim_sum account(struct sim_panel *panel, struct sim_row *row, struct sim_sum change)
{
	sim_sum_add(&row->sum, change);

	change.hash *= inverts(panel) ? -row->weight : row->weight;
	if (!row->weight)
		change.noise = 0;
	sim_sum_add(&panel->glass.sum, change);

	return change;
}

/* Stores one pixel in memory, and returns the change to the picture's sum. */
struct sim_sum sim_glass_store_pixel(struct sim_panel *panel, struct sim_row *row, int x, u32 pixel)
{
	u64 weight = panel->glass.column_weight[x], mask = panel->glass.mask;
	u32 old = row->pixels[x];

	row->pixels[x] = pixel;

	return account(panel, row, (struct sim_sum) {
		.hash = ((colour(panel, pixel) & mask) - (colour(panel, old) & mask)) * weight,
		.noise = -(weight && (old & UNWRITTEN)),
	});
}

/* As sim_glass_store_pixel(), for @count pixels from column @x on, @step columns apart. */
struct sim_sum sim_glass_store(struct sim_panel *panel, struct sim_row *row, int x, int step,
			       const u32 *pixels, unsigned int count)
{
	struct sim_glass *glass = &panel->glass;
	struct sim_sum change = { };

	if (step == 1 && !glass->view.idle && !swaps_colours(panel)) {
		if (row->sum.noise)
			change.noise = -count_unwritten(panel, row, x, count);
		change.hash = store_plain(row->pixels + x, glass->column_weight + x, pixels, count,
					  glass->mask);
		return account(panel, row, change);
	}

	for (; count; count--, x += step)
		sim_sum_add(&change, sim_glass_store_pixel(panel, row, x, *pixels++));

	return change;
}

/* Row @y of the glass, with each channel stretched to 8 bits. */
void sim_glass_render(const struct sim_panel *panel, unsigned int y, u8 *rgb)
{
	const struct sim_view *view = &panel->glass.view;
	unsigned int x, slot, rows = panel->chip->rows, gate = glass_gate(panel, y);
	u32 inversion = inverts(panel) ? WHITE : 0;
	int row = SIM_NONE;

	slot = (view->upward != view->reflected ? rows - 1 - gate : gate) - view->first_gate;
	if (view->shown && slot < view->gates)
		row = row_at(view, rows, slot);

	for (x = 0; x < panel->set.width; x++) {
		u32 pixel = WHITE;

		if (row != SIM_NONE)
			pixel = colour(panel,
				       panel->glass.rows[row].pixels[memory_column(panel, x)]) ^
				inversion;
		pixel |= (pixel & 0xc0c0c0) >> 6;
		*rgb++ = pixel >> 16;
		*rgb++ = pixel >> 8;
		*rgb++ = pixel;
	}
}
