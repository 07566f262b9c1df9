// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends a controller its settings again. That restores one that has lost
 * them, and changes nothing on one that has not.
 */

#include "panel/init-load.h"
#include "panel/panel.h"
#include "panel/resend.h"

/* Sends the settings that decide where in the picture a write lands, and in which colours. */
void sdbi_resend_setup(struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;

	ops->setup(ctrl);
	if (ctrl->scrolls && !ctrl->state.partial)
		ops->scroll(ctrl, ctrl->state.scroll);
}

/*
 * Sends all settings but the modes, which would turn the display on. With @wake,
 * first wakes the controller, which can take 120 ms.
 */
void sdbi_resend_settings(struct sdbi_panel *panel, bool wake)
{
	struct sdbi_init_file position = panel->init_file;
	struct sdbi_controller *ctrl = &panel->ctrl;

	if (wake)
		ctrl->chip->ops.rewake(ctrl);
	sdbi_resend_setup(panel);
	while (position.data && sdbi_init_file_resend_next(&position, ctrl))
		;
	sdbi_ctrl_set_levels(ctrl);
	sdbi_ctrl_set_period(ctrl, ctrl->period_ns);
}

/**
 * sdbi_resend_wake() - Take a parked controller back into use, without a reset
 * @panel: the panel, in any state
 * @period_ns: one of its refresh periods
 *
 * It may have lost its power unnoticed. So it gets all its settings, and the caller
 * must then write the whole picture and turn the display on.
 *
 * Return: true, with any bus error left in the controller; or false if it must be started.
 */
bool sdbi_resend_wake(struct sdbi_panel *panel, u32 period_ns)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	/* Some chips take no format in partial mode, and only a start enters it. */
	bool can_wake = panel->parked && !ctrl->state.partial && !ctrl->controls.partial;

	sdbi_panel_distrust(panel);
	if (!can_wake || sdbi_power_on(&panel->power) || !sdbi_power_resume(&panel->power))
		return false;

	ctrl->period_ns = period_ns;
	sdbi_resend_settings(panel, true);
	panel->running = true;
	panel->stale = false;

	return true;
}
