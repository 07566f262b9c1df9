/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The interface between a panel and the model of its controller. The model
 * keeps the registers, and describes their effect in a struct sim_setup. It
 * knows nothing of the bus, the scan or the glass.
 */
#ifndef DBI_SIM_CHIP_H
#define DBI_SIM_CHIP_H

#include "sim.h"

struct sim_panel;

enum sim_reset {
	SIM_RESET_POWER,
	SIM_RESET_PIN,
	SIM_RESET_SOFT,
};

enum sim_format {
	SIM_FORMAT_NONE,	/* pixels are lost */
	SIM_RGB444,		/* two pixels in three bytes */
	SIM_XRGB4444,
	SIM_RGB565,
	SIM_RGB565_LE,
	SIM_RGB666,
};

/* Where the sixth bit of RGB565's red and blue comes from. */
enum sim_widening {
	SIM_WIDEN_MSB,
	SIM_WIDEN_ZERO,
	SIM_WIDEN_ONE,
	SIM_WIDEN_GREEN,
};

struct sim_axis {
	int first;
	int last;
	int at;
};

/* Both address counters count upwards. The fast one is the column, or the row if @exchange. */
struct sim_window {
	struct sim_axis fast;
	struct sim_axis slow;
	bool exchange;
	bool reflect_x;
	bool reflect_y;
};

/* This and struct sim_view are compared with memcmp(), so neither has padding. */
struct sim_timing {
	u64 line_q;
	u32 front_porch;
	u32 back_porch;
	u32 rows;
	u32 te_line;		/* TE rises here, counted from the front porch */
	u32 te_lines;
	u16 te_frames;		/* one pulse in so many frames */
	u16 te_each_line;
};

/* A band of partial mode: @rows rows of memory from @row on, shown from scan line @line on. */
struct sim_band {
	u32 line;
	u32 row;
	u32 rows;
};

/* The scroll area: a ring of @rows rows, shown from scan line @top on with row @start first. */
struct sim_scroll {
	u32 top;
	u32 rows;
	u32 start;
};

struct sim_view {
	u32 first_gate;
	u32 gates;
	struct sim_scroll scroll;
	struct sim_band bands[2];
	bool partial;		/* only the bands are driven */
	bool shown;
	bool inverted;
	bool bgr;
	bool idle;
	bool reflected;		/* the picture is upside down */
	u16 upward;		/* the scan, bands and ring count from the last row */
};

struct sim_setup {
	bool awake;
	bool scanning;
	bool display_on;
	bool te_on;
	bool led_on;
	bool swap_on_write;
	enum sim_format format;
	enum sim_widening widening;
	const u8 *colour_table;
	struct sim_timing timing;
	struct sim_view view;
};

/* The reply to a read: @dummies clocks or strobes, then the low @bits of @value, MSB first. */
struct sim_reply {
	bool active;
	bool checked;
	unsigned int dummies;
	unsigned int bits;
	u32 value;
};

/**
 * struct sim_chip - one controller
 * @name: as on its datasheet
 * @columns: of memory
 * @rows: of memory
 * @buses: a bit for each enum sim_bus that it has
 * @wide_registers: commands and parameters are 16 bits, high byte first
 * @serial_write_ns: shortest cycle
 * @serial_read_ns: shortest cycle
 * @parallel_write_ns: shortest cycle
 * @parallel_read_ns: shortest cycle
 * @power_on_us: wait after the supplies rise
 * @reset_pulse_us: shortest pulse
 * @reset_asleep_us: wait after a reset from sleep
 * @reset_awake_us: wait after a reset while awake
 * @registers_size: bytes for &sim_panel.registers
 * @dcs: for the code that the DCS chips share
 * @reset: loads defaults
 * @command: takes a byte with D/C low
 * @parameter: takes a byte with D/C high, outside a memory write
 * @read: prepares &sim_panel.reply, on a chip whose reads need no command
 * @deselect: SPI's chip select has risen; optional
 * @setup: fills in a zeroed setup
 * @show: adds to the state file
 */
struct sim_chip {
	const char *name;
	unsigned int columns;
	unsigned int rows;
	unsigned int buses;
	bool wide_registers;
	unsigned int serial_write_ns;
	unsigned int serial_read_ns;
	unsigned int parallel_write_ns;
	unsigned int parallel_read_ns;
	unsigned int power_on_us;
	unsigned int reset_pulse_us;
	unsigned int reset_asleep_us;
	unsigned int reset_awake_us;
	size_t registers_size;
	const struct sim_dcs_chip *dcs;

	void (*reset)(struct sim_panel *panel, enum sim_reset kind);
	void (*command)(struct sim_panel *panel, u8 byte);
	void (*parameter)(struct sim_panel *panel, u8 byte);
	void (*read)(struct sim_panel *panel, bool data);
	void (*deselect)(struct sim_panel *panel);
	void (*setup)(struct sim_panel *panel, struct sim_setup *setup);
	void (*show)(struct sim_panel *panel, struct seq_file *m);
};

/* The time of a line of @clocks oscillator cycles. */
static inline u64 sim_line_q(unsigned int clocks, u32 oscillator_hz)
{
	return div_u64((u64)clocks * NSEC_PER_SEC << SIM_Q, oscillator_hz);
}

extern const struct sim_chip sim_st7687s;
extern const struct sim_chip sim_st7713;
extern const struct sim_chip sim_st7735s, sim_st7735s_128x160, sim_st7735s_132x132;
extern const struct sim_chip sim_st7781r;
extern const struct sim_chip sim_st7787;
extern const struct sim_chip sim_st7789vw;
extern const struct sim_chip sim_st7796s;

#endif
