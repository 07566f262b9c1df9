// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Applies the settings that users can change while a panel runs.
 */

#include "panel/controls.h"
#include "panel/panel.h"

static bool sdbi_modes_differ(const struct sdbi_controls *a, const struct sdbi_controls *b)
{
	return a->idle != b->idle || a->partial != b->partial || a->first_line != b->first_line ||
	       a->last_line != b->last_line;
}

/**
 * sdbi_panel_set_controls() - Change the controls, now if the panel is in use, and at each start
 * @panel: the panel, in any state
 * @controls: the new values
 *
 * The caller must then bring the panel up to date, because the picture may have to
 * be sent again. That also shows whether the bus works, so no bus error is returned.
 *
 * Return: 0, or an error if the values would exceed the chip's limits.
 */
int sdbi_panel_set_controls(struct sdbi_panel *panel, const struct sdbi_controls *controls)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;
	struct sdbi_controls old = ctrl->controls;

	if (ops->check_drive) {
		int ret = ops->check_drive(ctrl, controls->contrast);

		if (ret)
			return ret;
	}

	ctrl->controls = *controls;
	if (!sdbi_panel_in_use(panel))
		return 0;

	if (sdbi_modes_differ(controls, &old)) {
		/* This ends any scroll, which moves the picture. */
		panel->stale |= ctrl->state.scroll != 0;
		ops->set_modes(ctrl);
	} else {
		sdbi_ctrl_set_levels(ctrl);
	}
	sdbi_panel_take_error(panel);

	return 0;
}

/*
 * Changes the format of later writes, which leaves the glass as it is. The caller
 * must then bring the panel up to date, as after a change of the controls.
 */
void sdbi_panel_set_format(struct sdbi_panel *panel, enum sdbi_format format)
{
	struct sdbi_controller *ctrl = &panel->ctrl;

	ctrl->format = format;
	panel->stale = true;
	if (!sdbi_panel_in_use(panel))
		return;

	/* Some chips take no format in partial mode. */
	if (ctrl->state.partial)
		sdbi_panel_distrust(panel);
	else
		ctrl->chip->ops.setup(ctrl);
	sdbi_panel_take_error(panel);
}
