// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Heals faults that nothing reports, such as a bit error on the wire or a reset
 * of a controller that cannot be read.
 *
 * Only differences are sent, so such a fault would stay for ever. Each update is
 * therefore followed by a little of what the controller should hold already: a row
 * of the shadow, or a few settings. Writing the same pixels again cannot tear.
 *
 * At worst, a fault lasts until the settings that affect writes are sent, and then
 * for one sweep of the rows, which may lag. The three times add up to under 30 s.
 */

#include <linux/minmax.h>

#include "flush/heal.h"
#include "flush/queue.h"
#include "flush/sender.h"
#include "flush/vblank.h"
#include "panel/panel.h"

#define SDBI_HEAL_SETUP_NS	(3LL * NSEC_PER_SEC)
#define SDBI_HEAL_SWEEP_MS	24000
#define SDBI_HEAL_SWEEP_NS	((s64)SDBI_HEAL_SWEEP_MS * NSEC_PER_MSEC)
#define SDBI_HEAL_MAX_LAG_NS	(2LL * NSEC_PER_SEC)

/* A longer pause between two updates counts as this long. */
#define SDBI_HEAL_MAX_PAUSE_NS	(2LL * NSEC_PER_SEC)

/* Updates that follow each other within this time are an animation. */
#define SDBI_HEAL_ANIMATION_NS	(250LL * NSEC_PER_MSEC)

/* To be called when the controller is started, as that sends everything anyway. */
void sdbi_heal_restart(struct sdbi_healer *healer)
{
	*healer = (struct sdbi_healer) {
		.rows_due_ns = SDBI_HEAL_SETUP_NS,
		.setup_due_ns = SDBI_HEAL_SETUP_NS,
		.pass_due_ns = SDBI_HEAL_SWEEP_NS,
	};
}

/* Returns whether one window of @update covers the whole of row @y. */
static bool sdbi_heal_is_covered(const struct sdbi_update *update, int y, int pairs)
{
	for (unsigned int i = 0; i < update->count; i++) {
		const struct drm_rect *window = &update->windows[i];

		if (window->y1 <= y && y < window->y2 && drm_rect_width(window) == pairs)
			return true;
	}

	return false;
}

/*
 * Moves on by the fewest rows that a window may have, and returns whether they
 * had to be written. The sweep follows the frame memory and not the glass, because
 * a scroll could carry a wrong pixel past it.
 */
static bool sdbi_heal_rows(struct sdbi_healer *healer, struct sdbi_sender *sender)
{
	struct sdbi_writer *writer = &sender->writer;
	const struct sdbi_layout *layout = &writer->shadow->layout;
	const struct sdbi_controller *ctrl = writer->ctrl;
	unsigned int rows = max(ctrl->chip->min_rows, 1U);
	unsigned int lines = ctrl->raster.lines;
	unsigned int y = (healer->line + lines - ctrl->state.scroll) % lines;
	struct sdbi_speed_filter filter = writer->filter;

	healer->line = (healer->line + rows) % lines;
	healer->rows_due_ns += (s64)(SDBI_HEAL_SWEEP_MS * rows / lines) * NSEC_PER_MSEC;
	if (y >= layout->height)
		return false;

	y = min(y, layout->height - rows);
	if (sdbi_heal_is_covered(&sender->update, y, layout->pairs) &&
	    sdbi_heal_is_covered(&sender->update, y + rows - 1, layout->pairs))
		return false;

	sdbi_writer_window(writer, &DRM_RECT_INIT(0, y, layout->pairs, rows));

	/* The bus's speed is to be measured on the windows that updates have. */
	writer->filter = filter;

	return true;
}

/* Returns whether a pass over the settings is to begin by waking the controller. */
static bool sdbi_heal_must_wake(const struct sdbi_healer *healer, struct sdbi_sync *sync)
{
	/* A readable controller has been checked before the update. One that sleeps sends no TE. */
	if (sync->panel->readable || sdbi_vblank_read(sync->clock).source == SDBI_VBLANK_TE)
		return false;

	/* These chips take nothing for 120 ms afterwards, which would stall a healthy panel. */
	return !sync->panel->ctrl.chip->wake_reloads || healer->pause_ns > SDBI_HEAL_ANIMATION_NS;
}

/* Sends the most urgent piece, and returns false if none is due. */
static bool sdbi_heal_piece(struct sdbi_healer *healer, struct sdbi_sender *sender)
{
	struct sdbi_panel *panel = sender->sync.panel;

	if (healer->age_ns >= healer->setup_due_ns) {
		healer->setup_due_ns = healer->age_ns + SDBI_HEAL_SETUP_NS;
		sdbi_resend_setup(panel);
		return true;
	}

	if (healer->age_ns >= healer->pass_due_ns && healer->resend.step == SDBI_RESEND_DONE) {
		healer->pass_due_ns = healer->age_ns + SDBI_HEAL_SWEEP_NS;
		sdbi_resend_begin(&healer->resend, panel,
				  sdbi_heal_must_wake(healer, &sender->sync));
	}
	if (healer->resend.step != SDBI_RESEND_DONE) {
		sdbi_resend_next(&healer->resend, panel);
		return true;
	}

	while (healer->age_ns >= healer->rows_due_ns)
		if (sdbi_heal_rows(healer, sender))
			return true;

	return false;
}

/**
 * sdbi_heal() - Send what has fallen due since the previous update
 * @healer: the healer
 * @sender: the sender, which has just sent its update; its panel is locked
 * @queue: the queue
 *
 * A frame that waits is held up by one piece only, unless frames have left so
 * little time that the sweep lags too far.
 *
 * Return: 0, or a bus error, after which the controller needs a restart.
 */
int sdbi_heal(struct sdbi_healer *healer, struct sdbi_sender *sender, struct sdbi_queue *queue)
{
	struct sdbi_panel *panel = sender->sync.panel;
	ktime_t now = ktime_get();

	if (!sender->update.count || !panel->running || panel->stale)
		return 0;

	if (healer->last_update)
		healer->pause_ns = min(ktime_sub(now, healer->last_update), SDBI_HEAL_MAX_PAUSE_NS);
	healer->age_ns += healer->pause_ns;
	healer->last_update = now;

	while (sdbi_heal_piece(healer, sender) && !panel->ctrl.error)
		if (healer->age_ns - healer->rows_due_ns < SDBI_HEAL_MAX_LAG_NS &&
		    sdbi_queue_has_work(queue))
			break;

	return sdbi_panel_take_error(panel);
}
