/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_QUEUE_H
#define SDBI_FLUSH_QUEUE_H

#include <linux/mutex.h>
#include <linux/types.h>
#include <linux/wait.h>

#include "frame/damage.h"
#include "frame/shadow.h"
#include "timing/beam.h"

struct drm_pending_vblank_event;
struct sdbi_vblank_clock;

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
 * struct sdbi_request - The state that the panel is to be in
 * @enabled: the worker may use the panel
 * @backlight: the backlight is to be on
 * @rate: the code of the refresh rate
 * @follow_load: heavy loads may lower that rate
 */
struct sdbi_request {
	bool enabled;
	bool backlight;
	unsigned int rate;
	bool follow_load;
};

/**
 * struct sdbi_queue - What commits leave for the worker
 * @clock: the vblank clock
 * @planned: woken for each frame that is handed over
 * @lock: guards all members below. The worker holds it only briefly, inside the
 *	panel's lock, and reads @shadow.shown without it.
 * @shadow: the frame that waits, and the one in the controller
 * @plans: counts the frames that were handed over
 * @replaceable: as for the last of them
 * @event: the flip event of the frame that waits; it holds a vblank reference
 * @request: the state that the panel is to be in
 * @beam: the speeds of the scan and the bus, as the worker last saw them
 * @can_scroll: whether the controller could scroll at that time
 * @backing_off: the worker has failed and waits to try again
 */
struct sdbi_queue {
	struct sdbi_vblank_clock *clock;
	wait_queue_head_t planned;

	struct mutex lock; /* see above */
	struct sdbi_shadow shadow;
	unsigned int plans;
	bool replaceable;
	struct drm_pending_vblank_event *event;
	struct sdbi_request request;
	struct sdbi_beam beam;
	bool can_scroll;
	bool backing_off;
};

int sdbi_queue_init(struct sdbi_queue *queue, struct sdbi_vblank_clock *clock,
		    enum sdbi_format format, const struct drm_rect *area);

/* For commits */
void sdbi_queue_frame(struct sdbi_queue *queue, const struct sdbi_frame *frame);
void sdbi_queue_black(struct sdbi_queue *queue);
bool sdbi_queue_event(struct sdbi_queue *queue, struct drm_pending_vblank_event *event);
void sdbi_queue_enable(struct sdbi_queue *queue, unsigned int rate, bool follow_load,
		       bool backlight);
void sdbi_queue_disable(struct sdbi_queue *queue);

/* For the worker */
void sdbi_queue_wait_for_turn(struct sdbi_queue *queue, ktime_t paced_from);
bool sdbi_queue_enabled(struct sdbi_queue *queue);
bool sdbi_queue_has_work(struct sdbi_queue *queue);
struct sdbi_request sdbi_queue_take(struct sdbi_queue *queue, struct sdbi_update *update,
				    struct drm_pending_vblank_event **event);
void sdbi_queue_set_beam(struct sdbi_queue *queue, const struct sdbi_beam *beam, bool can_scroll);
void sdbi_queue_complete(struct sdbi_queue *queue, bool backing_off);

#endif
