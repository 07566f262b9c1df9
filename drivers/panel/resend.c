// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends a running controller its settings again. That restores one that has lost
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
