// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sends a running controller its settings again, a few commands at a time. That
 * restores one that has lost them, and changes nothing on one that has not.
 */

#include "panel/init-load.h"
#include "panel/panel.h"
#include "panel/resend.h"

#define SDBI_RESEND_INIT_COMMANDS	4

/* Sends the settings that decide where in the picture a write lands, and in which colours. */
void sdbi_resend_setup(struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;

	ops->setup(ctrl);
	if (ctrl->scrolls && !ctrl->state.partial)
		ops->scroll(ctrl, ctrl->state.scroll);
}

/**
 * sdbi_resend_begin() - Start a pass, without sending anything yet
 * @resend: the pass
 * @panel: the panel
 * @wake: the pass begins by waking the controller
 */
void sdbi_resend_begin(struct sdbi_resend *resend, struct sdbi_panel *panel, bool wake)
{
	resend->step = wake ? SDBI_RESEND_WAKE : SDBI_RESEND_SETUP;
	resend->position = panel->init_file;
}

/* Returns whether the init file may have more to send. */
static bool sdbi_resend_init_file(struct sdbi_resend *resend, struct sdbi_controller *ctrl)
{
	if (!resend->position.data)
		return false;

	for (unsigned int i = 0; i < SDBI_RESEND_INIT_COMMANDS; i++)
		if (!sdbi_init_file_resend_next(&resend->position, ctrl))
			return false;

	return true;
}

static void sdbi_resend_step(struct sdbi_resend *resend, struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;

	switch (resend->step) {
	case SDBI_RESEND_WAKE:
		ctrl->chip->ops.rewake(ctrl);
		resend->step = SDBI_RESEND_SETUP;
		break;
	case SDBI_RESEND_SETUP:
		sdbi_resend_setup(panel);
		resend->step = SDBI_RESEND_INIT_FILE;
		break;
	case SDBI_RESEND_INIT_FILE:
		if (!sdbi_resend_init_file(resend, ctrl))
			resend->step = SDBI_RESEND_LEVELS;
		break;
	case SDBI_RESEND_LEVELS:
		sdbi_ctrl_set_levels(ctrl);
		ctrl->error = sdbi_panel_set_rate(panel, panel->rate);
		resend->step = SDBI_RESEND_MODES;
		break;
	case SDBI_RESEND_MODES:
		ctrl->chip->ops.resend_modes(ctrl);
		resend->step = SDBI_RESEND_DONE;
		break;
	case SDBI_RESEND_DONE:
		break;
	}
}

/* Sends the next few commands of a pass. If waking resets other settings, sends the whole pass. */
void sdbi_resend_next(struct sdbi_resend *resend, struct sdbi_panel *panel)
{
	bool whole = resend->step == SDBI_RESEND_WAKE && panel->ctrl.chip->wake_reloads;

	do {
		sdbi_resend_step(resend, panel);
	} while (whole && resend->step != SDBI_RESEND_DONE);
}
