/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_CHIP_H
#define SDBI_CHIPS_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#include "bus/interface.h"
#include "chips/format.h"
#include "chips/init-command.h"
#include "chips/raster.h"
#include "chips/rates.h"
#include "chips/settings.h"

struct drm_rect;
struct sdbi_controller;

/* Features beyond idle and partial mode, which every chip has */
#define SDBI_HAS_GAMMA_PRESETS	BIT(0)
#define SDBI_HAS_BRIGHTNESS	BIT(1)
/* Contrast, drive voltage and bias, as a passive matrix needs them */
#define SDBI_HAS_DRIVE		BIT(2)

/**
 * struct sdbi_chip_ops - How to drive a chip
 * @filter_init: decides whether a command of an init file is sent, skipped or
 *	refused. It may record in @glass and @controls what the command asked for.
 *	Of @glass it may read only keep_timing, on_chip_backlight and stays_locked.
 * @is_key: returns whether a command of an init file unlocks the vendor commands;
 *	only if the chip always ignores them until then
 * @send_init: sends a command of an init file; optional, if they go out unchanged
 * @check_drive: logs an error and fails if the drive voltage would exceed the
 *	chip's limits; with SDBI_HAS_DRIVE only
 * @soft_reset: resets the controller by command, and does not wait afterwards; optional
 * @wake: takes it from reset to the state in which the init file can be sent
 * @setup: sends all settings that the driver is in charge of, except the controls.
 *	These include all that affect memory writes. It is repeated while the display is on.
 * @set_rate: sets the refresh rate; only if there are several
 * @set_modes: applies idle and partial mode, which ends any scroll
 * @set_gamma: applies the gamma preset; with SDBI_HAS_GAMMA_PRESETS only
 * @set_levels: applies brightness and contrast; optional
 * @display_on: turns the display on
 * @sleep: turns the display off and enters sleep mode
 * @rewake: as @wake, for a controller that may be asleep, or may have reset itself.
 *	Frames wait meanwhile, so it takes no longer than the datasheet demands.
 * @resend_modes: applies idle and partial mode again, and turns the display on. It
 *	must not end a scroll, nor change what a healthy panel shows.
 * @identify: returns whether a running controller answers reads. If it does and
 *	@log is set, logs its ID.
 * @is_running: returns whether a readable controller still has its settings
 * @has_reset: returns whether it gives the answers of a controller that has just
 *	been reset. A disconnected read line does not give those.
 * @window: starts a memory write; @area is in columns and rows of the frame memory
 * @seek: prepares the next burst of a window, which starts at @x, @y; optional
 * @scroll: makes memory row @line the first to be shown; optional
 * @can_scroll: returns whether @scroll is safe for glass at @area; optional, if it always is
 * @read_scanline: returns the first 32 bits of the answer to GSCAN; optional
 *
 * Bus errors are kept in &sdbi_controller.error. None of the functions may
 * allocate memory.
 */
struct sdbi_chip_ops {
	enum sdbi_init_action (*filter_init)(const struct sdbi_init_command *cmd,
					     struct sdbi_glass *glass,
					     struct sdbi_controls *controls);
	bool (*is_key)(const struct sdbi_init_command *cmd);
	void (*send_init)(struct sdbi_controller *ctrl, const struct sdbi_init_command *cmd);
	int (*check_drive)(struct sdbi_controller *ctrl, unsigned int contrast);
	void (*soft_reset)(struct sdbi_controller *ctrl);
	void (*wake)(struct sdbi_controller *ctrl);
	void (*setup)(struct sdbi_controller *ctrl);
	void (*set_rate)(struct sdbi_controller *ctrl, unsigned int code);
	void (*set_modes)(struct sdbi_controller *ctrl);
	void (*set_gamma)(struct sdbi_controller *ctrl);
	void (*set_levels)(struct sdbi_controller *ctrl);
	void (*display_on)(struct sdbi_controller *ctrl);
	void (*sleep)(struct sdbi_controller *ctrl);
	void (*rewake)(struct sdbi_controller *ctrl);
	void (*resend_modes)(struct sdbi_controller *ctrl);
	bool (*identify)(struct sdbi_controller *ctrl, bool log);
	bool (*is_running)(struct sdbi_controller *ctrl);
	bool (*has_reset)(struct sdbi_controller *ctrl);
	void (*window)(struct sdbi_controller *ctrl, const struct drm_rect *area);
	void (*seek)(struct sdbi_controller *ctrl, unsigned int x, unsigned int y);
	void (*scroll)(struct sdbi_controller *ctrl, unsigned int line);
	bool (*can_scroll)(const struct drm_rect *area);
	u32 (*read_scanline)(struct sdbi_controller *ctrl);
};

/**
 * struct sdbi_chip - A type of controller, as its datasheet describes it
 * @name: for logs and statistics
 * @columns: width of the frame memory
 * @raster: its height, and how it is scanned
 * @any_raster: bounds that hold for any porches, or NULL if the driver must set them
 * @rates: the refresh rates
 * @rate_drifts: the chip changes its rate by itself
 * @interface: the buses
 * @formats: a bit for each of SDBI_RGB444, SDBI_RGB565 and SDBI_RGB666 that it has
 * @wide_formats: the formats that it has on a 16-bit bus
 * @min_rows: the fewest rows that a window may have
 * @features: SDBI_HAS_* flags
 * @reset_ms: time from a reset until any command is allowed
 * @ops: its functions
 * @dcs: parameters for the functions that the DCS chips share
 */
struct sdbi_chip {
	const char *name;
	unsigned int columns;
	struct sdbi_raster raster;
	const struct sdbi_raster *any_raster;
	struct sdbi_rates rates;
	bool rate_drifts;
	struct sdbi_interface interface;
	unsigned int formats;
	unsigned int wide_formats;
	unsigned int min_rows;
	unsigned int features;
	unsigned int reset_ms;
	struct sdbi_chip_ops ops;
	const struct sdbi_dcs *dcs;
};

#endif
