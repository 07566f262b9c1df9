// SPDX-License-Identifier: GPL-2.0-or-later
/* Sitronix ST7781R, from datasheet v1.0. It has 16-bit registers behind an index, not DCS. */

#include <linux/bitfield.h>

#include "panel/panel.h"

enum {
	DEVICE_ID = 0x00, OUTPUT = 0x01, ENTRY = 0x03, RESIZE = 0x04, DISPLAY = 0x07,
	PORCHES = 0x08, FMARK = 0x0a, RGB_INTERFACE = 0x0c, FMARK_LINE = 0x0d, POWER = 0x10,
	ADDRESS_X = 0x20, ADDRESS_Y = 0x21, MEMORY = 0x22, FIRST_X = 0x50, LAST_X = 0x51,
	FIRST_Y = 0x52, LAST_Y = 0x53, GATES = 0x60, BASE_IMAGE = 0x61, SCROLL = 0x6a,
	PARTIAL_1 = 0x80, PARTIAL_2 = 0x83, PANEL = 0x90, NVM_ID = 0xd2, NVM_STATUS = 0xd9,
	NVM_WRITE = 0xdf, NVM_ENABLE = 0xfa, NVM_VCOM = 0xfe,
	/* Not in the datasheet */
	WAVEFORM = 0x02, POWER_2 = 0x11, POWER_3 = 0x12, POWER_4 = 0x13, VCOM_HIGH = 0x29,
};

#define OUTPUT_SM	BIT(10)
#define OUTPUT_SS	BIT(8)
#define ENTRY_TRI	BIT(15)
#define ENTRY_DFM	BIT(14)
#define ENTRY_BGR	BIT(12)
#define ENTRY_HWM	BIT(9)
#define ENTRY_ORG	BIT(7)
#define ENTRY_Y_UP	BIT(5)
#define ENTRY_X_UP	BIT(4)
#define ENTRY_AM	BIT(3)
#define DISPLAY_PTDE	GENMASK(13, 12)
#define DISPLAY_BASEE	BIT(8)
#define DISPLAY_GATES	GENMASK(5, 4)
#define DISPLAY_CL	BIT(3)
#define DISPLAY_D	GENMASK(1, 0)
#define PORCH_FRONT	GENMASK(14, 8)
#define PORCH_BACK	GENMASK(6, 0)
#define FMARK_ENABLE	BIT(3)
#define FMARK_INTERVAL	GENMASK(2, 0)
#define POWER_SAP	BIT(12)
#define POWER_BT	GENMASK(10, 8)
#define POWER_APE	BIT(7)
#define POWER_AP	GENMASK(6, 4)
#define POWER_DSTB	BIT(2)
#define POWER_ASLEEP	GENMASK(1, 0)
#define GATES_GS	BIT(15)
#define GATES_NL	GENMASK(13, 8)
#define GATES_SCN	GENMASK(5, 0)
#define BASE_VLE	BIT(1)
#define BASE_REV	BIT(0)
#define PANEL_DIVI	GENMASK(9, 8)
#define PANEL_RTNI	GENMASK(6, 0)
#define X_BITS		GENMASK(7, 0)
#define Y_BITS		GENMASK(8, 0)

/* The datasheet gives no frequency. With this one, the reset values give the 60 Hz of 7.3. */
#define OSCILLATOR_HZ	1290240

