// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writes windows of the shadow to the controller, in bursts, and times them.
 */

#include <linux/lcm.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "chips/controller.h"
#include "flush/trace.h"
#include "flush/write.h"
#include "frame/shadow.h"

/* To measure a window's fixed cost, this many are sent 1 pair wide, and as many 16 pairs wide. */
#define SDBI_MEASURE_WINDOWS	8
#define SDBI_MEASURE_PAIRS	16

/* This many bytes are whole pixel pairs in every format. */
#define SDBI_WHOLE_PAIRS_BYTES	12

/* The longest row, at three bytes a pixel */
static const u8 sdbi_black_row[(SDBI_MAX_SIDE + 2) * 3];

void sdbi_writer_init(struct sdbi_writer *writer, struct sdbi_controller *ctrl,
		      const struct sdbi_shadow *shadow, const struct drm_rect *area)
{
	const struct sdbi_bus *bus = ctrl->bus;

	writer->ctrl = ctrl;
	writer->shadow = shadow;
	writer->area = *area;
	sdbi_speed_filter_init(&writer->filter, bus->byte_ps,
			       lcm(bus->granule, SDBI_WHOLE_PAIRS_BYTES), bus->max_burst);
}

/* Returns the memory row that glass row @y shows while the controller is scrolled by @scroll. */
unsigned int sdbi_writer_line(const struct sdbi_writer *writer, int y, unsigned int scroll)
{
	return (writer->area.y1 + y + scroll) % writer->ctrl->raster.lines;
}

/*
 * Gets the bus for @bytes of pixels. Short windows share one turn, or else each of
 * their commands could have to wait for a whole burst of another device.
 */
static void sdbi_writer_claim(struct sdbi_writer *writer, unsigned int bytes)
{
	struct sdbi_bus *bus = writer->ctrl->bus;

	if (bus->claimed &&
	    ktime_get() + sdbi_bytes_ns(bytes, writer->filter.speed.byte_ps) < writer->turn_end)
		return;

	sdbi_bus_release(bus);
	sdbi_bus_claim(bus);
	writer->turn_end = ktime_add_ns(ktime_get(), SDBI_BURST_NS);
}

/* Opens the window at the first burst, or else tells a chip that needs it where to go on. */
static void sdbi_writer_address(struct sdbi_writer *writer, const struct sdbi_write *write)
{
	const struct sdbi_layout *layout = &writer->shadow->layout;
	int pairs = drm_rect_width(&write->rect), done = write->done / layout->pair_bytes;
	int x = writer->area.x1 - layout->lead + 2 * write->rect.x1;
	int y = sdbi_writer_line(writer, write->rect.y1, write->scroll);
	struct sdbi_controller *ctrl = writer->ctrl;

	if (write->bottom && !done) {
		struct drm_rect area = DRM_RECT_INIT(x, y, 2 * pairs,
						     write->bottom - write->rect.y1);

		trace_sdbi_window(ctrl->bus->dev, &area);
		ctrl->chip->ops.window(ctrl, &area);
		writer->windows += !ctrl->error;
	} else if (ctrl->chip->ops.seek) {
		ctrl->chip->ops.seek(ctrl, x + done % pairs * 2, y + done / pairs);
	}
}

/**
 * sdbi_writer_burst() - Send the next burst of some rows
 * @writer: the writer
 * @write: the rows
 *
 * The bus stays claimed, so the caller must release it before it sleeps or ends.
 * Errors stay in the controller.
 *
 * Return: whether more bursts are to follow.
 */
