// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Sitronix ST7781R: 240x320 TFT with 16-bit registers in place of DCS.
 * Section numbers refer to datasheet v1.0.
 *
 * Its hardware scroll is not used: the datasheet says neither in which direction
 * it moves the picture, nor when.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/unaligned.h>

#include "chips/controller.h"
#include "chips/descriptors.h"

#define ST7781R_ID		0x00
#define ST7781R_OUTPUT		0x01
#define ST7781R_ENTRY		0x03
#define ST7781R_RESIZE		0x04
#define ST7781R_DISPLAY		0x07
#define ST7781R_PORCHES		0x08
#define ST7781R_UNLIT_AREA	0x09
#define ST7781R_FMARK		0x0a
#define ST7781R_RGB_INPUT	0x0c
#define ST7781R_FMARK_LINE	0x0d
#define ST7781R_RGB_POLARITY	0x0f
#define ST7781R_POWER		0x10
#define ST7781R_X		0x20
#define ST7781R_Y		0x21
#define ST7781R_MEMORY		0x22
#define ST7781R_GAMMA		0x30
#define ST7781R_FIRST_X		0x50
#define ST7781R_LAST_X		0x51
#define ST7781R_FIRST_Y		0x52
#define ST7781R_LAST_Y		0x53
#define ST7781R_GATES		0x60
#define ST7781R_IMAGE		0x61
#define ST7781R_SCROLL		0x6a
#define ST7781R_PART_POSITION	0x80
#define ST7781R_PART_FIRST	0x81
#define ST7781R_PART_LAST	0x82
#define ST7781R_PART2_LAST	0x85
#define ST7781R_TIMING		0x90
#define ST7781R_RGB_TIMING	0x95
#define ST7781R_GATE_VOLTS	0xb0
#define ST7781R_SOURCE_VOLTS	0xb2
#define ST7781R_NVM_ID		0xd2
#define ST7781R_NVM_CONTROL	0xd9
#define ST7781R_NVM_COMMAND	0xdf
#define ST7781R_NVM_PROGRAM	0xfa
#define ST7781R_NVM_TRIM	0xfe
#define ST7781R_UNLOCK		0xff

#define ST7781R_ENTRY_TRI	BIT(15)
#define ST7781R_ENTRY_DFM	BIT(14)
#define ST7781R_ENTRY_BGR	BIT(12)
#define ST7781R_ENTRY_ASCEND	GENMASK(5, 4)

#define ST7781R_DISPLAY_PTDE0	BIT(12)
#define ST7781R_DISPLAY_BASEE	BIT(8)
#define ST7781R_DISPLAY_GON	BIT(5)
#define ST7781R_DISPLAY_DTE	BIT(4)
#define ST7781R_DISPLAY_CL	BIT(3)
#define ST7781R_DISPLAY_ON	GENMASK(1, 0)

#define ST7781R_FMARK_OE	BIT(3)
#define ST7781R_GATES_NL	GENMASK(13, 8)
#define ST7781R_IMAGE_REV	BIT(0)

#define ST7781R_POWER_SAP	BIT(12)
/* The step-up factor, which only the plain ST7781 has */
#define ST7781R_POWER_BT	GENMASK(10, 8)
#define ST7781R_POWER_APE	BIT(7)
#define ST7781R_POWER_AP	GENMASK(6, 4)
#define ST7781R_POWER_STB	BIT(0)
#define ST7781R_AP_NOMINAL	3
#define ST7781R_AP_RESERVED	7

#define ST7781R_UNLIT_PTG0	BIT(4)
#define ST7781R_VGLSEL		GENMASK(5, 4)
#define ST7781R_VGHBT		GENMASK(1, 0)
#define ST7781R_AVCLS		GENMASK(10, 8)
#define ST7781R_AVDDS		GENMASK(2, 0)

