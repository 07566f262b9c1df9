// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The standard commands, as the chips that follow MIPI DCS have them.
 */

#include <linux/delay.h>
#include <linux/log2.h>
#include <linux/unaligned.h>

#include "chips/dcs.h"
#include "chips/wait.h"

#define SDBI_DCS_READ_ID1	0xda
#define SDBI_DCS_READ_ID3	0xdc
#define SDBI_DCS_POSITIVE_GAMMA	0xe0
#define SDBI_DCS_NEGATIVE_GAMMA	0xe1

#define SDBI_DCS_MADCTL_BGR	BIT(3)

#define SDBI_DCS_POWER_AWAKE	BIT(4)
#define SDBI_DCS_POWER_NORMAL	BIT(3)
#define SDBI_DCS_POWER_ON	BIT(2)
#define SDBI_DCS_POWER_ZEROS	GENMASK(1, 0)

#define SDBI_DCS_TE_VBLANK	0x00

#define SDBI_DCS_CTRLD_BCTRL	BIT(5)
#define SDBI_DCS_CTRLD_DD	BIT(3)
#define SDBI_DCS_CTRLD_BL	BIT(2)

/* Where each colour starts in the look-up table */
#define SDBI_DCS_LUT_GREEN	32
#define SDBI_DCS_LUT_BLUE	96
#define SDBI_DCS_LUT_SIZE	128

/* From leaving sleep until the chip may enter it again or be reset by command, and vice versa */
#define SDBI_DCS_AWAKE_MS	120

/* Longer than one scan at the slowest rate of any of these chips */
#define SDBI_DCS_SCAN_MS	36

/* Sends up to three row or column numbers. */
static void sdbi_dcs_addresses(struct sdbi_controller *ctrl, u8 command, const u16 *addresses,
			       unsigned int count)
{
	u8 params[3 * sizeof(u16)], *next = params;

	for (unsigned int i = 0; i < count; i++) {
		if (ctrl->chip->dcs->address_bytes == 2)
			*next++ = addresses[i] >> 8;
		*next++ = addresses[i];
	}

	sdbi_ctrl_write(ctrl, command, params, next - params);
}

/*
 * Each standard command sets something that the driver is in charge of, so none
 * of an init file's is sent. Some say what the glass needs, which is recorded.
 */
enum sdbi_init_action sdbi_dcs_filter_init(const struct sdbi_init_command *cmd,
					   struct sdbi_glass *glass,
					   struct sdbi_controls *controls)
{
	u8 value = cmd->count ? cmd->params[0] : 0;

	switch (cmd->opcode) {
	case MIPI_DCS_EXIT_INVERT_MODE:
	case MIPI_DCS_ENTER_INVERT_MODE:
		glass->inverted = cmd->opcode == MIPI_DCS_ENTER_INVERT_MODE;
		break;
	case MIPI_DCS_SET_ADDRESS_MODE:
		glass->bgr = value & SDBI_DCS_MADCTL_BGR;
		break;
	case MIPI_DCS_SET_GAMMA_CURVE:
		if (is_power_of_2(value) && ffs(value) <= SDBI_GAMMA_PRESETS)
			controls->gamma_preset = ffs(value);
		break;
	case SDBI_DCS_POSITIVE_GAMMA:
	case SDBI_DCS_NEGATIVE_GAMMA:
		controls->gamma_tables = true;
		return SDBI_SEND_GAMMA;
	case SDBI_DCS_READ_ID1 ... SDBI_DCS_READ_ID3:
		break;
	default:
		if (cmd->opcode >= SDBI_DCS_FIRST_VENDOR)
			return SDBI_SEND;
	}

	return SDBI_SKIP;
}

/* As sdbi_dcs_filter_init(), for a chip that has a PWM output for the backlight. */
enum sdbi_init_action sdbi_dcs_filter_init_pwm(const struct sdbi_init_command *cmd,
					       struct sdbi_glass *glass,
					       struct sdbi_controls *controls)
{
	switch (cmd->opcode) {
	case MIPI_DCS_WRITE_CONTROL_DISPLAY:
		glass->dimming = cmd->count && cmd->params[0] & SDBI_DCS_CTRLD_DD;
		fallthrough;
	case MIPI_DCS_SET_DISPLAY_BRIGHTNESS:
		return glass->on_chip_backlight ? SDBI_SKIP : SDBI_SEND;
	case MIPI_DCS_WRITE_POWER_SAVE:
	case MIPI_DCS_SET_CABC_MIN_BRIGHTNESS:
		return SDBI_SEND;
	default:
		return sdbi_dcs_filter_init(cmd, glass, controls);
	}
}

