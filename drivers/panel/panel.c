// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The life of a controller: start, display on, check for a reset, and stop.
 */

#include "panel/init-load.h"
#include "panel/panel.h"

#define SDBI_IDENTIFY_TRIES	2

/* Takes the controller to have lost its settings, so that it is started afresh. */
void sdbi_panel_distrust(struct sdbi_panel *panel)
{
	panel->running = false;
	panel->parked = false;
}

/**
 * sdbi_panel_take_error() - Check the result of a run of commands
 * @panel: the panel
 *
 * After a failed transfer the controller may have taken pixels for commands, so
 * it is marked as needing a full restart.
 *
 * Return: 0, or the first error since the last call.
 */
int sdbi_panel_take_error(struct sdbi_panel *panel)
{
	int ret = panel->ctrl.error;

	panel->ctrl.error = 0;
	if (ret)
		sdbi_panel_distrust(panel);

	return ret;
}

/**
 * sdbi_panel_start() - Reset and set up the controller, with its display off
 * @panel: the panel, in any state
 * @period_ns: one of its refresh periods
 *
 * The caller must then write the whole picture.
 *
 * Return: 0 or a negative error code.
 */
int sdbi_panel_start(struct sdbi_panel *panel, u32 period_ns)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;
	int ret;

	ret = sdbi_power_on(&panel->power);
	if (ret)
		return ret;

	ret = sdbi_power_reset(&panel->power, ctrl);
	if (ret)
		return ret;

	ops->wake(ctrl);
	if (ops->set_gamma && ctrl->controls.gamma_tables)
		ops->set_gamma(ctrl);
	if (panel->init_file.data)
		sdbi_init_file_send(&panel->init_file, ctrl);
	ops->setup(ctrl);
	sdbi_ctrl_set_levels(ctrl);
	ops->set_modes(ctrl);
	sdbi_ctrl_set_period(ctrl, period_ns);

	panel->running = true;
	panel->stale = false;

	return sdbi_panel_take_error(panel);
}

/*
 * Finds out whether the controller answers. Reads are optional, so a bus that fails
 * them is not at fault, provided that the failed read has done no harm.
 */
void sdbi_panel_identify(struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;

	if (ctrl->error || !ctrl->bus->readable)
		return;

	for (unsigned int tries = 0; tries < SDBI_IDENTIFY_TRIES; tries++) {
		bool answers = ctrl->chip->ops.identify(ctrl, !panel->identified);

		panel->readable = answers && !ctrl->error;
		if (!ctrl->error || !ctrl->bus->read_errors_harmless)
			break;
		ctrl->error = 0;
	}

	panel->identified |= panel->readable;
	if (!panel->identified && ctrl->bus->unanswered)
		ctrl->bus->unanswered(ctrl->bus);
}

/* Turns the display on. The frame memory must hold a picture before that can be seen. */
int sdbi_panel_display_on(struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;

	ctrl->chip->ops.display_on(ctrl);
	ctrl->state.on = true;

	/* The display comes on at the next vblank, and covers the glass one scan later. */
	panel->shown_time = ktime_add_ns(ktime_get(), 2 * ctrl->period_ns);
	sdbi_panel_identify(panel);

	return sdbi_panel_take_error(panel);
}

static bool sdbi_panel_has_reset(struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;

	/* Ask twice, so that one corrupted read does not blank the screen. */
	if (panel->readable)
		return !ops->is_running(ctrl) && !ops->is_running(ctrl);

	/* A controller that once answered may have been without power during its last start. */
	return panel->identified && ops->has_reset(ctrl);
}

/**
 * sdbi_panel_check() - Find out whether the controller has reset itself
 * @panel: the panel, running
 *
 * Return: -ESTALE if it has, or a bus error. 0 if it has not, or cannot be read.
 */
int sdbi_panel_check(struct sdbi_panel *panel)
{
	if (sdbi_panel_has_reset(panel) && !panel->ctrl.error)
		panel->ctrl.error = -ESTALE;

	return sdbi_panel_take_error(panel);
}

/* Leaves a running controller as it is until sdbi_resend_wake(). */
void sdbi_panel_park(struct sdbi_panel *panel)
{
	panel->parked = panel->running;
}

static bool sdbi_panel_may_be_awake(const struct sdbi_panel *panel)
{
	return panel->power.on || (panel->sleep_failed && !sdbi_power_was_cut(&panel->power));
}

/**
 * sdbi_panel_stop() - Turn the display off, put the controller to sleep and disable its supplies
 * @panel: the panel, in any state
 *
 * Return: 0 if it is asleep or without power; or else a bus error, and the next call tries again.
 */
int sdbi_panel_stop(struct sdbi_panel *panel)
{
	struct sdbi_controller *ctrl = &panel->ctrl;
	int ret;

	if (!sdbi_panel_may_be_awake(panel))
		return 0;

	ctrl->chip->ops.sleep(ctrl);
	ctrl->state.on = false;
	ret = sdbi_panel_take_error(panel);
	panel->sleep_failed = ret;

	sdbi_power_off(&panel->power);
	sdbi_panel_park(panel);
	panel->running = false;

	return sdbi_panel_may_be_awake(panel) ? ret : 0;
}
