// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the layers above can ask of a panel: enable it, show a frame, change a
 * setting, disable it.
 */

#include <linux/device.h>
#include <linux/vmalloc.h>

#include "flush/flush.h"
#include "flush/trace.h"
#include "panel/backlight.h"
#include "panel/controls.h"
#include "panel/panel.h"
#include "timing/pace.h"
#include "timing/refresh.h"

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

/* Shows black without lighting the backlight, if the panel can be reached, and pauses. */
static void sdbi_flush_show_black(struct sdbi_flush *flush)
{
	static const struct sdbi_frame black = { .black = true };

	flush->output.lit = false;
	sdbi_flush_put(flush, &black);
	sdbi_flush_wait(flush);
	sdbi_flush_pause(flush);
}

static int sdbi_flush_turn_off(struct sdbi_loop *loop, void *unused)
{
	struct sdbi_panel *panel = loop->panel;

	sdbi_backlight_off(panel);
	sdbi_vblank_use_timer(loop->clock);
	if (sdbi_backlight_exists(panel))
		sdbi_panel_stop(panel);

	/* Even a controller that stays awake may lose its power before it is next used. */
	sdbi_panel_distrust(panel);

	return 0;
}

/**
 * sdbi_flush_disable() - Turn the panel off
 * @flush: the flush state, enabled or not
 *
 * Glass that is not driven is white. So if there is no backlight to turn off,
 * the controller stays awake and shows black.
 */
void sdbi_flush_disable(struct sdbi_flush *flush)
{
	sdbi_flush_pause(flush);
	if (!flush->in_use)
		return;

	flush->in_use = false;
	flush->output.follow_load = false;
	if (!sdbi_backlight_exists(flush->loop.panel))
		sdbi_flush_show_black(flush);
	sdbi_loop_call(&flush->loop, sdbi_flush_turn_off, NULL);
}

struct sdbi_edit {
	sdbi_edit_fn edit;
	const void *data;
};

static int sdbi_flush_apply_edit(struct sdbi_loop *loop, void *data)
{
	struct sdbi_controls old = loop->panel->ctrl.controls, new = old;
	const struct sdbi_edit *edit = data;
	int ret;

	ret = edit->edit(&new, edit->data) ?: sdbi_panel_set_controls(loop->panel, &new);
	if (ret)
		return ret;

	/* The picture may have to be sent again, and a failed command calls for a restart. */
	sdbi_loop_run(loop);
	ret = sdbi_loop_insist(loop, NULL);
	if (ret)
		sdbi_panel_set_controls(loop->panel, &old);

	return ret;
}

/**
 * sdbi_flush_edit() - Change the controls, and wait until the controller has them
 * @flush: the flush state
 * @edit: makes the change
 * @data: its argument
 *
 * A panel that is off gets the controls when it is next started.
 *
 * Return: 0, or an error of @edit or of the bus. The old controls then stay.
 */
int sdbi_flush_edit(struct sdbi_flush *flush, sdbi_edit_fn edit, const void *data)
{
	return sdbi_loop_call(&flush->loop, sdbi_flush_apply_edit,
			      &(struct sdbi_edit) { edit, data });
}

/* Returns room for both pictures of a shadow, which is black, or NULL. */
static u8 *sdbi_flush_alloc(const struct sdbi_layout *layout)
{
	return vzalloc(2 * layout->height * layout->pitch);
}

static void sdbi_flush_use_pictures(struct sdbi_shadow *shadow, u8 *pictures)
{
	vfree(shadow->wanted);
	shadow->wanted = pictures;
	shadow->shown = pictures + sdbi_shadow_size(shadow);
}

struct sdbi_reformat {
	struct sdbi_layout layout;
	u8 *pictures;
};

static int sdbi_flush_apply_format(struct sdbi_loop *loop, void *data)
{
	struct sdbi_shadow *shadow = &loop->mailbox->shadow;
	const struct sdbi_reformat *reformat = data;

	shadow->layout = reformat->layout;
	sdbi_flush_use_pictures(shadow, reformat->pictures);
	sdbi_panel_set_format(loop->panel, shadow->layout.format);

	return sdbi_loop_pause(loop, NULL);
}

/**
 * sdbi_flush_set_format() - Change the pixel format on the wire
 * @flush: the flush state
 * @format: one of the chip's formats
 *
 * This must exclude sdbi_flush_put(), and the next frame must be damaged all over.
 *
 * Return: 0, -EINVAL if the bus cannot carry the format, or -ENOMEM.
 */
int sdbi_flush_set_format(struct sdbi_flush *flush, enum sdbi_format format)
{
	int wire_format = sdbi_ctrl_wire_format(&flush->loop.panel->ctrl, format);
	struct sdbi_reformat reformat;

	if (wire_format < 0)
		return wire_format;
	if (wire_format == flush->mailbox.shadow.layout.format)
		return 0;

	sdbi_layout_init(&reformat.layout, wire_format, &flush->loop.writer.area);
	reformat.pictures = sdbi_flush_alloc(&reformat.layout);
	if (!reformat.pictures)
		return -ENOMEM;

	return sdbi_loop_call(&flush->loop, sdbi_flush_apply_format, &reformat);
}

