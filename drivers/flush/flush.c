// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the layers above can ask of a panel: enable it, show a frame, disable it.
 */

#include <linux/device.h>
#include <linux/vmalloc.h>

#include "flush/flush.h"
#include "flush/trace.h"
#include "panel/backlight.h"
#include "panel/panel.h"

/* A clip costs as much to convert as if it were this many pixels wider and taller. */
#define SDBI_CLIP_OVERHEAD	8

/* Sets how the next frames are shown. The first of them starts the panel. */
void sdbi_flush_enable(struct sdbi_flush *flush, u32 mode_ns, bool follow_load)
{
	flush->in_use = true;
	flush->output = (struct sdbi_output) { mode_ns, follow_load, .lit = true };
}

static void sdbi_flush_convert(struct sdbi_flush *flush, const struct sdbi_frame *frame)
{
	struct sdbi_shadow *shadow = &flush->mailbox.shadow;
	struct drm_rect all = DRM_RECT_INIT(0, 0, shadow->layout.width, shadow->layout.height);
	int budget = all.x2 * all.y2;

	if (frame->source->orientation & SDBI_TRANSPOSE)
		swap(all.x2, all.y2);

	/* Once the clips have cost as much as the whole picture, convert that and stop. */
	for (unsigned int i = 0; i < frame->damage.count && budget >= 0; i++) {
		const struct drm_rect *clip = &frame->damage.clips[i];

		budget -= (drm_rect_width(clip) + SDBI_CLIP_OVERHEAD) *
			  (drm_rect_height(clip) + SDBI_CLIP_OVERHEAD);
		if (budget < 0)
			clip = &all;

		trace_sdbi_convert(flush->clock.dev, clip);
		sdbi_shadow_draw(shadow, frame->source, clip);
	}
}

/**
 * sdbi_flush_put() - Hand a frame over
 * @flush: the flush state, enabled
 * @frame: the frame, whose pixels are not needed after the call
 *
 * Callers must exclude each other. One whose frame is not replaceable, and has no
 * flip event to wait for, waits here until the previous frame has been sent.
 */
void sdbi_flush_put(struct sdbi_flush *flush, const struct sdbi_frame *frame)
{
	struct sdbi_mailbox *mailbox = &flush->mailbox;
	struct sdbi_shadow *shadow = &mailbox->shadow;
	struct sdbi_job *job = &mailbox->job;

	sdbi_mailbox_cancel(mailbox);

	if (frame->black)
		sdbi_shadow_clear(shadow);
	else if (frame->source)
		sdbi_flush_convert(flush, frame);

	sdbi_shadow_compare(shadow, &job->changes,
			    READ_ONCE(flush->loop.window_bytes) / shadow->layout.pair_bytes,
			    flush->loop.panel->ctrl.scrolls);
	trace_sdbi_plan(flush->clock.dev, job->changes.scrolled.count ? &job->changes.scrolled :
									&job->changes.in_place);
	job->output = flush->output;
	job->event = frame->event;

	sdbi_mailbox_put(mailbox);
	sdbi_loop_wake(&flush->loop);
	if (!frame->replaceable && !frame->event)
		sdbi_mailbox_wait(mailbox);
}

/* Waits until the frames that have been put are sent. Returns an error if that has failed twice. */
int sdbi_flush_wait(struct sdbi_flush *flush)
{
	return sdbi_loop_call(&flush->loop, sdbi_loop_insist, NULL);
}

/* Sends the frames that have been put, and then leaves the panel as it is until the next. */
void sdbi_flush_pause(struct sdbi_flush *flush)
{
	sdbi_loop_call(&flush->loop, sdbi_loop_pause, NULL);
}

/* Before the first enable: shows black in the dark, if the panel can be reached, and pauses. */
void sdbi_flush_show_black(struct sdbi_flush *flush)
{
	static const struct sdbi_frame black = { .black = true };

	flush->in_use = true;
	sdbi_flush_put(flush, &black);
	sdbi_flush_wait(flush);
	sdbi_flush_pause(flush);
}

static int sdbi_flush_turn_off(struct sdbi_loop *loop, void *unused)
{
	loop->job.output.off = true;
	loop->active = true;
	sdbi_loop_run(loop);
	sdbi_loop_insist(loop, NULL);

	return sdbi_loop_pause(loop, NULL);
}

/* Turns the panel off, whether it is enabled or not. */
void sdbi_flush_disable(struct sdbi_flush *flush)
{
	if (flush->in_use)
		sdbi_loop_call(&flush->loop, sdbi_flush_turn_off, NULL);
	flush->in_use = false;
}

static int sdbi_flush_expect_power_loss(struct sdbi_loop *loop, void *unused)
{
	if (sdbi_backlight_exists(loop->panel) || loop->panel->ctrl.bus->may_lack_cs)
		sdbi_panel_distrust(loop->panel);

	return 0;
}

/*
 * Suspend may cut a disabled panel's power, and lets its clock line fall. So it will
 * be reset if that can be hidden, or if no chip select would bring its bits back in step.
 */
void sdbi_flush_suspend(struct sdbi_flush *flush)
{
	sdbi_loop_call(&flush->loop, sdbi_flush_expect_power_loss, NULL);
}

static void sdbi_flush_free(void *data)
{
	struct sdbi_shadow *shadow = data;

	vfree(shadow->wanted);
}

static void sdbi_flush_release(void *flush)
{
	sdbi_flush_disable(flush);
}

/**
 * sdbi_flush_init() - Set up the vblank clock, the mailbox and the loop
 * @flush: the result, zeroed by the caller
 * @crtc: the CRTC that gets the vblanks
 * @panel: the panel, which belongs to the loop from here on
 * @area: where the glass lies in the frame memory
 *
 * Return: 0 or a negative error code.
 */
int sdbi_flush_init(struct sdbi_flush *flush, struct drm_crtc *crtc, struct sdbi_panel *panel,
		    const struct drm_rect *area)
{
	struct sdbi_shadow *shadow = &flush->mailbox.shadow;
	const struct sdbi_controller *ctrl = &panel->ctrl;
	struct device *dev = ctrl->bus->dev;
	struct sdbi_layout layout;
	u8 *pictures;
	int ret;

	flush->output.mode_ns = ctrl->period_ns;
	ret = sdbi_vblank_init(&flush->clock, crtc, ctrl->period_ns, ctrl->chip);
	if (ret)
		return ret;

	sdbi_mailbox_init(&flush->mailbox);
	sdbi_layout_init(&layout, ctrl->format, area);
	pictures = sdbi_shadow_alloc(&layout);
	if (!pictures)
		return -ENOMEM;

	sdbi_shadow_adopt(shadow, &layout, pictures);
	ret = devm_add_action_or_reset(dev, sdbi_flush_free, shadow);
	if (ret)
		return ret;

	ret = sdbi_loop_init(&flush->loop, panel, &flush->clock, &flush->mailbox, area);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, sdbi_flush_release, flush);
}