/* 9.1 */
static const struct {
	u8 index;
	u16 initial;
} registers[] = {
	{ DEVICE_ID, 0x7783 }, { OUTPUT }, { ENTRY, 0x0030 }, { RESIZE }, { DISPLAY, 0x0020 },
	{ PORCHES, 0x0808 }, { 0x09 }, { FMARK }, { RGB_INTERFACE }, { FMARK_LINE }, { 0x0f },
	{ POWER }, { ADDRESS_X }, { ADDRESS_Y }, { 0x30 }, { 0x31 }, { 0x32 }, { 0x35 }, { 0x36 },
	{ 0x37 }, { 0x38 }, { 0x39 }, { 0x3c }, { 0x3d }, { FIRST_X }, { LAST_X, 0x00ef },
	{ FIRST_Y }, { LAST_Y, 0x013f }, { GATES }, { BASE_IMAGE }, { SCROLL }, { PARTIAL_1 },
	{ 0x81 }, { 0x82 }, { PARTIAL_2 }, { 0x84 }, { 0x85 }, { PANEL, 0x0040 }, { 0x95, 0x021e },
	{ 0xb0, 0x0e0c }, { 0xb1, 0x0202 }, { 0xb2, 0x0303 }, { 0xb3, 0x0554 }, { 0xb5, 0x0180 },
	{ 0xb6, 0x0044 }, { NVM_ID }, { NVM_STATUS }, { NVM_WRITE }, { NVM_ENABLE, 0x0004 },
	{ NVM_VCOM, 0x0090 }, { 0xff },
	/* Code that runs on real glass writes this one too. */
	{ WAVEFORM },
};

/* The power registers that only the plain ST7781 has */
static const u8 plain_registers[] = { POWER_2, POWER_3, POWER_4, VCOM_HIGH };

struct st7781r {
	u16 reg[256];
	DECLARE_BITMAP(exists, 256);
	u8 index;
	enum { NO_BYTE, INDEX_BYTE, VALUE_BYTE } half;	/* of a 16-bit word has come */
	u8 high_byte;
	bool writing;		/* the address counter is in the panel's window */
	int x;			/* otherwise it is here */
	int y;
};

static void st7781r_reset(struct sim_panel *panel, enum sim_reset kind)
{
	struct st7781r *chip = panel->registers;
	unsigned int i;

	memset(chip, 0, sizeof(*chip));
	for (i = 0; i < ARRAY_SIZE(registers); i++) {
		chip->reg[registers[i].index] = registers[i].initial;
		__set_bit(registers[i].index, chip->exists);
	}
	for (i = 0; panel->set.plain_st7781 && i < ARRAY_SIZE(plain_registers); i++)
		__set_bit(plain_registers[i], chip->exists);
	if (panel->set.id != SIM_NONE)
		chip->reg[DEVICE_ID] = panel->set.id;
}

/* Converts between an address and the value of a counter that counts upwards, either way. */
static int upwards(int address, unsigned int size, bool up)
{
	return up ? address : size - 1 - address;
}

static struct sim_axis make_axis(int first, int last, int at, unsigned int size, bool up)
{
	return (struct sim_axis) {
		.first = upwards(up ? first : last, size, up),
		.last = upwards(up ? last : first, size, up),
		.at = upwards(at, size, up),
	};
}

/* 9.2.4, 9.2.14, 9.2.18 */
static void begin_write(struct sim_panel *panel)
{
	struct st7781r *chip = panel->registers;
	const u16 *reg = chip->reg;
	struct sim_axis x = make_axis(reg[FIRST_X] & X_BITS, reg[LAST_X] & X_BITS, chip->x,
				      panel->chip->columns, reg[ENTRY] & ENTRY_X_UP);
	struct sim_axis y = make_axis(reg[FIRST_Y] & Y_BITS, reg[LAST_Y] & Y_BITS, chip->y,
				      panel->chip->rows, reg[ENTRY] & ENTRY_Y_UP);
	struct sim_window window = {
		.fast = reg[ENTRY] & ENTRY_AM ? y : x,
		.slow = reg[ENTRY] & ENTRY_AM ? x : y,
		.exchange = reg[ENTRY] & ENTRY_AM,
		.reflect_x = !(reg[ENTRY] & ENTRY_X_UP) != !!(reg[OUTPUT] & OUTPUT_SS),
		.reflect_y = !(reg[ENTRY] & ENTRY_Y_UP),
	};

	if (panel->set.min_window == 2 && (x.first == x.last || y.first == y.last))
		sim_breach(panel, SIM_BREACH_WINDOW, "a window one pixel wide or high");
	if (!panel->setup.format)
		sim_breach(panel, SIM_BREACH_VALUE, "no layout is known for this TRI and DFM");

	chip->writing = true;
	sim_pixels_begin(panel, &window);
}

