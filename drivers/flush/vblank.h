/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_VBLANK_H
#define SDBI_FLUSH_VBLANK_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/wait.h>

#include "timing/te-filter.h"

struct drm_crtc;
struct gpio_desc;
struct sdbi_chip;

enum sdbi_vblank_source {
	SDBI_VBLANK_TIMER,
	SDBI_VBLANK_TE,
	SDBI_VBLANK_SCANLINE,
};

/**
 * struct sdbi_vblank - The state of the vblank clock at one moment
 * @source: what drives the clock
 * @count: vblanks so far
 * @time: when the last one was
 * @anchor: a recent time at which the panel started a scan, or 0 if none is known
 * @period_ns: from one vblank to the next; the refresh period unless @source is the timer
 */
struct sdbi_vblank {
	enum sdbi_vblank_source source;
	u32 count;
	ktime_t time;
	ktime_t anchor;
	u32 period_ns;
};

/**
 * struct sdbi_vblank_clock - The vblank clock
 * @dev: the panel's device
 * @crtc: the CRTC that is told of each vblank
 * @te: the TE line, or NULL if there is none with a usable interrupt
 * @irq: its interrupt
 * @pulse_percent: the longest part of a period for which TE can be active
 * @timer: makes the vblanks without TE, and detects a missing pulse with it
 * @level_timer: reads TE in the middle of a scan, when it must be inactive
 * @changed: woken at each edge of TE and each timer tick
 * @lock: guards all below; nests inside the DRM core's vblank locks
 * @vblank: the clock
 * @timer_ns: the period while the source is the timer
 * @wanted: DRM wants the vblanks
 * @watch_until: TE is watched until then, even if nobody wants the vblanks
 * @let_go: when the last update ended
 * @animated: that update came soon after the one before
 * @running: the clock counts each vblank as it comes
 * @use_te: the chip should be sending TE
 * @rate_drifts: the period may change while the clock is stopped
 * @filter: the period and the health of TE
 * @irq_on: the interrupt is enabled
 * @ignore_until: edges before this are ignored
 * @storm_until: the interrupt stays off until then, after an interrupt storm
 * @edges: edges since the last vblank
 * @reported: a bit for each change of @filter.fault that has been logged
 */
struct sdbi_vblank_clock {
	struct device *dev;
	struct drm_crtc *crtc;
	struct gpio_desc *te;
	int irq;
	unsigned int pulse_percent;
	struct hrtimer timer;
	struct hrtimer level_timer;
	wait_queue_head_t changed;

	spinlock_t lock; /* see above */
	struct sdbi_vblank vblank;
	u32 timer_ns;
	bool wanted;
	ktime_t watch_until;
	ktime_t let_go;
	bool animated;
	bool running;
	bool use_te;
	bool rate_drifts;
	struct sdbi_te_filter filter;
	bool irq_on;
	ktime_t ignore_until;
	ktime_t storm_until;
	unsigned int edges;
	unsigned long reported;
};

int sdbi_vblank_init(struct sdbi_vblank_clock *clock, struct drm_crtc *crtc, u32 period_ns,
		     const struct sdbi_chip *chip);
void sdbi_vblank_run(struct sdbi_vblank_clock *clock, bool run);
void sdbi_vblank_hold(struct sdbi_vblank_clock *clock);
void sdbi_vblank_let_go(struct sdbi_vblank_clock *clock);
void sdbi_vblank_set_timer(struct sdbi_vblank_clock *clock, u32 period_ns);
void sdbi_vblank_use_timer(struct sdbi_vblank_clock *clock);
void sdbi_vblank_use_te(struct sdbi_vblank_clock *clock, u32 period_ns);
void sdbi_vblank_retune(struct sdbi_vblank_clock *clock, u32 period_ns);
void sdbi_vblank_use_scanline(struct sdbi_vblank_clock *clock, ktime_t anchor, u32 period_ns);
struct sdbi_vblank sdbi_vblank_read(struct sdbi_vblank_clock *clock);
void sdbi_vblank_wait_for_te(struct sdbi_vblank_clock *clock);
const char *sdbi_vblank_source_name(enum sdbi_vblank_source source);

#endif