/* Refuses a command if one of its first two parameters, a voltage code, is above @max. */
enum sdbi_init_action sdbi_dcs_check_voltages(const struct sdbi_init_command *cmd, u8 mask,
					      u8 max)
{
	for (unsigned int i = 0; i < cmd->count && i < 2; i++)
		if ((cmd->params[i] & mask) > max)
			return SDBI_REFUSE_VALUE;

	return SDBI_SEND;
}

/* Returns how much longer the controller needs to leave sleep mode; negative once it has. */
static s64 sdbi_dcs_waking_ms(const struct sdbi_controller *ctrl)
{
	return SDBI_DCS_AWAKE_MS - ktime_ms_delta(ktime_get(), ctrl->state.woke);
}

void sdbi_dcs_soft_reset(struct sdbi_controller *ctrl)
{
	s64 waking_ms = sdbi_dcs_waking_ms(ctrl);

	if (waking_ms > 0)
		msleep(waking_ms);
	sdbi_ctrl_command(ctrl, MIPI_DCS_SOFT_RESET);
}

/* Leaving sleep mode reloads the vendor registers, so it must come before they are set. */
static void sdbi_dcs_leave_sleep(struct sdbi_controller *ctrl, unsigned int wait_ms)
{
	sdbi_ctrl_command(ctrl, MIPI_DCS_EXIT_SLEEP_MODE);
	ctrl->state.woke = ktime_get();
	sdbi_wait_ms(wait_ms);
}

/* Some datasheets allow commands sooner, but the code of the modules' makers waits this long. */
void sdbi_dcs_wake(struct sdbi_controller *ctrl)
{
	sdbi_dcs_leave_sleep(ctrl, SDBI_DCS_AWAKE_MS);
}

void sdbi_dcs_rewake(struct sdbi_controller *ctrl)
{
	s64 left_ms = SDBI_DCS_AWAKE_MS - ktime_ms_delta(ktime_get(), ctrl->state.slept);

	if (left_ms > 0)
		sdbi_wait_ms(left_ms);
	sdbi_dcs_leave_sleep(ctrl, ctrl->chip->dcs->sleep_ms);
}

/* The memory is always written in the order that it is scanned. */
static u8 sdbi_dcs_address_mode(const struct sdbi_controller *ctrl)
{
	return ctrl->glass.bgr ? SDBI_DCS_MADCTL_BGR : 0;
}

static bool sdbi_dcs_is_restricted(const struct sdbi_controller *ctrl)
{
	return ctrl->state.partial && ctrl->chip->dcs->partial_restricts;
}

void sdbi_dcs_setup(struct sdbi_controller *ctrl)
{
	/* The upper half is for the RGB input, which has no 12-bit code. */
	static const u8 pixel_formats[] = {
		[SDBI_RGB444] = MIPI_DCS_PIXEL_FMT_12BIT,
		[SDBI_XRGB4444] = MIPI_DCS_PIXEL_FMT_12BIT,
		[SDBI_RGB565] = MIPI_DCS_PIXEL_FMT_16BIT << 4 | MIPI_DCS_PIXEL_FMT_16BIT,
		[SDBI_RGB666] = MIPI_DCS_PIXEL_FMT_18BIT << 4 | MIPI_DCS_PIXEL_FMT_18BIT,
	};
	u16 scroll_area[] = { 0, ctrl->chip->raster.lines, 0 };

	if (!sdbi_dcs_is_restricted(ctrl))
		sdbi_ctrl_command(ctrl, MIPI_DCS_SET_PIXEL_FORMAT, pixel_formats[ctrl->format]);
	sdbi_ctrl_command(ctrl, MIPI_DCS_SET_ADDRESS_MODE, sdbi_dcs_address_mode(ctrl));
	sdbi_ctrl_command(ctrl, ctrl->glass.inverted ? MIPI_DCS_ENTER_INVERT_MODE :
						       MIPI_DCS_EXIT_INVERT_MODE);
	if (ctrl->scrolls)
		sdbi_dcs_addresses(ctrl, MIPI_DCS_SET_SCROLL_AREA, scroll_area,
				   ARRAY_SIZE(scroll_area));
	if (ctrl->glass.te)
		sdbi_ctrl_command(ctrl, MIPI_DCS_SET_TEAR_ON, SDBI_DCS_TE_VBLANK);
}