static void end_write(struct sim_panel *panel)
{
	const struct sim_window *window = &panel->pixels.window;
	struct st7781r *chip = panel->registers;

	chip->writing = false;
	chip->x = upwards(window->exchange ? window->slow.at : window->fast.at,
			  panel->chip->columns, chip->reg[ENTRY] & ENTRY_X_UP);
	chip->y = upwards(window->exchange ? window->fast.at : window->slow.at, panel->chip->rows,
			  chip->reg[ENTRY] & ENTRY_Y_UP);
}

static void load_counter(struct st7781r *chip)
{
	chip->x = chip->reg[ADDRESS_X] & X_BITS;
	chip->y = chip->reg[ADDRESS_Y] & Y_BITS;
}

static void st7781r_command(struct sim_panel *panel, u8 byte)
{
	struct st7781r *chip = panel->registers;

	if (chip->writing)
		end_write(panel);
	if (panel->now < panel->busy_until)
		sim_breach(panel, SIM_BREACH_DELAY, "access too soon after %s", panel->busy_with);

	/* 9.2.1: the index's high byte is ignored. */
	chip->half = chip->half == INDEX_BYTE ? NO_BYTE : INDEX_BYTE;
	if (chip->half)
		return;

	panel->count.commands++;
	chip->index = byte;
	if (byte == MEMORY && panel->set.index_rewinds)
		load_counter(chip);
}

static bool supplies_run(u16 power)
{
	return (power & POWER_APE) && (power & POWER_AP);
}

static const char *forbidden(const struct st7781r *chip, u16 value)
{
	unsigned int gates = FIELD_GET(GATES_NL, chip->index == GATES ? value : chip->reg[GATES]);

	switch (chip->index) {
	case OUTPUT:
		return value & OUTPUT_SM ? "SM is not simulated" : NULL;
	case ENTRY:
		return value & (ENTRY_HWM | ENTRY_ORG) ? "HWM and ORG are not simulated" : NULL;
	case RESIZE:
	case RGB_INTERFACE:
		return value ? "not simulated" : NULL;
	case PORCHES:
		return FIELD_GET(PORCH_FRONT, value) < 2 || FIELD_GET(PORCH_BACK, value) < 2 ?
		       "a porch of under 2 lines" : NULL;
	case FMARK:
		return BIT(value & FMARK_INTERVAL) & 0xd4 ? "no such interval" : NULL;
	case FMARK_LINE:
		return value > 0x177 ? "no such line" : NULL;
	case PANEL:
		return value & PANEL_RTNI ? NULL : "a line of no clocks";
	case POWER:
		if ((value & POWER_SAP) && !supplies_run(chip->reg[POWER]))
			return "SAP before the supplies have started";
		return (value & POWER_DSTB) || (value & POWER_AP) == POWER_AP ? "forbidden" : NULL;
	case 0x09:
		return value & BIT(4) ? "no such PTG" : NULL;
	case 0xb0:
		return (value & 3) == 3 ? "VGHBT is reserved" : NULL;
	case 0xb2:
		return (value & 7) == 7 || (value >> 8 & 7) == 7 ? "a reserved voltage" : NULL;
	case PARTIAL_1 + 1:
	case PARTIAL_2 + 1:
		return value > 319 ? "a row beyond the memory" : NULL;
	case PARTIAL_1 + 2:
	case PARTIAL_2 + 2:
		return value < chip->reg[chip->index - 1] ? "the end is before the start" : NULL;
	case SCROLL:
		return value > 320 ? "a scroll beyond the memory" : NULL;
	case DISPLAY:
		if (!(value & DISPLAY_D))
			return NULL;
		fallthrough;
	case GATES:
		if (chip->index == GATES && (value & GATES_SCN) > 0x27)
			return "SCN is beyond the gates";
		return gates < 0x1d || gates > 0x27 ? "NL is not 240 to 320 lines" : NULL;
	default:
		return NULL;
	}
}

