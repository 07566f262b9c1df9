// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The scaler's horizontal pass. It also picks a component's bytes out of the
 * row and puts them in order, so no format needs code of its own.
 */

#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include "frame/horizontal.h"

static bool sdbi_horizontal_change_nothing(const struct sdbi_horizontal *pass)
{
	const struct sdbi_component *component = pass->component;

	if (pass->most_taps > 1 || component->stride != component->channels ||
	    component->offsets[0])
		return false;

	for (unsigned int i = 0; i < pass->count; i++)
		if (pass->pixels[i].from != i * component->stride)
			return false;

	return true;
}

/* Works out the filter for pixels @x1 to @x2. */
void sdbi_horizontal_init(struct sdbi_horizontal *pass, const struct sdbi_component *component,
			  const struct sdbi_axis *axis, int x1, int x2)
{
	unsigned int stride = component->stride, most_taps = 0, from = 0, to = 0;
	struct sdbi_column *pixel = pass->pixels;
	u8 *weights = pass->weights;

	for (int x = x1; x < x2; x++) {
		int first;
		unsigned int taps = sdbi_axis_weigh(axis, x, &first, weights);

		if (x == x1)
			from = first * stride;
		to = max(to, (first + taps) * stride);
		most_taps = max(most_taps, taps);
		*pixel++ = (struct sdbi_column) { first * stride - from, taps };
		weights += taps;
	}

	pass->component = component;
	pass->count = x2 - x1;
	pass->from = from;
	pass->to = to;
	pass->most_taps = most_taps;
	pass->as_is = sdbi_horizontal_change_nothing(pass);
	pass->gathers = NULL;
}

/* Adds a pixel to @gather, and returns the weights of the next. */
static __always_inline const u8 *sdbi_gather_add(struct sdbi_neon_gather *gather,
						 const struct sdbi_component *component,
						 unsigned int channels, struct sdbi_column pixel,
						 const u8 *weights)
{
	unsigned int place = pixel.from - gather->from, at = gather->bytes;

	for (unsigned int i = 0; i < pixel.taps; i++, place += component->stride) {
		for (unsigned int channel = 0; channel < channels; channel++)
			gather->taps[i].places[at + channel] = place + component->offsets[channel];
		memset(gather->taps[i].weights + at, *weights++, channels);
	}
	gather->bytes = at + channels;

	return weights;
}

/**
 * sdbi_horizontal_use_neon() - Translate the filter for NEON, if it can be done
 * @pass: the filter
 * @space: for the gathers
 * @end: the end of @space
 *
 * Return: the start of what is left of @space.
 */
void *sdbi_horizontal_use_neon(struct sdbi_horizontal *pass, void *space, const void *end)
{
	const struct sdbi_component component = *pass->component;
	struct sdbi_neon_gather *gather = NULL;
	size_t size = struct_size(gather, taps, max(pass->most_taps, 2U));
	const u8 *weights = pass->weights;
	void *next = space;

	if (pass->as_is || pass->most_taps * component.stride > SDBI_NEON_WINDOW)
		return space;

	for (unsigned int i = 0; i < pass->count; i++) {
		struct sdbi_column pixel = pass->pixels[i];
		unsigned int to = pixel.from + pixel.taps * component.stride;

		if (!gather || gather->bytes == SDBI_NEON_VECTOR ||
		    to > gather->from + SDBI_NEON_WINDOW) {
			if (size > end - next)
				return space;

			gather = memset(next, 0, size);
			gather->from = pixel.from;
			next += size;
		}

		if (component.channels == 1)
			weights = sdbi_gather_add(gather, &component, 1, pixel, weights);
		else
			weights = sdbi_gather_add(gather, &component, 4, pixel, weights);
	}

	pass->gathers = space;
	pass->num_gathers = (next - space) / size;

	return next;
}

static void sdbi_horizontal_mix_bytes(struct sdbi_horizontal *pass, const u8 *row)
{
	unsigned int stride = pass->component->stride, count = pass->count;
	const u8 *weights = pass->weights;

	row += pass->component->offsets[0];
	for (unsigned int i = 0; i < count; i++) {
		const u8 *sample = row + pass->pixels[i].from;
		unsigned int sum = SDBI_WEIGHT_ONE / 2;

		for (unsigned int taps = pass->pixels[i].taps; taps; taps--, sample += stride)
			sum += *sample * *weights++;
		pass->line[i] = sum >> SDBI_WEIGHT_BITS;
	}
}

/* Two channels are summed at once, one in each half of a word. */
static void sdbi_horizontal_mix_pixels(struct sdbi_horizontal *pass, const u8 *row)
{
	const struct sdbi_component component = *pass->component;
	const u8 *weights = pass->weights, *at = component.offsets;
	__le32 *line = (__le32 *)pass->line;
	unsigned int count = pass->count;

	for (unsigned int i = 0; i < count; i++) {
		const u8 *sample = row + pass->pixels[i].from;
		u32 even = 0x10001 * SDBI_WEIGHT_ONE / 2, odd = even;

		for (unsigned int taps = pass->pixels[i].taps; taps; taps--) {
			even += (sample[at[0]] | (u32)sample[at[2]] << 16) * *weights;
			odd += (sample[at[1]] | (u32)sample[at[3]] << 16) * *weights++;
			sample += component.stride;
		}
		line[i] = cpu_to_le32((even >> SDBI_WEIGHT_BITS & 0xff00ff) |
				      (odd >> SDBI_WEIGHT_BITS & 0xff00ff) << 8);
	}
}

/* Scales @row, which starts at byte @pass->from. The result lasts as long as @row does. */
const u8 *sdbi_horizontal_scale(struct sdbi_horizontal *pass, const u8 *row)
{
	if (pass->as_is)
		return row;

	if (SDBI_NEON && pass->gathers)
		sdbi_gather_neon(pass->line, row, pass->gathers, pass->num_gathers,
				 max(pass->most_taps, 2U));
	else if (pass->component->channels == 1)
		sdbi_horizontal_mix_bytes(pass, row);
	else
		sdbi_horizontal_mix_pixels(pass, row);

	return pass->line;
}