static void sdbi_dcs_fill_ramp(u8 *ramp, unsigned int bits)
{
	for (unsigned int i = 0; i < BIT(bits); i++)
		ramp[i] = i << (6 - bits) | i >> (2 * bits - 6);
}

/* Loads the table through which some chips widen 12-bit and 16-bit pixels. */
void sdbi_dcs_load_lut(struct sdbi_controller *ctrl)
{
	bool is_565 = ctrl->format == SDBI_RGB565;
	u8 lut[SDBI_DCS_LUT_SIZE] = { };

	if (ctrl->format == SDBI_RGB666)
		return;

	sdbi_dcs_fill_ramp(lut, is_565 ? 5 : 4);
	sdbi_dcs_fill_ramp(lut + SDBI_DCS_LUT_GREEN, is_565 ? 6 : 4);
	sdbi_dcs_fill_ramp(lut + SDBI_DCS_LUT_BLUE, is_565 ? 5 : 4);
	sdbi_ctrl_write(ctrl, MIPI_DCS_WRITE_LUT, lut, sizeof(lut));
}

static void sdbi_dcs_enter_modes(struct sdbi_controller *ctrl)
{
	const struct sdbi_controls *controls = &ctrl->controls;
	u16 rows[] = { controls->first_line, controls->last_line };

	if (!sdbi_dcs_is_restricted(ctrl))
		sdbi_ctrl_command(ctrl, controls->idle ? MIPI_DCS_ENTER_IDLE_MODE :
							 MIPI_DCS_EXIT_IDLE_MODE);

	if (controls->partial) {
		sdbi_dcs_addresses(ctrl, MIPI_DCS_SET_PARTIAL_ROWS, rows, ARRAY_SIZE(rows));
		sdbi_ctrl_command(ctrl, MIPI_DCS_ENTER_PARTIAL_MODE);
	}
	ctrl->state.partial = controls->partial;
}

void sdbi_dcs_set_modes(struct sdbi_controller *ctrl)
{
	/* Not every datasheet says that entering normal mode ends a scroll. */
	if (ctrl->state.scroll)
		sdbi_dcs_scroll(ctrl, 0);

	/* Some chips refuse idle mode while in partial mode, which ends only with the scan. */
	sdbi_ctrl_command(ctrl, MIPI_DCS_ENTER_NORMAL_MODE);
	if (ctrl->state.partial)
		msleep(SDBI_DCS_SCAN_MS);
	ctrl->state.partial = false;

	sdbi_dcs_enter_modes(ctrl);
}

void sdbi_dcs_resend_modes(struct sdbi_controller *ctrl)
{
	if (!ctrl->state.partial && !ctrl->state.scroll)
		sdbi_ctrl_command(ctrl, MIPI_DCS_ENTER_NORMAL_MODE);
	sdbi_dcs_enter_modes(ctrl);
	sdbi_dcs_display_on(ctrl);
}

void sdbi_dcs_set_gamma(struct sdbi_controller *ctrl)
{
	sdbi_ctrl_command(ctrl, MIPI_DCS_SET_GAMMA_CURVE, BIT(ctrl->controls.gamma_preset - 1));
}

void sdbi_dcs_set_brightness(struct sdbi_controller *ctrl)
{
	u8 brightness = ctrl->lit ? ctrl->controls.brightness : 0;
	u8 control = SDBI_DCS_CTRLD_BCTRL | SDBI_DCS_CTRLD_BL;

	if (!ctrl->glass.on_chip_backlight)
		return;

	if (ctrl->glass.dimming)
		control |= SDBI_DCS_CTRLD_DD;
	sdbi_ctrl_command(ctrl, MIPI_DCS_SET_DISPLAY_BRIGHTNESS, brightness);
	sdbi_ctrl_command(ctrl, MIPI_DCS_WRITE_CONTROL_DISPLAY, brightness ? control : 0);
}

void sdbi_dcs_display_on(struct sdbi_controller *ctrl)
{
	sdbi_ctrl_command(ctrl, MIPI_DCS_SET_DISPLAY_ON);
}

