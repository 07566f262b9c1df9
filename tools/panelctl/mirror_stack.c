// SPDX-License-Identifier: GPL-2.0-or-later
/* Shares the panel's planes out among those of the source. */

#include <err.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "mirror_stack.h"
#include "util.h"

#define NUM_OVERLAYS	(NUM_OUTPUT_PLANES - 1)

/* Layers, from the bottom up */
struct list {
	struct layer *layers[MAX_LAYERS];
	int count;
};

/* Says each problem once, although it is met in every frame. */
static void leave_out(const char *problem)
{
	static char said[MAX_LAYERS][PROBLEM_SIZE];
	static unsigned int count;

	for (int i = 0; i < MAX_LAYERS; i++)
		if (!strcmp(said[i], problem))
			return;

	snprintf(said[count++ % MAX_LAYERS], PROBLEM_SIZE, "%s", problem);
	warnx("leaving out a plane: %s", problem);
}

static struct layer *find_layer(struct stack *stack, uint32_t plane_id)
{
	for (int i = 0; i < MAX_LAYERS; i++)
		if (stack->layers[i].plane_id == plane_id)
			return &stack->layers[i];

	return NULL;
}

static bool scene_has(const struct scene *scene, uint32_t plane_id)
{
	for (int i = 0; i < scene->count; i++)
		if (scene->planes[i].object->id == plane_id)
			return true;

	return false;
}

/* Adds @layer on top, and takes out those that it hides. */
static void push(struct list *list, struct layer *layer)
{
	int count = 0;

	for (int i = 0; i < list->count; i++)
		if (!layer_is_opaque(layer) ||
		    !box_contains(layer->place.dst, list->layers[i]->place.dst))
			list->layers[count++] = list->layers[i];
	list->layers[count] = layer;
	list->count = count + 1;
}

static bool gather(struct stack *stack, struct list *list, struct output *output,
		   const struct scene *scene, int card, const struct view *view, double now)
{
	for (struct layer *layer = stack->layers; layer < stack->layers + MAX_LAYERS; layer++)
		if (layer->plane_id && !scene_has(scene, layer->plane_id))
			layer_close(layer, output);

	for (int i = 0; i < scene->count; i++) {
		const struct scene_plane *it = &scene->planes[i];
		struct layer *layer = find_layer(stack, it->object->id) ?: find_layer(stack, 0);

		layer->plane_id = it->object->id;
		layer->card = card;
		layer->state = it->state;
		if (!layer_find_buffer(layer, output, now))
			return false;

		if (!place_plane(&layer->place, &it->state, view))
			continue;
		if (layer->current)
			push(list, layer);
		else
			leave_out(layer->problem);
	}

	return true;
}

/*
 * An overlay shrinks 8 times at most, but the driver also shrinks a mode that is larger
 * than the glass, and does both in one step. Half of that is left for rounding.
 */
static int choose_zoom(const struct list *list, const struct output *output)
{
	int side = MAX(output->glass.hdisplay, output->glass.vdisplay);
	int most = MIN(MAX_MODE_SIDE / side, MAX_SCALE);
	int zoom = 1;

	for (int i = 0; i < MIN(list->count, NUM_OVERLAYS); i++) {
		struct point shrink = place_shrink(&list->layers[i]->place);

		while (zoom < most && MAX(shrink.x, shrink.y) > zoom * MAX_SCALE / 2)
			zoom++;
	}

	return zoom;
}

/* Sets four properties from @first on, which are x, y, width and height. */
static void set_box(int64_t *first, struct box box, int unit)
{
	box = box_zoom(box, unit);
	first[0] = box.x1;
	first[1] = box.y1;
	first[2] = box_width(box);
	first[3] = box_height(box);
}

static bool set_overlay(struct frame *frame, int index, const struct layer *layer)
{
	struct place place = { box_zoom(layer->src, 1 << 16),
			       box_zoom(layer->place.dst, frame->zoom), layer->place.rotation };
	struct point shrink = place_shrink(&place);
	int64_t *values = frame->planes[index].values;

	if (box_is_empty(place.dst) || box_is_empty(place.src))
		return false;
	if (MIN(shrink.x, shrink.y) < (1 << 16) / MAX_SCALE ||
	    MAX(shrink.x, shrink.y) > (1 << 16) * MAX_SCALE) {
		leave_out("the panel enlarges at most 8 times, and shrinks at most 64 times");
		return false;
	}

	for (int i = PROP_ROTATION; i < NUM_PLANE_PROPS; i++)
		values[i] = layer->state.values[i];
	/* Of the two that the panel knows, this is the nearer to BT.2020. */
	values[PROP_COLOR_ENCODING] = MIN(values[PROP_COLOR_ENCODING], ENCODING_BT709);
	values[PROP_FB_ID] = layer->shown->fb_id;
	set_box(&values[PROP_SRC_X], place.src, 1);
	set_box(&values[PROP_CRTC_X], place.dst, 1);
	frame->damage[index] = layer->damage;

	return true;
}

/* The sheet goes on the primary plane, and that goes on top. */
static void set_sheet(struct frame *frame, const struct buffer *buffer)
{
	struct box all = { 0, 0, buffer->layout.width, buffer->layout.height };
	int64_t *values = frame->planes->values;

	values[PROP_FB_ID] = buffer->fb_id;
	set_box(&values[PROP_SRC_X], all, 1 << 16);
	set_box(&values[PROP_CRTC_X], all, 1);
	for (int i = 0; i < NUM_OUTPUT_PLANES; i++)
		frame->planes[i].values[PROP_ZPOS] = i ? i - 1 : NUM_OVERLAYS;
}

bool stack_compose(struct stack *stack, struct frame *frame, struct output *output,
		   const struct scene *scene, int card, const struct view *view)
{
	struct list list = { }, rest = { };
	double now = now_s();
	int overlays = 0;

	if (!gather(stack, &list, output, scene, card, view, now))
		return false;

	frame_init(frame, choose_zoom(&list, output));
	for (int i = 0; i < list.count; i++) {
		struct layer *layer = list.layers[i];
		bool on_sheet = overlays == NUM_OVERLAYS;

		if (on_sheet && format_is_yuv(layer->current->format))
			leave_out("it is video above two other planes");
		else if (!layer_update(layer, output, on_sheet, now))
			leave_out(layer->problem);
		else if (on_sheet)
			rest.layers[rest.count++] = layer;
		else
			overlays += set_overlay(frame, 1 + overlays, layer);
		stack->flipped_s = MAX(stack->flipped_s, layer->flipped_s);
	}

	if (!rest.count)
		sheet_close(&stack->sheet, output);
	else if (sheet_draw(&stack->sheet, output, frame->zoom, rest.layers, rest.count,
			    frame->damage))
		set_sheet(frame, &stack->sheet.buffer);
	else
		leave_out("there is no memory to draw it in");

	return true;
}

void stack_close(struct stack *stack, struct output *output)
{
	for (int i = 0; i < MAX_LAYERS; i++)
		if (stack->layers[i].plane_id)
			layer_close(&stack->layers[i], output);
	sheet_close(&stack->sheet, output);
}
