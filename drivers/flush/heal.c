// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Heals faults that nothing reports, such as a bit error on the wire or a reset
 * of a controller that cannot be read.
 *
 * Only differences are sent, so such a fault would stay for ever. Each update is
 * therefore followed by a little of what the controller should hold already: some
 * rows of the shadow, or settings. Writing the same pixels again cannot tear.
 *
 * At worst, a fault lasts until the settings that affect writes are sent, and then
 * for one sweep of the rows. With a pause between updates, that is under 30 s.
 */

#include <linux/minmax.h>

#include "flush/heal.h"
#include "flush/write.h"
#include "frame/shadow.h"
#include "panel/panel.h"
#include "panel/resend.h"

#define SDBI_HEAL_SETUP_NS	(3LL * NSEC_PER_SEC)
#define SDBI_HEAL_SWEEP_MS	24000
#define SDBI_HEAL_SWEEP_NS	((s64)SDBI_HEAL_SWEEP_MS * NSEC_PER_MSEC)

/* A longer pause between two updates counts as this long. */
#define SDBI_HEAL_MAX_PAUSE_NS	(2LL * NSEC_PER_SEC)

/*
 * Each window wakes the CPU. So if updates are further apart than the first of
 * these times, and none is held up by it, the rows gather for the second.
 */
#define SDBI_HEAL_RARE_NS	(100 * NSEC_PER_MSEC)
#define SDBI_HEAL_GATHER_NS	(700 * NSEC_PER_MSEC)

/* To be called when the controller is started, as that sends everything anyway. */
void sdbi_heal_restart(struct sdbi_healer *healer)
{
	*healer = (struct sdbi_healer) {
		.rows_due_ns = SDBI_HEAL_SETUP_NS,
		.setup_due_ns = SDBI_HEAL_SETUP_NS,
		.all_due_ns = SDBI_HEAL_SWEEP_NS,
	};
}

/* Returns whether one window of @update covers the whole of rows @y1 to @y2. */
static bool sdbi_heal_is_covered(const struct sdbi_update *update, int y1, int y2, int pairs)
{
	for (unsigned int i = 0; i < update->count; i++) {
		const struct drm_rect *window = &update->windows[i];

		if (window->y1 <= y1 && y2 <= window->y2 && drm_rect_width(window) == pairs)
			return true;
	}

	return false;
}

/*
 * Writes the rows that are due, in as few windows as possible. The sweep follows the
 * frame memory and not the glass, because a scroll could carry a wrong pixel past it.
 */
static void sdbi_heal_rows(struct sdbi_healer *healer, struct sdbi_writer *writer,
			   const struct sdbi_update *update)
{
	const struct sdbi_layout *layout = &writer->shadow->layout;
	const struct sdbi_controller *ctrl = writer->ctrl;
	int rows = max(ctrl->chip->min_rows, 1U), lines = ctrl->raster.lines;
	int height = layout->height, y1 = 0, y2 = 0;

	while (healer->age_ns >= healer->rows_due_ns) {
		int y = (healer->line + lines - ctrl->state.scroll) % lines;

		healer->line = (healer->line + rows) % lines;
		healer->rows_due_ns += (s64)(SDBI_HEAL_SWEEP_MS * rows / lines) * NSEC_PER_MSEC;
		if (y >= height)
			continue;

		y = min(y, height - rows);
		if (sdbi_heal_is_covered(update, y, y + rows, layout->pairs))
			continue;

		if (y != y2 || !sdbi_writer_line(writer, y, ctrl->state.scroll)) {
			if (y1 < y2)
				sdbi_writer_rows(writer, y1, y2);
			y1 = y;
		}
		y2 = y + rows;
	}

	if (y1 < y2)
		sdbi_writer_rows(writer, y1, y2);
}

/**
 * sdbi_heal() - Send what has fallen due since the previous update
 * @healer: the healer
 * @panel: the panel, with its display on
 * @writer: its writer
 * @update: the update that has just been sent
 * @sends_te: TE shows that the controller is awake
 *
 * Return: 0, or a bus error, after which the controller needs a restart.
 */
int sdbi_heal(struct sdbi_healer *healer, struct sdbi_panel *panel, struct sdbi_writer *writer,
	      const struct sdbi_update *update, bool sends_te)
{
	ktime_t now = ktime_get();
	s64 pause_ns = healer->last_update ? ktime_sub(now, healer->last_update) : 0;

	healer->age_ns += min(pause_ns, SDBI_HEAL_MAX_PAUSE_NS);
	healer->last_update = now;

	if (healer->age_ns >= healer->setup_due_ns) {
		healer->setup_due_ns = healer->age_ns + SDBI_HEAL_SETUP_NS;
		sdbi_resend_setup(panel);
		if (panel->identified && !panel->readable)
			sdbi_panel_identify(panel);
	}

	/* A readable controller has been checked before the update, so it is awake. */
	if (healer->age_ns >= healer->all_due_ns) {
		healer->all_due_ns = healer->age_ns + SDBI_HEAL_SWEEP_NS;
		sdbi_resend_settings(panel, !panel->readable && !sends_te);
		panel->ctrl.chip->ops.resend_modes(&panel->ctrl);
	}

	if (pause_ns < SDBI_HEAL_RARE_NS ||
	    healer->age_ns >= healer->rows_due_ns + SDBI_HEAL_GATHER_NS)
		sdbi_heal_rows(healer, writer, update);

	return sdbi_panel_take_error(panel);
}