static void write_register(struct sim_panel *panel, u16 value)
{
	struct st7781r *chip = panel->registers;
	const char *reason = forbidden(chip, value);
	u8 index = chip->index;

	if (!test_bit(index, chip->exists)) {
		sim_breach(panel, SIM_BREACH_COMMAND, "R%02Xh is not a register", index);
		return;
	}
	/* 9.2.32 to 9.2.36 */
	if (index == NVM_WRITE || index == NVM_ID || index == NVM_STATUS || index == NVM_VCOM ||
	    (index == NVM_ENABLE && value != 0x0004)) {
		sim_breach(panel, SIM_BREACH_NVM, "R%02Xh programs non-volatile memory", index);
		return;
	}
	if (reason)
		sim_breach(panel, SIM_BREACH_VALUE, "R%02Xh = %04Xh: %s", index, value, reason);
	if (index == POWER && supplies_run(value) && panel->needs_reset &&
	    panel->set.reset_pin != SIM_NONE)
		sim_breach(panel, SIM_BREACH_POWER,
			   "supplies started with no reset since power-on");
	if (index == DEVICE_ID)
		return;

	chip->reg[index] = value;
	panel->count.scrolls += index == SCROLL;
	if (index == ADDRESS_X || index == ADDRESS_Y)
		load_counter(chip);
	else if (index < FIRST_X || index > LAST_Y)
		sim_panel_update(panel);
}

static void st7781r_parameter(struct sim_panel *panel, u8 byte)
{
	struct st7781r *chip = panel->registers;

	/* 9.2.13 */
	if (!panel->setup.awake && chip->index != POWER) {
		sim_breach(panel, SIM_BREACH_COMMAND, "R%02Xh written in sleep", chip->index);
	} else if (chip->index == MEMORY) {
		chip->half = NO_BYTE;
		begin_write(panel);
		sim_pixels_write(panel, &byte, 1, (struct sim_pace){ .time = panel->now });
	} else if (chip->half == VALUE_BYTE) {
		chip->half = NO_BYTE;
		write_register(panel, chip->high_byte << 8 | byte);
	} else {
		chip->half = VALUE_BYTE;
		chip->high_byte = byte;
	}
}

/* 8.4. The status word that a read with RS low returns is not described. */
static void st7781r_read(struct sim_panel *panel, bool data)
{
	struct st7781r *chip = panel->registers;

	if (data && chip->index == MEMORY)
		sim_breach(panel, SIM_BREACH_COMMAND, "reading R22h is not simulated");

	panel->count.reads++;
	panel->reply = (struct sim_reply) {
		.active = true,
		.dummies = sim_panel_is_serial(panel) ? 8 * panel->set.read_dummy_bytes : 0,
		.bits = data ? 16 : 0,
		.value = chip->reg[chip->index],
	};
}

/* The datasheet does not say that half a word survives a rise of CS, so drop it. */
static void st7781r_deselect(struct sim_panel *panel)
{
	struct st7781r *chip = panel->registers;

	chip->half = NO_BYTE;
	sim_pixels_drop_unfinished(panel);
}

/* 9.2.7, 9.2.9, 9.2.11, 9.2.24 */
static void set_timing(struct sim_panel *panel, const u16 *reg, struct sim_timing *timing)
{
	unsigned int clocks = FIELD_GET(PANEL_RTNI, reg[PANEL]) ?: 1;

	timing->line_q = sim_line_q(clocks << FIELD_GET(PANEL_DIVI, reg[PANEL]), OSCILLATOR_HZ);
	timing->front_porch = FIELD_GET(PORCH_FRONT, reg[PORCHES]);
	timing->back_porch = FIELD_GET(PORCH_BACK, reg[PORCHES]) + panel->set.sync_lines;
	timing->rows = umin(8 * (FIELD_GET(GATES_NL, reg[GATES]) + 1), panel->chip->rows);
	timing->te_line = timing->front_porch + (reg[FMARK_LINE] & Y_BITS);
	timing->te_lines = 1;
	timing->te_frames = FIELD_GET(FMARK_INTERVAL, reg[FMARK]) + 1;
}

/* 9.2.20 to 9.2.23: a position, a first row and a last row. */
static struct sim_band partial_image(const u16 *reg)
{
	int first = reg[1] & Y_BITS, last = reg[2] & Y_BITS;

