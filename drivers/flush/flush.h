/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_FLUSH_H
#define SDBI_FLUSH_FLUSH_H

#include <linux/types.h>

#include "chips/settings.h"
#include "flush/loop.h"
#include "flush/mailbox.h"
#include "flush/vblank.h"
#include "frame/damage.h"

/**
 * struct sdbi_flush - Everything between a commit and the panel
 * @clock: the vblank clock
 * @mailbox: the frame that waits
 * @loop: the thread that sends it
 * @output: how the next frames are to be shown
 * @in_use: the panel has been started, and must be turned off at some time
 *
 * @output and @in_use are changed only by probe, modesets and removal, which
 * exclude each other and sdbi_flush_put().
 */
struct sdbi_flush {
	struct sdbi_vblank_clock clock;
	struct sdbi_mailbox mailbox;
	struct sdbi_loop loop;
	struct sdbi_output output;
	bool in_use;
};

/**
 * struct sdbi_frame - A client's picture, and what has changed in it
 * @source: the picture; may be NULL if there is no damage
 * @damage: the changed areas, inside @source
 * @black: all of the glass is to be black instead
 * @event: the flip event, with a vblank reference; or NULL
 * @replaceable: a newer frame should take its place until the bus is ready
 */
struct sdbi_frame {
	const struct sdbi_source *source;
	struct sdbi_damage damage;
	bool black;
	struct drm_pending_vblank_event *event;
	bool replaceable;
};

/**
 * struct sdbi_mode_periods - The periods that a panel's display modes can have
 * @all: the controller's own, corrected for its oscillator if that can be measured
 * @usual_ns: the one of them that is nearest 60 Hz
 * @fitted_ns: the one that suits full frames best
 * @preferred_ns: that of the vblanks when the refresh rate follows the load
 */
struct sdbi_mode_periods {
	struct sdbi_periods all;
	u32 usual_ns;
	u32 fitted_ns;
	u32 preferred_ns;
};

/**
 * struct sdbi_status - What sysfs and debugfs show; see Documentation/controls.md
 * @controls: the settings that users can change
 * @format: the pixel format on the wire
 * @source: what drives the vblank clock
 * @beam: the speeds of the scan and the bus
 * @readable: the controller answers reads
 * @counts: what the loop has done
 * @windows: the windows that it has written
 * @bytes: the pixel data in them
 */
struct sdbi_status {
	struct sdbi_controls controls;
	enum sdbi_format format;
	enum sdbi_vblank_source source;
	struct sdbi_beam beam;
	bool readable;
	struct sdbi_counts counts;
	u64 windows;
	u64 bytes;
};

/* Changes some of @controls, or fails. It runs in the loop's thread. */
typedef int (*sdbi_edit_fn)(struct sdbi_controls *controls, const void *data);

int sdbi_flush_init(struct sdbi_flush *flush, struct drm_crtc *crtc, struct sdbi_panel *panel,
		    const struct drm_rect *area);
struct sdbi_mode_periods sdbi_flush_calibrate(struct sdbi_flush *flush);
void sdbi_flush_enable(struct sdbi_flush *flush, u32 mode_ns, bool follow_load);
void sdbi_flush_put(struct sdbi_flush *flush, const struct sdbi_frame *frame);
int sdbi_flush_wait(struct sdbi_flush *flush);
void sdbi_flush_pause(struct sdbi_flush *flush);
void sdbi_flush_disable(struct sdbi_flush *flush);
int sdbi_flush_edit(struct sdbi_flush *flush, sdbi_edit_fn edit, const void *data);
int sdbi_flush_set_format(struct sdbi_flush *flush, enum sdbi_format format);
int sdbi_flush_restart(struct sdbi_flush *flush);
struct sdbi_status sdbi_flush_status(struct sdbi_flush *flush);

#endif
