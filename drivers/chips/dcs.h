/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_DCS_H
#define SDBI_CHIPS_DCS_H

#include <video/mipi_display.h>

#include "chips/controller.h"

/* Opcodes from this one up are vendor commands, whose meaning differs from chip to chip. */
#define SDBI_DCS_FIRST_VENDOR	0xb0

/**
 * struct sdbi_dcs - How one DCS chip differs from another
 * @address_bytes: size of a row or column number in a command
 * @sleep_ms: time from entering or leaving sleep until any command is allowed
 * @display_off_ms: time from turning the display off until any command is allowed
 * @partial_restricts: the pixel format and idle mode cannot be set in partial mode
 * @id_bytes: length of the ID
 * @id: the bits of the ID that are known
 * @other_id: a second ID under the same mask, or 0
 * @id_mask: a mask of those bits
 */
struct sdbi_dcs {
	unsigned int address_bytes;
	unsigned int sleep_ms;
	unsigned int display_off_ms;
	bool partial_restricts;
	unsigned int id_bytes;
	u32 id;
	u32 other_id;
	u32 id_mask;
};

enum sdbi_init_action sdbi_dcs_filter_init(const struct sdbi_init_command *cmd,
					   struct sdbi_glass *glass,
					   struct sdbi_controls *controls);
enum sdbi_init_action sdbi_dcs_filter_init_pwm(const struct sdbi_init_command *cmd,
					       struct sdbi_glass *glass,
					       struct sdbi_controls *controls);
enum sdbi_init_action sdbi_dcs_check_voltages(const struct sdbi_init_command *cmd, u8 mask,
					      u8 max);
void sdbi_dcs_soft_reset(struct sdbi_controller *ctrl);
void sdbi_dcs_wake(struct sdbi_controller *ctrl);
void sdbi_dcs_rewake(struct sdbi_controller *ctrl);
void sdbi_dcs_setup(struct sdbi_controller *ctrl);
void sdbi_dcs_load_lut(struct sdbi_controller *ctrl);
void sdbi_dcs_set_modes(struct sdbi_controller *ctrl);
void sdbi_dcs_resend_modes(struct sdbi_controller *ctrl);
void sdbi_dcs_set_gamma(struct sdbi_controller *ctrl);
void sdbi_dcs_set_brightness(struct sdbi_controller *ctrl);
void sdbi_dcs_display_on(struct sdbi_controller *ctrl);
void sdbi_dcs_sleep(struct sdbi_controller *ctrl);
bool sdbi_dcs_identify(struct sdbi_controller *ctrl, bool log);
bool sdbi_dcs_is_running(struct sdbi_controller *ctrl);
bool sdbi_dcs_has_reset(struct sdbi_controller *ctrl);
void sdbi_dcs_window(struct sdbi_controller *ctrl, const struct drm_rect *area);
void sdbi_dcs_scroll(struct sdbi_controller *ctrl, unsigned int line);
u32 sdbi_dcs_read_scanline(struct sdbi_controller *ctrl);

/* The functions that are the same for all DCS chips */
#define SDBI_DCS_OPS				\
	.soft_reset = sdbi_dcs_soft_reset,	\
	.set_modes = sdbi_dcs_set_modes,	\
	.resend_modes = sdbi_dcs_resend_modes,	\
	.display_on = sdbi_dcs_display_on,	\
	.sleep = sdbi_dcs_sleep,		\
	.identify = sdbi_dcs_identify,		\
	.is_running = sdbi_dcs_is_running,	\
	.has_reset = sdbi_dcs_has_reset,	\
	.window = sdbi_dcs_window,		\
	.scroll = sdbi_dcs_scroll

#endif