void sdbi_dcs_sleep(struct sdbi_controller *ctrl)
{
	const struct sdbi_dcs *dcs = ctrl->chip->dcs;

	sdbi_ctrl_command(ctrl, MIPI_DCS_SET_DISPLAY_OFF);
	msleep(max_t(s64, dcs->display_off_ms, sdbi_dcs_waking_ms(ctrl)));

	sdbi_ctrl_command(ctrl, MIPI_DCS_ENTER_SLEEP_MODE);
	ctrl->state.slept = ktime_get();
	fsleep(dcs->sleep_ms * USEC_PER_MSEC);
}

/*
 * Reads a one-byte answer. Longer answers are avoided, because the datasheets do
 * not make clear how many dummy clocks precede them on SPI.
 */
static u8 sdbi_dcs_read(struct sdbi_controller *ctrl, u8 command)
{
	unsigned int dummy = ctrl->bus->dummy.least;
	u8 answer[2];

	sdbi_ctrl_read(ctrl, command, answer, dummy + 1);

	return answer[dummy];
}

bool sdbi_dcs_is_running(struct sdbi_controller *ctrl)
{
	u8 running = SDBI_DCS_POWER_AWAKE | SDBI_DCS_POWER_ON;

	return (sdbi_dcs_read(ctrl, MIPI_DCS_GET_POWER_MODE) & (running | SDBI_DCS_POWER_ZEROS)) ==
	       running;
}

bool sdbi_dcs_has_reset(struct sdbi_controller *ctrl)
{
	/* Four equal answers rule out noise on a floating line. */
	for (unsigned int tries = 4; tries; tries--)
		if (sdbi_dcs_read(ctrl, MIPI_DCS_GET_POWER_MODE) != SDBI_DCS_POWER_NORMAL)
			return false;

	return true;
}

static bool sdbi_dcs_knows_id(const struct sdbi_dcs *dcs, u32 id)
{
	id &= dcs->id_mask;

	return id == dcs->id || (dcs->other_id && id == dcs->other_id);
}

bool sdbi_dcs_identify(struct sdbi_controller *ctrl, bool log)
{
	const struct sdbi_dcs *dcs = ctrl->chip->dcs;
	u32 id = 0;

	/* Noise on a floating line gets these 16 bits right once in 65,536 times. */
	if (!sdbi_dcs_is_running(ctrl) ||
	    sdbi_dcs_read(ctrl, MIPI_DCS_GET_ADDRESS_MODE) != sdbi_dcs_address_mode(ctrl) ||
	    !sdbi_dcs_is_running(ctrl))
		return false;

	/* Some chips do not give their ID in partial mode. */
	if (log && !ctrl->state.partial) {
		for (unsigned int i = 0; i < dcs->id_bytes; i++)
			id = id << 8 | sdbi_dcs_read(ctrl, SDBI_DCS_READ_ID1 + i);
		sdbi_ctrl_log_id(ctrl, id, sdbi_dcs_read(ctrl, MIPI_DCS_GET_POWER_MODE),
				 sdbi_dcs_knows_id(dcs, id));
	}

	return true;
}

void sdbi_dcs_window(struct sdbi_controller *ctrl, const struct drm_rect *area)
{
	u16 columns[] = { area->x1, area->x2 - 1 };
	u16 rows[] = { area->y1, area->y2 - 1 };

	sdbi_dcs_addresses(ctrl, MIPI_DCS_SET_COLUMN_ADDRESS, columns, ARRAY_SIZE(columns));
	sdbi_dcs_addresses(ctrl, MIPI_DCS_SET_PAGE_ADDRESS, rows, ARRAY_SIZE(rows));
	sdbi_ctrl_command(ctrl, MIPI_DCS_WRITE_MEMORY_START);
}

void sdbi_dcs_scroll(struct sdbi_controller *ctrl, unsigned int line)
{
	u16 address = line;

	sdbi_dcs_addresses(ctrl, MIPI_DCS_SET_SCROLL_START, &address, 1);
	ctrl->state.scroll = line;
}

u32 sdbi_dcs_read_scanline(struct sdbi_controller *ctrl)
{
	u8 answer[sizeof(u32)];

	sdbi_ctrl_read(ctrl, MIPI_DCS_GET_SCANLINE, answer, sizeof(answer));

	return get_unaligned_be32(answer);
}
