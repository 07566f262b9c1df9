/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_WRITE_H
#define SDBI_FLUSH_WRITE_H

#include <linux/ktime.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

#include "timing/bus-speed.h"

struct drm_pending_vblank_event;
struct sdbi_controller;
struct sdbi_shadow;
struct sdbi_vblank_clock;

/**
 * struct sdbi_writer - Writes windows of the shadow to the frame memory
 * @ctrl: the controller; the lock of its panel guards this
 * @shadow: the source of the pixels
 * @clock: the vblank clock
 * @area: where the glass lies in the frame memory
 * @filter: the measured speed of the bus
 * @event: the flip event of the frame being sent, until it is armed
 * @arm_time: when to arm that event, or KTIME_MAX
 * @windows: the number of windows written since probe
 * @bytes: the pixel data in them
 */
struct sdbi_writer {
	struct sdbi_controller *ctrl;
	const struct sdbi_shadow *shadow;
	struct sdbi_vblank_clock *clock;
	struct drm_rect area;
	struct sdbi_speed_filter filter;
	struct drm_pending_vblank_event *event;
	ktime_t arm_time;
	u64 windows;
	u64 bytes;
};

void sdbi_writer_init(struct sdbi_writer *writer, struct sdbi_controller *ctrl,
		      const struct sdbi_shadow *shadow, struct sdbi_vblank_clock *clock,
		      const struct drm_rect *area);
unsigned int sdbi_writer_line(const struct sdbi_writer *writer, int y, unsigned int scroll);
void sdbi_writer_wait(struct sdbi_writer *writer, ktime_t time);
void sdbi_writer_open(struct sdbi_writer *writer, const struct drm_rect *rect, int bottom);
void sdbi_writer_resume(struct sdbi_writer *writer, const struct drm_rect *rect);
void sdbi_writer_window(struct sdbi_writer *writer, const struct drm_rect *window);
void sdbi_writer_measure(struct sdbi_writer *writer);

#endif
