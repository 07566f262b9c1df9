/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_SETTINGS_H
#define SDBI_CHIPS_SETTINGS_H

#include <linux/types.h>

#define SDBI_GAMMA_PRESETS	4
#define SDBI_MID_CONTRAST	63
#define SDBI_MAX_CONTRAST	127
#define SDBI_MAX_BRIGHTNESS	255
#define SDBI_MIN_BIAS		6
#define SDBI_MAX_BIAS		12
#define SDBI_MIN_VOP_UV		3600000
#define SDBI_MAX_VOP_UV		18000000

/**
 * struct sdbi_controls - What users may change while a panel runs
 * @standby: the panel is off, whatever its clients ask for
 * @idle: 8-colour mode
 * @partial: only some rows are shown
 * @first_line: the first of those rows, counted in the frame memory
 * @last_line: the last of them
 * @gamma_preset: from 1 to SDBI_GAMMA_PRESETS
 * @gamma_tables: an init file's tables replace that preset, until the user chooses one
 * @contrast: up to SDBI_MAX_CONTRAST
 * @brightness: up to SDBI_MAX_BRIGHTNESS
 */
struct sdbi_controls {
	bool standby;
	bool idle;
	bool partial;
	unsigned int first_line;
	unsigned int last_line;
	unsigned int gamma_preset;
	bool gamma_tables;
	unsigned int contrast;
	unsigned int brightness;
};

/**
 * struct sdbi_glass - Fixed settings that the glass and the wiring need
 * @inverted: grey levels must be inverted
 * @bgr: red and blue must be exchanged
 * @reverse_inverted: an init file has set a bit that reverses its own @inverted
 * @reverse_bgr: an init file has set a bit that reverses its own @bgr
 * @te: the TE or FMARK output is used
 * @keep_timing: the porches and the refresh rate are left to the module or an init file
 * @on_chip_backlight: the chip's PWM output drives the backlight
 * @dimming: that output fades from one brightness to the next
 * @stays_locked: the init file is a whole sequence that never unlocks the chip
 * @rate_bits: an init file's other bits in the register of the refresh rate
 * @power_bits: its step-up factor and supply current, or 0 if not given
 * @vop_uv: the drive voltage at mid contrast, or 0 if not given
 * @bias: the inverse of the bias ratio, or 0 if not given
 * @cold_uv: what temperature compensation may add to @vop_uv, or 0 if not given
 */
struct sdbi_glass {
	bool inverted;
	bool bgr;
	bool reverse_inverted;
	bool reverse_bgr;
	bool te;
	bool keep_timing;
	bool on_chip_backlight;
	bool dimming;
	bool stays_locked;
	u8 rate_bits;
	u16 power_bits;
	u32 vop_uv;
	u32 bias;
	u32 cold_uv;
};

#endif
