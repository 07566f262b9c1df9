// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Writes one window of the shadow to the controller, in bursts, and times it.
 */

#include <linux/hrtimer.h>
#include <linux/lcm.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "chips/controller.h"
#include "flush/trace.h"
#include "flush/vblank.h"
#include "flush/write.h"
#include "frame/shadow.h"

/* To measure a window's fixed cost, this many are sent 1 pair wide, and as many 16 pairs wide. */
#define SDBI_MEASURE_WINDOWS	8
#define SDBI_MEASURE_PAIRS	16

void sdbi_writer_init(struct sdbi_writer *writer, struct sdbi_controller *ctrl,
		      const struct sdbi_shadow *shadow, struct sdbi_vblank_clock *clock,
		      const struct drm_rect *area)
{
	const struct sdbi_bus *bus = ctrl->bus;

	writer->ctrl = ctrl;
	writer->shadow = shadow;
	writer->clock = clock;
	writer->area = *area;
	writer->arm_time = KTIME_MAX;
	sdbi_speed_filter_init(&writer->filter, bus->byte_ps,
			       lcm(bus->granule, shadow->layout.pair_bytes), bus->max_burst);
}

static void sdbi_sleep_until(ktime_t time)
{
	while (ktime_before(ktime_get(), time)) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
	}
}

/* Sleeps until @time. If the flip event is due to be armed before then, arms it on time. */
void sdbi_writer_wait(struct sdbi_writer *writer, ktime_t time)
{
	if (!ktime_after(writer->arm_time, time)) {
		sdbi_sleep_until(writer->arm_time);
		writer->arm_time = KTIME_MAX;
		sdbi_vblank_arm_event(writer->clock, &writer->event);
	}

	sdbi_sleep_until(time);
}

/* Returns the memory row that glass row @y shows while the controller is scrolled by @scroll. */
unsigned int sdbi_writer_line(const struct sdbi_writer *writer, int y, unsigned int scroll)
{
	return (writer->area.y1 + y + scroll) % writer->ctrl->raster.lines;
}

/* Translates pixel pairs and rows of the glass into columns and rows of the frame memory. */
static struct drm_rect sdbi_writer_area(const struct sdbi_writer *writer,
					const struct drm_rect *rect)
{
	return DRM_RECT_INIT(writer->area.x1 - writer->shadow->layout.lead + 2 * rect->x1,
			     sdbi_writer_line(writer, rect->y1, writer->ctrl->state.scroll),
			     2 * drm_rect_width(rect), drm_rect_height(rect));
}

/* Sends the pixels of @rect into the open window, and returns their size. */
static unsigned int sdbi_writer_pixels(struct sdbi_writer *writer, const struct drm_rect *rect,
				       bool resumes)
{
	const struct sdbi_layout *layout = &writer->shadow->layout;
	struct drm_rect area = sdbi_writer_area(writer, rect);
	struct sdbi_controller *ctrl = writer->ctrl;
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;
	struct sdbi_rows rows = {
		.data = writer->shadow->shown + rect->y1 * layout->pitch +
			rect->x1 * layout->pair_bytes,
		.len = drm_rect_width(rect) * layout->pair_bytes,
		.pitch = layout->pitch,
	};
	unsigned int size = rows.len * drm_rect_height(rect);
	unsigned int burst = writer->filter.speed.burst_bytes;

	for (unsigned int done = 0; done < size && !ctrl->error; done += burst) {
		unsigned int len = min(burst, size - done);

		if ((done || resumes) && ops->seek)
			ops->seek(ctrl, area.x1 + done % rows.len / layout->pair_bytes * 2,
				  area.y1 + done / rows.len);
		if (!ctrl->error)
			ctrl->error = sdbi_bus_pixels(ctrl->bus, &rows, done, len);
		sdbi_writer_wait(writer, ktime_get());
	}

	if (!ctrl->error)
		writer->bytes += size;

	return size;
}

/**
 * sdbi_writer_open() - Open a window, and write its first rows
 * @writer: the writer
 * @rect: those rows, in pixel pairs and rows of the glass
 * @bottom: one past the window's last row
 *
 * Errors stay in the controller.
 */
void sdbi_writer_open(struct sdbi_writer *writer, const struct drm_rect *rect, int bottom)
{
	struct drm_rect area = sdbi_writer_area(writer, rect);
	struct sdbi_controller *ctrl = writer->ctrl;
	ktime_t start = ktime_get();
	unsigned int size;

	area.y2 += bottom - rect->y2;
	trace_sdbi_window(ctrl->bus->dev, &area);
	ctrl->chip->ops.window(ctrl, &area);
	size = sdbi_writer_pixels(writer, rect, false);
	if (ctrl->error)
		return;

	sdbi_speed_filter_add(&writer->filter, size, ktime_sub(ktime_get(), start));
	writer->windows++;
}

/* Writes the next rows of the open window. No command may have been sent since its last ones. */
void sdbi_writer_resume(struct sdbi_writer *writer, const struct drm_rect *rect)
{
	sdbi_writer_pixels(writer, rect, true);
}

/* Writes all of @window. */
void sdbi_writer_window(struct sdbi_writer *writer, const struct drm_rect *window)
{
	sdbi_writer_open(writer, window, window->y2);
}

/* Writes the whole picture, in windows of sizes that measure the bus. The display must be off. */
void sdbi_writer_measure(struct sdbi_writer *writer)
{
	const struct sdbi_layout *layout = &writer->shadow->layout;
	unsigned int min_rows = max(writer->ctrl->chip->min_rows, 2U);
	unsigned int rows = max(layout->height / SDBI_SPEED_SAMPLES, min_rows);
	unsigned int pairs = min_t(unsigned int, layout->pairs, SDBI_MEASURE_PAIRS);

	/* Get a rough idea of the clock first: a bus on GPIOs is far slower than nominal. */
	for (unsigned int i = 0; i <= SDBI_SPEED_SAMPLES / 2; i++)
		sdbi_writer_window(writer,
				   &DRM_RECT_INIT(0, 0, layout->pairs, max(rows / 4, min_rows)));

	/* The narrowest windows come first, as only they count as small on a slow bus. */
	for (unsigned int i = 0; i < 2 * SDBI_MEASURE_WINDOWS; i++)
		sdbi_writer_window(writer, &DRM_RECT_INIT(0, 0,
							  i < SDBI_MEASURE_WINDOWS ? 1 : pairs,
							  min_rows));

	for (unsigned int y = 0; y < layout->height; y += rows)
		sdbi_writer_window(writer, &DRM_RECT_INIT(0, min(y, layout->height - rows),
							  layout->pairs, rows));
}