/* A bit for each gamma register, counted from the first */
#define ST7781R_GAMMA_REGISTERS	0x33e7
#define ST7781R_TIMING_RESET	0x0040
#define ST7781R_NVM_IDLE	0x0004
#define ST7781R_CHIP_ID		0x7783

#define ST7781R_LINES		320
#define ST7781R_PORCH		8

/* The flow charts with the delays are not legible; these are a module maker's. */
#define ST7781R_OSCILLATOR_US	2000
#define ST7781R_SUPPLY_MS	100
#define ST7781R_DISPLAY_MS	50

static void st7781r_write(struct sdbi_controller *ctrl, u8 index, u16 value)
{
	sdbi_ctrl_command(ctrl, index, value >> 8, value & 0xff);
}

static bool st7781r_is_forbidden(u8 index, u16 value)
{
	switch (index) {
	case ST7781R_UNLIT_AREA:
		return value & ST7781R_UNLIT_PTG0;
	case ST7781R_GATE_VOLTS:
		/* The highest VGH with either of the lowest VGL spans over the 30 V allowed. */
		return FIELD_GET(ST7781R_VGHBT, value) == 3 ||
		       (FIELD_GET(ST7781R_VGHBT, value) == 2 &&
			FIELD_GET(ST7781R_VGLSEL, value) >= 2);
	case ST7781R_SOURCE_VOLTS:
		return FIELD_GET(ST7781R_AVCLS, value) == 7 || FIELD_GET(ST7781R_AVDDS, value) == 7;
	default:
		return false;
	}
}

/* Returns whether a value of the power register starts the supplies in a permitted way. */
static bool st7781r_starts_supplies(u16 value)
{
	unsigned int current_code = FIELD_GET(ST7781R_POWER_AP, value);

	return value & ST7781R_POWER_APE && current_code && current_code != ST7781R_AP_RESERVED;
}

static enum sdbi_init_action st7781r_filter_init(const struct sdbi_init_command *cmd,
						 struct sdbi_glass *glass,
						 struct sdbi_controls *controls)
{
	bool is_word = cmd->count == sizeof(u16);
	u16 value = is_word ? get_unaligned_be16(cmd->params) : 0;

	switch (cmd->opcode) {
	case ST7781R_NVM_ID:
	case ST7781R_NVM_CONTROL:
	case ST7781R_NVM_COMMAND:
	case ST7781R_NVM_TRIM:
		return SDBI_REFUSE_NVM;
	case ST7781R_NVM_PROGRAM:
		return value == ST7781R_NVM_IDLE ? SDBI_SKIP : SDBI_REFUSE_NVM;
	case ST7781R_MEMORY:
		return SDBI_SKIP;
	case ST7781R_ENTRY:
		glass->bgr = value & ST7781R_ENTRY_BGR;
		break;
	case ST7781R_IMAGE:
		glass->inverted = value & ST7781R_IMAGE_REV;
		break;
	case ST7781R_POWER:
		if (!st7781r_starts_supplies(value))
			break;
		glass->power_bits = value & (ST7781R_POWER_BT | ST7781R_POWER_AP);
		return SDBI_SEND_ONCE;
	case ST7781R_ID ... ST7781R_OUTPUT:
	case ST7781R_RESIZE ... ST7781R_PORCHES:
	case ST7781R_FMARK ... ST7781R_RGB_POLARITY:
	case ST7781R_X ... ST7781R_Y:
	case ST7781R_FIRST_X ... ST7781R_GATES:
	case ST7781R_SCROLL:
	case ST7781R_PART_POSITION ... ST7781R_PART2_LAST:
	case ST7781R_TIMING ... ST7781R_RGB_TIMING:
	case ST7781R_UNLOCK:
		break;
	default:
		if (!is_word || st7781r_is_forbidden(cmd->opcode, value))
			return SDBI_REFUSE_VALUE;
		return SDBI_SEND;
	}

	return is_word ? SDBI_SKIP : SDBI_REFUSE_VALUE;
}

