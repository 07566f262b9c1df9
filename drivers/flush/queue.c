// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The hand-over from commits to the worker.
 *
 * A commit converts its frame and plans the update while the previous frame is
 * still on the bus. At most one frame waits here, because the next commit waits
 * for this one's flip event, which comes only after the worker has taken it. A
 * frame from /dev/fbN has no event, and the next one is drawn over it.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/vmalloc.h>

#include "flush/queue.h"
#include "flush/trace.h"
#include "flush/vblank.h"

/* A clip costs as much to convert as if it were this many pixels wider and taller. */
#define SDBI_CLIP_OVERHEAD	8

/* The time that the worker is given from taking a frame until its first row is due */
#define SDBI_TAKE_AHEAD_NS	(2 * NSEC_PER_MSEC)

static void sdbi_queue_convert(struct sdbi_queue *queue, const struct sdbi_frame *frame)
{
	const struct sdbi_layout *layout = &queue->shadow.layout;
	struct drm_rect all = DRM_RECT_INIT(0, 0, layout->width, layout->height);
	int budget = layout->width * layout->height;

	if (frame->source->orientation & SDBI_TRANSPOSE)
		swap(all.x2, all.y2);

	/* Once the clips have cost as much as the whole picture, convert that and stop. */
	for (unsigned int i = 0; i < frame->damage.count; i++) {
		struct drm_rect clip = frame->damage.clips[i];

		budget -= (drm_rect_width(&clip) + SDBI_CLIP_OVERHEAD) *
			  (drm_rect_height(&clip) + SDBI_CLIP_OVERHEAD);
		if (budget < 0)
			clip = all;

		trace_sdbi_convert(queue->clock->dev, &clip);
		sdbi_shadow_draw(&queue->shadow, frame->source, &clip);
		if (budget < 0)
			break;
	}
}

static void sdbi_queue_plan(struct sdbi_queue *queue, bool replaceable)
{
	sdbi_shadow_plan(&queue->shadow, &queue->beam, queue->can_scroll);
	trace_sdbi_plan(queue->clock->dev, &queue->shadow.update);

	queue->replaceable = replaceable;
	WRITE_ONCE(queue->plans, queue->plans + 1);
	wake_up(&queue->planned);
}

/* Converts the damaged parts of @frame, and plans the update that shows it. */
void sdbi_queue_frame(struct sdbi_queue *queue, const struct sdbi_frame *frame)
{
	guard(mutex)(&queue->lock);

	sdbi_queue_convert(queue, frame);
	sdbi_queue_plan(queue, frame->replaceable);
}

/* Plans the update that shows a black frame. */
void sdbi_queue_black(struct sdbi_queue *queue)
{
	guard(mutex)(&queue->lock);

	sdbi_shadow_clear(&queue->shadow);
	sdbi_queue_plan(queue, false);
}

/**
 * sdbi_queue_event() - Attach a flip event to the frame that waits
 * @queue: the queue
 * @event: the event, with a vblank reference; or NULL
 *
 * While the worker backs off, the event comes at the next vblank instead, so
 * that clients keep running.
 *
 * Return: whether the worker should run now.
 */
bool sdbi_queue_event(struct sdbi_queue *queue, struct drm_pending_vblank_event *event)
{
	guard(mutex)(&queue->lock);

	if (queue->backing_off) {
		sdbi_vblank_arm_event(queue->clock, &event);
		return false;
	}

	/* An older event is still here only if the DRM core gave up waiting for it. */
	sdbi_vblank_arm_event(queue->clock, &queue->event);
	queue->event = event;

	return true;
}

void sdbi_queue_enable(struct sdbi_queue *queue, unsigned int rate, bool follow_load,
		       bool backlight)
{
	guard(mutex)(&queue->lock);

	queue->request.enabled = true;
	queue->request.backlight = backlight;
	queue->request.rate = rate;
	queue->request.follow_load = follow_load;
}

void sdbi_queue_disable(struct sdbi_queue *queue)
{
	guard(mutex)(&queue->lock);

	queue->request.enabled = false;
	queue->request.backlight = false;
}