static int sdbi_flush_run_restart(struct sdbi_loop *loop, void *unused)
{
	sdbi_panel_distrust(loop->panel);
	sdbi_loop_run(loop);

	return sdbi_loop_insist(loop, NULL);
}

/* Resets a panel that is on, sets it up and redraws it. Returns 0 or a bus error. */
int sdbi_flush_restart(struct sdbi_flush *flush)
{
	return sdbi_loop_call(&flush->loop, sdbi_flush_run_restart, NULL);
}

static int sdbi_flush_read_status(struct sdbi_loop *loop, void *status)
{
	struct sdbi_timing timing;

	sdbi_loop_describe(loop, &timing);
	*(struct sdbi_status *)status = (struct sdbi_status) {
		.controls = loop->panel->ctrl.controls,
		.format = loop->panel->ctrl.format,
		.source = sdbi_vblank_read(loop->clock).source,
		.beam = timing.beam,
		.readable = loop->panel->readable,
		.counts = loop->counts,
		.windows = loop->writer.windows,
		.bytes = loop->writer.bytes,
	};

	return 0;
}

struct sdbi_status sdbi_flush_status(struct sdbi_flush *flush)
{
	struct sdbi_status status;

	sdbi_loop_call(&flush->loop, sdbi_flush_read_status, &status);

	return status;
}

static int sdbi_flush_measure_periods(struct sdbi_loop *loop, void *data)
{
	const struct sdbi_layout *layout = &loop->writer.shadow->layout;
	struct sdbi_update *full_frame = &loop->plan.update;
	struct sdbi_controller *ctrl = &loop->panel->ctrl;
	struct sdbi_mode_periods *periods = data;
	struct sdbi_periods allowed;
	struct sdbi_timing timing;

	sdbi_vblank_hold(loop->clock);
	sdbi_vblank_wait_for_te(loop->clock);
	sdbi_vblank_let_go(loop->clock);

	sdbi_loop_describe(loop, &timing);
	if (timing.beam.synchronised)
		ctrl->period_ns = sdbi_rates_calibrate(&ctrl->rates, timing.beam.period_ns);

	allowed = sdbi_rates_above(&ctrl->rates, loop->panel->floor_hz);
	periods->all = sdbi_rates_periods(&ctrl->rates);
	periods->usual_ns = sdbi_rates_usual_ns(&ctrl->rates);
	sdbi_windows_fill(full_frame, layout->pairs, layout->height);

	if (timing.beam.synchronised) {
		/* One step above the usual rate is worth it if full frames do better there. */
		periods->fitted_ns = sdbi_refresh_fit(&periods->all, &timing.beam, full_frame);
		periods->preferred_ns =
			sdbi_periods_at_most(&allowed, periods->usual_ns -
					     (periods->fitted_ns < periods->usual_ns));
	} else {
		struct sdbi_periods slower = periods->all;

		slower.shortest_ns = periods->usual_ns;
		periods->fitted_ns = sdbi_pace_fit(&slower, &timing.beam, full_frame, 0);
		periods->preferred_ns = loop->panel->plain ? SDBI_60_HZ_NS :
					sdbi_pace_vblank_ns(&allowed, &ctrl->raster);
	}

	return 0;
}

/**
 * sdbi_flush_calibrate() - Start the panel, and measure its oscillator and its bus
 * @flush: the flush state, before the DRM device is registered
 *
 * The panel is left black, with its backlight off.
 *
 * Return: the periods for its display modes.
 */
struct sdbi_mode_periods sdbi_flush_calibrate(struct sdbi_flush *flush)
{
	struct sdbi_mode_periods periods;

	flush->in_use = true;
	sdbi_flush_show_black(flush);
	sdbi_loop_call(&flush->loop, sdbi_flush_measure_periods, &periods);

	return periods;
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
	u8 *pictures;
	int ret;

	flush->output.mode_ns = ctrl->period_ns;
	ret = sdbi_vblank_init(&flush->clock, crtc, ctrl->period_ns, ctrl->chip);
	if (ret)
		return ret;

	sdbi_mailbox_init(&flush->mailbox);
	sdbi_layout_init(&shadow->layout, ctrl->format, area);
	pictures = sdbi_flush_alloc(&shadow->layout);
	if (!pictures)
		return -ENOMEM;

	sdbi_flush_use_pictures(shadow, pictures);
	ret = devm_add_action_or_reset(dev, sdbi_flush_free, shadow);
	if (ret)
		return ret;

	ret = sdbi_loop_init(&flush->loop, panel, &flush->clock, &flush->mailbox, area);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, sdbi_flush_release, flush);
}
