/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_CONTROLLER_H
#define SDBI_CHIPS_CONTROLLER_H

#include <linux/ktime.h>
#include <linux/types.h>

#include <drm/drm_rect.h>

#include "bus/bus.h"
#include "chips/chip.h"

/**
 * struct sdbi_controller - The controller of one panel
 * @chip: its type
 * @bus: its bus
 * @raster: how this panel is scanned
 * @rates: its refresh rates; the rate is fixed if there is only one
 * @period_ns: the nominal period of the rate that it is set to
 * @scrolls: it can be scrolled
 * @format: the pixel format on the wire
 * @glass: its fixed settings
 * @controls: the settings that users can change
 * @lit: the backlight is to be on
 * @error: the first bus error. Nothing more is sent until it is cleared, so a
 *	run of commands needs only one check, at its end.
 * @state: the state that a reset clears
 * @state.on: the display is on
 * @state.partial: the controller is in partial mode
 * @state.scroll: the memory row that is shown first
 * @state.woke: when it left sleep mode
 * @state.slept: when it entered sleep mode
 * @state.dummy_bytes: the dummy bytes in a read, where they must be found by trial
 */
struct sdbi_controller {
	const struct sdbi_chip *chip;
	struct sdbi_bus *bus;
	struct sdbi_raster raster;
	struct sdbi_rates rates;
	u32 period_ns;
	bool scrolls;
	enum sdbi_format format;
	struct sdbi_glass glass;
	struct sdbi_controls controls;
	bool lit;
	int error;
	struct {
		bool on;
		bool partial;
		unsigned int scroll;
		ktime_t woke;
		ktime_t slept;
		unsigned int dummy_bytes;
	} state;
};

void sdbi_ctrl_write(struct sdbi_controller *ctrl, u8 command, const u8 *params, size_t len);
void sdbi_ctrl_read(struct sdbi_controller *ctrl, u8 command, u8 *answer, size_t len);
int sdbi_ctrl_wire_format(const struct sdbi_controller *ctrl, enum sdbi_format format);
void sdbi_ctrl_set_period(struct sdbi_controller *ctrl, u32 period_ns);
void sdbi_ctrl_set_levels(struct sdbi_controller *ctrl);
void sdbi_ctrl_log_id(struct sdbi_controller *ctrl, u32 id, u32 status, bool known);

#define sdbi_ctrl_command(ctrl, command, params...)				\
	do {									\
		const u8 __params[] = { params };				\
										\
		sdbi_ctrl_write(ctrl, command, __params, sizeof(__params));	\
	} while (0)

#endif