	return (struct sim_band){ reg[0] & Y_BITS, first, max(last - first + 1, 0) };
}

/* 9.2.6, 9.2.19 */
static void set_view(struct sim_panel *panel, const u16 *reg, struct sim_view *view)
{
	unsigned int images = FIELD_GET(DISPLAY_PTDE, reg[DISPLAY]), bands = 0;

	view->first_gate = 8 * FIELD_GET(GATES_SCN, reg[GATES]);
	view->reflected = reg[GATES] & GATES_GS;
	view->inverted = reg[BASE_IMAGE] & BASE_REV;
	view->idle = reg[DISPLAY] & DISPLAY_CL;
	view->partial = images && !(reg[DISPLAY] & DISPLAY_BASEE);

	if (images & 1)
		view->bands[bands++] = partial_image(&reg[PARTIAL_1]);
	if (images & 2)
		view->bands[bands++] = partial_image(&reg[PARTIAL_2]);
	if (reg[BASE_IMAGE] & BASE_VLE) {
		view->scroll.rows = panel->chip->rows;
		view->scroll.start = (reg[SCROLL] & Y_BITS) % panel->chip->rows;
	}
}

static void st7781r_setup(struct sim_panel *panel, struct sim_setup *setup)
{
	const u16 *reg = ((struct st7781r *)panel->registers)->reg;
	const u16 on = DISPLAY_GATES | DISPLAY_D;

	setup->awake = !(reg[POWER] & POWER_ASLEEP);
	setup->scanning = setup->awake && (reg[DISPLAY] & DISPLAY_D);
	setup->display_on = (reg[DISPLAY] & on) == on &&
			    (reg[DISPLAY] & (DISPLAY_BASEE | DISPLAY_PTDE));
	setup->te_on = reg[FMARK] & FMARK_ENABLE;
	setup->swap_on_write = reg[ENTRY] & ENTRY_BGR;

	if (!(reg[ENTRY] & ENTRY_TRI))
		setup->format = SIM_RGB565;
	else if ((reg[ENTRY] & ENTRY_DFM) && !sim_panel_is_16bit(panel))
		setup->format = SIM_RGB666;

	set_timing(panel, reg, &setup->timing);
	set_view(panel, reg, &setup->view);
	setup->view.gates = setup->timing.rows;
	setup->view.shown = setup->display_on && supplies_run(reg[POWER]) &&
			    (reg[POWER] & POWER_SAP);

	/* A guess from working code: it has no picture without a step-up factor and voltages. */
	if (panel->set.plain_st7781 && !((reg[POWER] & POWER_BT) && reg[POWER_3] && reg[POWER_4]))
		setup->view.shown = false;
}

static void st7781r_show(struct sim_panel *panel, struct seq_file *m)
{
	struct st7781r *chip = panel->registers;
	unsigned int i;

	for_each_set_bit(i, chip->exists, ARRAY_SIZE(chip->reg))
		seq_printf(m, "reg_%02x: %02x %02x\n", i, chip->reg[i] >> 8, chip->reg[i] & 0xff);
}

const struct sim_chip sim_st7781r = {
	.name = "ST7781R",
	.columns = 240,
	.rows = 320,
	.buses = BIT(SIM_BUS_START_BYTE) | BIT(SIM_BUS_8080_8) | BIT(SIM_BUS_8080_16),
	.wide_registers = true,
	/* 7.4, which prints the serial cycles in microseconds by mistake */
	.serial_write_ns = 100,
	.serial_read_ns = 200,
	.parallel_write_ns = 100,
	.parallel_read_ns = 300,
	/* 10 */
	.power_on_us = 1000,
	.reset_pulse_us = 1000,
	.reset_asleep_us = 1000,
	.reset_awake_us = 1000,
	.registers_size = sizeof(struct st7781r),
	.reset = st7781r_reset,
	.command = st7781r_command,
	.parameter = st7781r_parameter,
	.read = st7781r_read,
	.deselect = st7781r_deselect,
	.setup = st7781r_setup,
	.show = st7781r_show,
};
