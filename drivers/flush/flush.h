/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_FLUSH_H
#define SDBI_FLUSH_FLUSH_H

#include <linux/types.h>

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

int sdbi_flush_init(struct sdbi_flush *flush, struct drm_crtc *crtc, struct sdbi_panel *panel,
		    const struct drm_rect *area);
void sdbi_flush_enable(struct sdbi_flush *flush, u32 mode_ns, bool follow_load);
void sdbi_flush_put(struct sdbi_flush *flush, const struct sdbi_frame *frame);
int sdbi_flush_wait(struct sdbi_flush *flush);
void sdbi_flush_pause(struct sdbi_flush *flush);
void sdbi_flush_show_black(struct sdbi_flush *flush);
void sdbi_flush_disable(struct sdbi_flush *flush);
void sdbi_flush_suspend(struct sdbi_flush *flush);

#endif
