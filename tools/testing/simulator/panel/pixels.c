// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Decodes the bytes of a memory write into pixels, and stores them in the
 * window. A pixel is 0x00RRGGBB, with each channel's six bits at the top of its
 * byte.
 */

#include <linux/swab.h>

#include "panel/panel.h"

static const struct {
	const char *name;
	unsigned int bytes;
	unsigned int pixels;
} formats[] = {
	[SIM_FORMAT_NONE] = { "none", 1, 0 },
	[SIM_RGB444] = { "rgb444", 3, 2 },
	[SIM_XRGB4444] = { "rgb444", 2, 1 },
	[SIM_RGB565] = { "rgb565", 2, 1 },
	[SIM_RGB565_LE] = { "rgb565", 2, 1 },
	[SIM_RGB666] = { "rgb666", 3, 1 },
};

const char *sim_format_name(enum sim_format format)
{
	return formats[format].name;
}

static u32 widen_565(u16 word, enum sim_widening widening)
{
	u32 pixel = (word & 0xf800) << 8 | (word & 0x07e0) << 5 | (word & 0x001f) << 3;

	switch (widening) {
	case SIM_WIDEN_MSB:
		return pixel | (pixel & 0x800080) >> 5;
	case SIM_WIDEN_ONE:
		return pixel | 0x040004;
	case SIM_WIDEN_GREEN:
		return pixel | (word & BIT(5) ? 0x040004 : 0);
	default:
		return pixel;
	}
}

static u32 widen_444(u16 word)
{
	u32 pixel = (word & 0xf00) << 12 | (word & 0x0f0) << 8 | (word & 0x00f) << 4;

	return pixel | (pixel & 0xc0c0c0) >> 4;
}

static void set_widening(struct sim_pixels *pixels, enum sim_widening widening)
{
	unsigned int i;

	pixels->widening = widening;
	for (i = 0; i < 256; i++) {
		pixels->high_byte[i] = widen_565(i << 8, widening);
		pixels->low_byte[i] = widen_565(i, widening);
	}
}

void sim_pixels_init(struct sim_panel *panel)
{
	set_widening(&panel->pixels, SIM_WIDEN_MSB);
}

static void decode(struct sim_pixels *pixels, const u8 *in, size_t groups)
{
	const u32 *high = pixels->high_byte, *low = pixels->low_byte;
	u32 *out = pixels->decoded;

	switch (pixels->format) {
	case SIM_RGB444:
		for (; groups; groups--, in += 3) {
			*out++ = widen_444(in[0] << 4 | in[1] >> 4);
			*out++ = widen_444(in[1] << 8 | in[2]);
		}
		break;
	case SIM_XRGB4444:
		for (; groups; groups--, in += 2)
			*out++ = widen_444(in[0] << 8 | in[1]);
		break;
	case SIM_RGB565_LE:
		swap(high, low);
		fallthrough;
	case SIM_RGB565:
		for (; groups; groups--, in += 2)
			*out++ = high[in[0]] | low[in[1]];
		break;
	case SIM_RGB666:
		for (; groups; groups--, in += 3)
			*out++ = (in[0] << 16 | in[1] << 8 | in[2]) & 0xfcfcfc;
		break;
	default:
		break;
	}
}

/* ST7787 9.18: 32 red entries, 64 green, 32 blue; 4-bit channels use the first 16 of each. */
static u32 look_up(const u8 *table, u32 pixel, bool four_bits)
{
	unsigned int shift = four_bits ? 4 : 3, green_shift = four_bits ? 4 : 2;
	u8 red = pixel >> 16, green = pixel >> 8, blue = pixel;

	return (table[red >> shift] << 18 | table[32 + (green >> green_shift)] << 10 |
		table[96 + (blue >> shift)] << 2);
}

static void translate(struct sim_panel *panel, u32 *pixels, unsigned int count)
{
	enum sim_format format = panel->pixels.format;
	unsigned int i;

	if (panel->setup.colour_table && format != SIM_RGB666)
		for (i = 0; i < count; i++)
			pixels[i] = look_up(panel->setup.colour_table, pixels[i],
					    format != SIM_RGB565);

	if (panel->setup.swap_on_write)
		for (i = 0; i < count; i++)
			pixels[i] = swab32(pixels[i]) >> 8;
}

/* Advances the address counter by @count pixels, which must fit in the window's current line. */
static void step_counter(struct sim_panel *panel, unsigned int count)
{
	struct sim_axis *fast = &panel->pixels.window.fast, *slow = &panel->pixels.window.slow;

	fast->at += count;
	if (fast->at <= fast->last)
		return;

	fast->at = fast->first;
	if (++slow->at <= slow->last)
		return;

	slow->at = slow->first;
	panel->pixels.discard = panel->set.drops_surplus_pixels;
}

