/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_WRITE_H
#define SDBI_FLUSH_WRITE_H

#include <linux/ktime.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

#include "timing/bus-speed.h"

struct sdbi_controller;
struct sdbi_shadow;

/**
 * struct sdbi_writer - Writes windows of the shadow to the frame memory
 * @ctrl: the controller
 * @shadow: the source of the pixels
 * @area: where the glass lies in the frame memory
 * @black: black is written in the place of its pixels
 * @filter: the measured speed of the bus
 * @turn_end: when to let other devices have the bus, while the writer holds it
 * @sleeps: the bus has been seen to leave the CPU free during a burst
 * @windows: the number of windows written since probe
 * @bytes: the pixel data in them
 */
struct sdbi_writer {
	struct sdbi_controller *ctrl;
	const struct sdbi_shadow *shadow;
	struct drm_rect area;
	bool black;
	struct sdbi_speed_filter filter;
	ktime_t turn_end;
	bool sleeps;
	u64 windows;
	u64 bytes;
};

/**
 * struct sdbi_write - Some rows of a window, on their way to the controller
 * @rect: the rows, in pixel pairs and rows of the glass
 * @scroll: the scroll under which the glass is to show them there
 * @bottom: one past the last row of a window to open at @rect; or 0 to go on in
 *	the open one, if no command has been sent since its last rows
 * @done: the bytes that have been sent, at first 0
 * @busy_ns: the time that they took, without waits for the bus; at first 0
 */
struct sdbi_write {
	struct drm_rect rect;
	unsigned int scroll;
	int bottom;
	unsigned int done;
	s64 busy_ns;
};

void sdbi_writer_init(struct sdbi_writer *writer, struct sdbi_controller *ctrl,
		      const struct sdbi_shadow *shadow, const struct drm_rect *area);
unsigned int sdbi_writer_line(const struct sdbi_writer *writer, int y, unsigned int scroll);
bool sdbi_writer_burst(struct sdbi_writer *writer, struct sdbi_write *write);
void sdbi_writer_learn(struct sdbi_writer *writer, const struct sdbi_write *write);
void sdbi_writer_rows(struct sdbi_writer *writer, int y1, int y2);
void sdbi_writer_picture(struct sdbi_writer *writer);
void sdbi_writer_measure(struct sdbi_writer *writer);

#endif