bool sdbi_writer_burst(struct sdbi_writer *writer, struct sdbi_write *write)
{
	const struct sdbi_layout *layout = &writer->shadow->layout;
	const struct drm_rect *rect = &write->rect;
	struct sdbi_controller *ctrl = writer->ctrl;
	struct sdbi_rows rows = {
		.data = writer->shadow->shown + rect->y1 * layout->pitch +
			rect->x1 * layout->pair_bytes,
		.len = drm_rect_width(rect) * layout->pair_bytes,
		.pitch = layout->pitch,
	};
	unsigned int size = rows.len * drm_rect_height(rect);
	unsigned int len = min(writer->filter.speed.burst_bytes, size - write->done);
	unsigned long switches;
	ktime_t start;

	if (writer->black) {
		rows.data = sdbi_black_row;
		rows.pitch = 0;
	}

	sdbi_writer_claim(writer, len);
	start = ktime_get();
	switches = current->nvcsw;

	sdbi_writer_address(writer, write);
	if (!ctrl->error)
		ctrl->error = sdbi_bus_pixels(ctrl->bus, &rows, write->done, len);
	if (ctrl->error)
		return false;

	write->busy_ns += ktime_sub(ktime_get(), start);
	write->done += len;
	writer->bytes += len;
	writer->sleeps |= current->nvcsw != switches;

	return write->done < size;
}

/* Corrects the bus's speed by the time that a finished @write has taken. */
void sdbi_writer_learn(struct sdbi_writer *writer, const struct sdbi_write *write)
{
	if (write->bottom && !writer->ctrl->error)
		sdbi_speed_filter_add(&writer->filter, write->done, write->busy_ns);
}

static struct sdbi_write sdbi_writer_window(struct sdbi_writer *writer, int pairs, int y1, int y2)
{
	struct sdbi_write write = {
		.rect = DRM_RECT_INIT(0, y1, pairs, y2 - y1),
		.scroll = writer->ctrl->state.scroll,
		.bottom = y2,
	};

	while (sdbi_writer_burst(writer, &write))
		;
	sdbi_bus_release(writer->ctrl->bus);

	return write;
}

/* Writes whole rows at once. The frame memory must not wrap between them. */
void sdbi_writer_rows(struct sdbi_writer *writer, int y1, int y2)
{
	sdbi_writer_window(writer, writer->shadow->layout.pairs, y1, y2);
}

/* Writes the whole picture at once, wherever a scroll has put it. */
void sdbi_writer_picture(struct sdbi_writer *writer)
{
	const struct sdbi_controller *ctrl = writer->ctrl;
	int height = drm_rect_height(&writer->area);
	int wrap = ctrl->raster.lines - sdbi_writer_line(writer, 0, ctrl->state.scroll);

	sdbi_writer_rows(writer, 0, min(wrap, height));
	if (wrap < height)
		sdbi_writer_rows(writer, wrap, height);
}

static void sdbi_writer_sample(struct sdbi_writer *writer, int pairs, int y, int rows)
{
	struct sdbi_write write = sdbi_writer_window(writer, pairs, y, y + rows);

	sdbi_writer_learn(writer, &write);
}

/* Writes the whole picture, in windows of sizes that measure the bus. The display must be off. */
void sdbi_writer_measure(struct sdbi_writer *writer)
{
	const struct sdbi_layout *layout = &writer->shadow->layout;
	int min_rows = max(writer->ctrl->chip->min_rows, 2U), height = layout->height;
	int pairs = min_t(int, layout->pairs, SDBI_MEASURE_PAIRS);
	int y = 0, rows = max(height / SDBI_SPEED_SAMPLES / 4, min_rows);

	/* Get a rough idea of the clock first: a bus on GPIOs is far slower than nominal. */
	for (unsigned int i = 0; i <= SDBI_SPEED_SAMPLES / 2; i++, y += rows)
		sdbi_writer_sample(writer, layout->pairs, min(y, height - rows), rows);

	/* The narrowest windows come first, as only they count as small on a slow bus. */
	for (unsigned int i = 0; i < 2 * SDBI_MEASURE_WINDOWS; i++)
		sdbi_writer_sample(writer, i < SDBI_MEASURE_WINDOWS ? 1 : pairs, 0, min_rows);

	rows = max(DIV_ROUND_UP(height - y, SDBI_SPEED_SAMPLES), min_rows);
	for (; y < height; y += rows)
		sdbi_writer_sample(writer, layout->pairs, min(y, height - rows), rows);
}