/* Returns how much longer the frame that waits can stay, and in @plans which frame that is. */
static s64 sdbi_queue_spare_ns(struct sdbi_queue *queue, ktime_t paced_from, unsigned int *plans)
{
	const struct sdbi_update *update = &queue->shadow.update;
	const struct sdbi_beam *beam = &queue->beam;
	s64 line = SDBI_MAX_SIDE;

	guard(mutex)(&queue->lock);

	*plans = queue->plans;
	if (!queue->replaceable || !update->count)
		return 0;

	for (unsigned int i = 0; i < update->count; i++)
		line = min_t(s64, line, beam->first_line + update->windows[i].y1);
	if (update->shift)
		line = 0;

	return ktime_sub(paced_from, ktime_get()) - SDBI_TAKE_AHEAD_NS +
	       line * (beam->period_ns / beam->raster.total_lines);
}

/**
 * sdbi_queue_wait_for_turn() - Leave a replaceable frame here until it can be sent
 * @queue: the queue
 * @paced_from: the earliest time at which the next paced scan may start
 *
 * Once taken, a frame would keep a newer one waiting for a whole period.
 */
void sdbi_queue_wait_for_turn(struct sdbi_queue *queue, ktime_t paced_from)
{
	unsigned int plans;
	s64 spare_ns;

	while ((spare_ns = sdbi_queue_spare_ns(queue, paced_from, &plans)) > 0)
		wait_event_hrtimeout(queue->planned, READ_ONCE(queue->plans) != plans,
				     ns_to_ktime(spare_ns));
}

bool sdbi_queue_enabled(struct sdbi_queue *queue)
{
	guard(mutex)(&queue->lock);

	return queue->request.enabled;
}

/* Returns whether a frame or its flip event waits, or the worker is to stop. */
bool sdbi_queue_has_work(struct sdbi_queue *queue)
{
	guard(mutex)(&queue->lock);

	return queue->shadow.update.count || queue->event || !queue->request.enabled;
}

/**
 * sdbi_queue_take() - Take the frame that waits
 * @queue: the queue
 * @update: receives its windows, which are none if no frame waits
 * @event: receives its flip event, or NULL
 *
 * Return: the state that the panel is to be in.
 */
struct sdbi_request sdbi_queue_take(struct sdbi_queue *queue, struct sdbi_update *update,
				    struct drm_pending_vblank_event **event)
{
	guard(mutex)(&queue->lock);

	sdbi_shadow_take(&queue->shadow, update);
	*event = queue->event;
	queue->event = NULL;
	queue->backing_off = false;

	return queue->request;
}

/* Records what the next updates are to be planned for. */
void sdbi_queue_set_beam(struct sdbi_queue *queue, const struct sdbi_beam *beam, bool can_scroll)
{
	guard(mutex)(&queue->lock);

	queue->beam = *beam;
	queue->can_scroll = can_scroll;
}

/* Arms the flip event of the frame that waits, because the worker will not take it soon. */
void sdbi_queue_complete(struct sdbi_queue *queue, bool backing_off)
{
	guard(mutex)(&queue->lock);

	queue->backing_off = backing_off;
	sdbi_vblank_arm_event(queue->clock, &queue->event);
}

static void sdbi_queue_release(void *data)
{
	struct sdbi_queue *queue = data;

	vfree(queue->shadow.wanted);
	vfree(queue->shadow.shown);
}

/**
 * sdbi_queue_init() - Set up an empty queue
 * @queue: the result, zeroed by the caller
 * @clock: the vblank clock
 * @format: the pixel format on the wire
 * @area: where the glass lies in the frame memory
 *
 * Return: 0 or a negative error code.
 */
int sdbi_queue_init(struct sdbi_queue *queue, struct sdbi_vblank_clock *clock,
		    enum sdbi_format format, const struct drm_rect *area)
{
	struct sdbi_shadow *shadow = &queue->shadow;
	int ret;

	queue->clock = clock;
	init_waitqueue_head(&queue->planned);
	mutex_init(&queue->lock);
	sdbi_layout_init(&shadow->layout, format, area);

	ret = devm_add_action(clock->dev, sdbi_queue_release, queue);
	if (ret)
		return ret;

	shadow->wanted = vzalloc(sdbi_shadow_size(shadow));
	shadow->shown = vzalloc(sdbi_shadow_size(shadow));
	if (!shadow->wanted || !shadow->shown)
		return -ENOMEM;

	return 0;
}
