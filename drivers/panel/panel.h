/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_PANEL_H
#define SDBI_PANEL_PANEL_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "chips/controller.h"
#include "panel/init-parse.h"
#include "panel/power.h"

struct backlight_device;

/**
 * struct sdbi_panel - A controller with its supplies and its backlight
 * @backlight: a backlight that is another device, or NULL
 * @init_file: the glass maker's settings; its data is NULL if there are none
 * @floor_hz: the lowest refresh rate that the load may bring about, or 0 for the default
 * @plain: no update is timed, and nothing is healed
 * @power: the supplies and the reset line
 * @ctrl: the controller
 * @running: as far as the driver knows, the controller has its settings
 * @parked: it is not in use, and has been left in a state from which it needs no reset
 * @sleep_failed: the last attempt to put it to sleep has failed
 * @shown_time: when the glass will have shown all that it has been sent in the dark
 * @stale: its frame memory may differ from the shadow
 * @readable: it answered reads when it was last asked
 * @identified: it has answered at some time, and its ID has been logged
 *
 * After probe only one thread uses a panel, so it has no lock.
 */
struct sdbi_panel {
	struct backlight_device *backlight;
	struct sdbi_init_file init_file;
	unsigned int floor_hz;
	bool plain;
	struct sdbi_power power;
	struct sdbi_controller ctrl;
	bool running;
	bool parked;
	bool sleep_failed;
	ktime_t shown_time;
	bool stale;
	bool readable;
	bool identified;
};

/* Returns whether the controller has its settings, and shows the picture. */
static inline bool sdbi_panel_in_use(const struct sdbi_panel *panel)
{
	return panel->running && !panel->parked;
}

void sdbi_panel_distrust(struct sdbi_panel *panel);
int sdbi_panel_take_error(struct sdbi_panel *panel);
int sdbi_panel_start(struct sdbi_panel *panel, u32 period_ns);
void sdbi_panel_identify(struct sdbi_panel *panel);
int sdbi_panel_display_on(struct sdbi_panel *panel);
int sdbi_panel_check(struct sdbi_panel *panel);
void sdbi_panel_park(struct sdbi_panel *panel);
int sdbi_panel_stop(struct sdbi_panel *panel);

#endif