static void st7781r_send_init(struct sdbi_controller *ctrl, const struct sdbi_init_command *cmd)
{
	u16 value = get_unaligned_be16(cmd->params);
	bool locked = cmd->opcode >= ST7781R_GATE_VOLTS;

	/* 9.2.13: the source amplifiers start later, and the chip must stay awake. */
	if (cmd->opcode == ST7781R_POWER)
		value &= ST7781R_POWER_BT | ST7781R_POWER_APE | ST7781R_POWER_AP;

	/* Unlocking the voltage registers also unlocks the NVM, so it lasts for one write. */
	if (locked)
		st7781r_write(ctrl, ST7781R_UNLOCK, 1);
	st7781r_write(ctrl, cmd->opcode, value);
	if (locked)
		st7781r_write(ctrl, ST7781R_UNLOCK, 0);
}

/* There is no soft reset, so without a reset line the chip may be in any state. */
static void st7781r_wake(struct sdbi_controller *ctrl)
{
	const unsigned long gamma_registers = ST7781R_GAMMA_REGISTERS;
	unsigned int i;

	/* 10.3: realign the two bytes of a word on an 8-bit bus. Related chips use zeros. */
	sdbi_ctrl_command(ctrl, ST7781R_ID);
	sdbi_ctrl_command(ctrl, ST7781R_ID);

	/* 9.2.13: in standby it takes no other register, and its oscillator is off. */
	st7781r_write(ctrl, ST7781R_POWER, 0);
	fsleep(ST7781R_OSCILLATOR_US);
	st7781r_write(ctrl, ST7781R_DISPLAY, ST7781R_DISPLAY_GON);

	/* The reset values of what only an init file sets, except the voltages */
	st7781r_write(ctrl, ST7781R_UNLIT_AREA, 0);
	for_each_set_bit(i, &gamma_registers, BITS_PER_TYPE(u16))
		st7781r_write(ctrl, ST7781R_GAMMA + i, 0);
}

/* Returns the value of the power register with the supplies on, but not the source amplifiers. */
static u16 st7781r_supplies_value(const struct sdbi_glass *glass)
{
	if (glass->power_bits)
		return ST7781R_POWER_APE | glass->power_bits;

	return ST7781R_POWER_APE | FIELD_PREP(ST7781R_POWER_AP, ST7781R_AP_NOMINAL);
}

static void st7781r_setup(struct sdbi_controller *ctrl)
{
	u16 power = st7781r_supplies_value(&ctrl->glass);
	u16 entry = ST7781R_ENTRY_ASCEND;

	if (ctrl->glass.bgr)
		entry |= ST7781R_ENTRY_BGR;
	if (ctrl->format == SDBI_RGB666)
		entry |= ST7781R_ENTRY_TRI | ST7781R_ENTRY_DFM;

	st7781r_write(ctrl, ST7781R_UNLOCK, 0);
	st7781r_write(ctrl, ST7781R_OUTPUT, 0);
	st7781r_write(ctrl, ST7781R_ENTRY, entry);
	st7781r_write(ctrl, ST7781R_RESIZE, 0);
	st7781r_write(ctrl, ST7781R_RGB_INPUT, 0);
	st7781r_write(ctrl, ST7781R_TIMING, ST7781R_TIMING_RESET);
	st7781r_write(ctrl, ST7781R_PORCHES, ST7781R_PORCH << 8 | ST7781R_PORCH);
	/* 9.2.19 forbids the line count that a reset leaves. */
	st7781r_write(ctrl, ST7781R_GATES, FIELD_PREP(ST7781R_GATES_NL, ST7781R_LINES / 8 - 1));
	st7781r_write(ctrl, ST7781R_IMAGE, ctrl->glass.inverted ? ST7781R_IMAGE_REV : 0);
	st7781r_write(ctrl, ST7781R_FMARK_LINE, 0);
	st7781r_write(ctrl, ST7781R_FMARK, ctrl->glass.te ? ST7781R_FMARK_OE : 0);
	if (ctrl->state.on)
		return;

	/* 9.2.13: the source amplifiers start after the supplies. */
	st7781r_write(ctrl, ST7781R_POWER, power);
	msleep(ST7781R_SUPPLY_MS);
	st7781r_write(ctrl, ST7781R_POWER, power | ST7781R_POWER_SAP);
}