static void store(struct sim_panel *panel, u32 *pixels, unsigned int count, struct sim_pace pace)
{
	const struct sim_window *window = &panel->pixels.window;
	int step = (window->exchange ? window->reflect_y : window->reflect_x) ? -1 : 1;

	panel->count.pixels += count;
	translate(panel, pixels, count);

	while (count && !panel->pixels.discard) {
		int x = window->exchange ? window->slow.at : window->fast.at;
		int y = window->exchange ? window->fast.at : window->slow.at;
		unsigned int run = umin(count, window->fast.last - window->fast.at + 1);

		if (window->reflect_x)
			x = panel->chip->columns - 1 - x;
		if (window->reflect_y)
			y = panel->chip->rows - 1 - y;

		if (window->exchange)
			sim_scan_write_column(panel, x, y, step, pixels, run, pace);
		else
			sim_scan_write_row(panel, x, y, step, pixels, run, pace);

		step_counter(panel, run);
		pace = sim_pace_skip(pace, run);
		pixels += run;
		count -= run;
	}
}

/* Collects, a byte at a time, a pixel or RGB444 pair whose bytes do not arrive together. */
static void carry_byte(struct sim_panel *panel, u8 byte, u64 time)
{
	struct sim_pixels *pixels = &panel->pixels;
	struct sim_pace pace = { .time = time };

	pixels->carry[pixels->carried++] = byte;

	if (pixels->carried == formats[pixels->format].bytes) {
		decode(pixels, pixels->carry, 1);
		store(panel, pixels->decoded + pixels->lone_stored,
		      formats[pixels->format].pixels - pixels->lone_stored, pace);
		sim_pixels_drop_unfinished(panel);
	} else if (pixels->format == SIM_RGB444 && pixels->carried == 2 &&
		   !panel->set.drops_lone_pixel) {
		decode(pixels, pixels->carry, 1);
		store(panel, pixels->decoded, 1, pace);
		pixels->lone_stored = true;
	}
}

void sim_pixels_write(struct sim_panel *panel, const u8 *bytes, unsigned int len,
		      struct sim_pace pace)
{
	struct sim_pixels *pixels = &panel->pixels;
	unsigned int group_bytes = formats[pixels->format].bytes;
	unsigned int group_pixels = formats[pixels->format].pixels;
	unsigned int i, groups;

	for (i = 0; i < len && pixels->carried; i++)
		carry_byte(panel, bytes[i], sim_pace_skip(pace, i).time);

	groups = (len - i) / group_bytes;
	if (groups && group_pixels) {
		struct sim_pace pixel_pace = sim_pace_skip(pace, i + group_bytes - group_pixels);

		pixel_pace.step_q = div_u64(pace.step_q * group_bytes, group_pixels);
		decode(pixels, bytes + i, groups);
		store(panel, pixels->decoded, groups * group_pixels, pixel_pace);
	}

	for (i += groups * group_bytes; i < len; i++)
		carry_byte(panel, bytes[i], sim_pace_skip(pace, i).time);
}

void sim_pixels_drop_unfinished(struct sim_panel *panel)
{
	panel->pixels.carried = 0;
	panel->pixels.lone_stored = false;
}

/* Continues a memory write from the current position of the address counter. */
void sim_pixels_resume(struct sim_panel *panel)
{
	struct sim_pixels *pixels = &panel->pixels;

	pixels->active = true;
	pixels->format = panel->setup.format;
	sim_pixels_drop_unfinished(panel);
	if (pixels->widening != panel->setup.widening)
		set_widening(pixels, panel->setup.widening);
}

static bool axis_fits(struct sim_panel *panel, const struct sim_axis *axis, int size,
		      const char *name)
{
	if (axis->first < 0 || axis->first > axis->last || axis->last >= size)
		sim_breach(panel, SIM_BREACH_WINDOW, "%s %d to %d, of %d", name, axis->first,
			   axis->last, size);
	else if (axis->at < axis->first || axis->at > axis->last)
		sim_breach(panel, SIM_BREACH_WINDOW, "address %d is outside %s %d to %d", axis->at,
			   name, axis->first, axis->last);
	else
		return true;

	return false;
}

void sim_pixels_begin(struct sim_panel *panel, const struct sim_window *window)
{
	const struct sim_axis *x = window->exchange ? &window->slow : &window->fast;
	const struct sim_axis *y = window->exchange ? &window->fast : &window->slow;

	panel->count.windows++;
	panel->pixels.written = true;
	panel->pixels.window = *window;
	panel->pixels.discard = !axis_fits(panel, x, panel->chip->columns, "columns") ||
				!axis_fits(panel, y, panel->chip->rows, "rows");
	sim_pixels_resume(panel);
}
