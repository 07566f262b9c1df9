/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_PANEL_H
#define SDBI_PANEL_PANEL_H

#include <linux/mutex.h>
#include <linux/types.h>

#include "chips/controller.h"
#include "panel/init-parse.h"
#include "panel/power.h"

struct backlight_device;

/**
 * struct sdbi_panel - A controller with its supplies and its backlight
 * @backlight: the backlight, or NULL. Its own locks are taken before @lock.
 * @backlight_on: the driver has enabled it; changed only by the flush worker, or
 *	while the worker is stopped
 * @init_file: the glass maker's settings; its data is NULL if there are none
 * @recover: asks the flush worker to restart the controller; called with @lock held
 * @recover_data: the argument of @recover
 * @lock: guards the bus and all members below; held for the whole of an update
 * @power: the supplies and the reset line
 * @ctrl: the controller
 * @rate: the code of its refresh rate
 * @running: as far as the driver knows, the controller has its settings
 * @stale: its frame memory may differ from the shadow
 * @readable: it answered reads after its last start
 * @identified: it has answered at some time, and its ID has been logged
 */
struct sdbi_panel {
	struct backlight_device *backlight;
	bool backlight_on;
	struct sdbi_init_file init_file;
	void (*recover)(void *data);
	void *recover_data;

	struct mutex lock; /* see above */
	struct sdbi_power power;
	struct sdbi_controller ctrl;
	unsigned int rate;
	bool running;
	bool stale;
	bool readable;
	bool identified;
};

/* The caller of each of these must hold the panel's lock. */
int sdbi_panel_take_error(struct sdbi_panel *panel);
int sdbi_panel_start(struct sdbi_panel *panel, unsigned int rate);
int sdbi_panel_set_rate(struct sdbi_panel *panel, unsigned int rate);
int sdbi_panel_display_on(struct sdbi_panel *panel);
int sdbi_panel_check(struct sdbi_panel *panel);
void sdbi_panel_stop(struct sdbi_panel *panel);

#endif