static u16 st7781r_display_value(const struct sdbi_controls *controls)
{
	return ST7781R_DISPLAY_GON | ST7781R_DISPLAY_DTE | ST7781R_DISPLAY_ON |
	       (controls->partial ? ST7781R_DISPLAY_PTDE0 : ST7781R_DISPLAY_BASEE) |
	       (controls->idle ? ST7781R_DISPLAY_CL : 0);
}

static void st7781r_display_on(struct sdbi_controller *ctrl)
{
	st7781r_write(ctrl, ST7781R_DISPLAY, st7781r_display_value(&ctrl->controls));
	msleep(ST7781R_DISPLAY_MS);
}

static void st7781r_set_partial_rows(struct sdbi_controller *ctrl)
{
	st7781r_write(ctrl, ST7781R_PART_LAST, ctrl->controls.last_line);
	st7781r_write(ctrl, ST7781R_PART_FIRST, ctrl->controls.first_line);
	st7781r_write(ctrl, ST7781R_PART_POSITION, ctrl->controls.first_line);
}

static void st7781r_set_modes(struct sdbi_controller *ctrl)
{
	if (ctrl->controls.partial) {
		/* Keep the first row at or before the last one, even between two writes. */
		st7781r_write(ctrl, ST7781R_PART_FIRST, 0);
		st7781r_set_partial_rows(ctrl);
	}

	if (ctrl->state.on)
		st7781r_display_on(ctrl);
}

static void st7781r_rewake(struct sdbi_controller *ctrl)
{
	u16 power = st7781r_supplies_value(&ctrl->glass);

	if (!ctrl->state.on) {
		st7781r_wake(ctrl);
		return;
	}

	/* The order of 9.2.13, but not the wait, during which a healthy panel would be blank */
	st7781r_write(ctrl, ST7781R_POWER, power);
	st7781r_write(ctrl, ST7781R_POWER, power | ST7781R_POWER_SAP);
}

static void st7781r_resend_modes(struct sdbi_controller *ctrl)
{
	const struct sdbi_controls *controls = &ctrl->controls;

	/* FMARK and reads show only that the display is on, not that the supplies are. */
	st7781r_write(ctrl, ST7781R_POWER,
		      st7781r_supplies_value(&ctrl->glass) | ST7781R_POWER_SAP);

	if (controls->partial)
		st7781r_set_partial_rows(ctrl);
	st7781r_write(ctrl, ST7781R_DISPLAY, st7781r_display_value(controls));
}

static void st7781r_sleep(struct sdbi_controller *ctrl)
{
	/* 9.2.6: without GON, every gate would be driven high. */
	st7781r_write(ctrl, ST7781R_DISPLAY, ST7781R_DISPLAY_GON);
	msleep(ST7781R_DISPLAY_MS);
	st7781r_write(ctrl, ST7781R_POWER, ST7781R_POWER_STB);
}

static u16 st7781r_read(struct sdbi_controller *ctrl, u8 index)
{
	u8 answer[SDBI_BUS_MAX_READ];

	sdbi_ctrl_read(ctrl, index, answer, ctrl->state.dummy_bytes + sizeof(u16));

	return get_unaligned_be16(answer + ctrl->state.dummy_bytes);
}

static bool st7781r_is_running(struct sdbi_controller *ctrl)
{
	return st7781r_read(ctrl, ST7781R_DISPLAY) == st7781r_display_value(&ctrl->controls);
}

/* Returns whether a register reads as @value with either count of dummy bytes, and keeps it. */
static bool st7781r_find(struct sdbi_controller *ctrl, u8 index, u16 value)
{
	ctrl->state.dummy_bytes = ctrl->bus->dummy.least;
	if (st7781r_read(ctrl, index) == value)
		return true;

	ctrl->state.dummy_bytes = ctrl->bus->dummy.most;

	return st7781r_read(ctrl, index) == value;
}

static bool st7781r_has_reset(struct sdbi_controller *ctrl)
{
	return st7781r_find(ctrl, ST7781R_ID, ST7781R_CHIP_ID) && !st7781r_is_running(ctrl);
}

static bool st7781r_identify(struct sdbi_controller *ctrl, bool log)
{
	if (!st7781r_find(ctrl, ST7781R_DISPLAY, st7781r_display_value(&ctrl->controls)))
		return false;

	if (log) {
		u16 id = st7781r_read(ctrl, ST7781R_ID);

		sdbi_ctrl_log_id(ctrl, id, st7781r_display_value(&ctrl->controls),
				 id == ST7781R_CHIP_ID);
	}

	return true;
}

/* The datasheet does not say that a write outlasts its chip select, so each burst seeks. */
static void st7781r_seek(struct sdbi_controller *ctrl, unsigned int x, unsigned int y)
{
	st7781r_write(ctrl, ST7781R_X, x);
	st7781r_write(ctrl, ST7781R_Y, y);
	sdbi_ctrl_command(ctrl, ST7781R_MEMORY);
}

static void st7781r_window(struct sdbi_controller *ctrl, const struct drm_rect *area)
{
	st7781r_write(ctrl, ST7781R_FIRST_X, area->x1);
	st7781r_write(ctrl, ST7781R_LAST_X, area->x2 - 1);
	st7781r_write(ctrl, ST7781R_FIRST_Y, area->y1);
	st7781r_write(ctrl, ST7781R_LAST_Y, area->y2 - 1);
	st7781r_seek(ctrl, area->x1, area->y1);
}

const struct sdbi_chip sdbi_st7781r = {
	.name = "ST7781R",
	.columns = 240,
	/* 9.2.11: FMARK is the first line of the back porch. 11.2 asks for 2 lines of room. */
	.raster = {
		.lines = ST7781R_LINES,
		.total_lines = ST7781R_LINES + 2 * ST7781R_PORCH,
		.soonest_line = ST7781R_PORCH - 1 - 2,
		.latest_line = ST7781R_PORCH - 1 + 2,
	},
	/* 60 Hz (7.3). No range is given for other rates. */
	.rates = { .base_ns = 16667000 },
	.interface = {
		.buses = SDBI_BUS_START_BYTE | SDBI_BUS_16_BITS,
		.word_commands = true,
		/* 8.4 gives five dummy bytes on SPI, but may mean memory reads alone. */
		.spi_dummy = { 1, 5 },
		.parallel_dummy = { 0, 2 },
		.spi_cycle_ns = 100,
		.write_cycle_ns = 100,
		.read_cycle_ns = 300,
	},
	/* How RGB666 lies on the 16-bit bus is not legible. */
	.formats = BIT(SDBI_RGB565) | BIT(SDBI_RGB666),
	.wide_formats = BIT(SDBI_RGB565),
	/* 9.2.18 wants a window's start below its end, though 13 does not. */
	.min_rows = 2,
	.reset_ms = 50,
	.ops = {
		.filter_init = st7781r_filter_init,
		.send_init = st7781r_send_init,
		.wake = st7781r_wake,
		.setup = st7781r_setup,
		.set_modes = st7781r_set_modes,
		.display_on = st7781r_display_on,
		.sleep = st7781r_sleep,
		.rewake = st7781r_rewake,
		.resend_modes = st7781r_resend_modes,
		.identify = st7781r_identify,
		.is_running = st7781r_is_running,
		.has_reset = st7781r_has_reset,
		.window = st7781r_window,
		.seek = st7781r_seek,
	},
};
