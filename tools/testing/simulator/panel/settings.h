/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A panel's settings. Documentation/simulator.md describes each. */
#ifndef DBI_SIM_PANEL_SETTINGS_H
#define DBI_SIM_PANEL_SETTINGS_H

#include "sim.h"

enum sim_bus {
	SIM_BUS_4LINE,
	SIM_BUS_3LINE,
	SIM_BUS_START_BYTE,
	SIM_BUS_8080_8,
	SIM_BUS_8080_16,
	SIM_BUS_6800_8,
	SIM_BUS_6800_16,
};

enum { SIM_READ_MISO, SIM_READ_SDA, SIM_READ_FLOATING, SIM_READ_LOW, SIM_READ_HIGH };
enum { SIM_HASH_RGB565, SIM_HASH_RGB444, SIM_HASH_RGB666 };
enum { SIM_TE_HEALTHY, SIM_TE_SILENT, SIM_TE_HIGH, SIM_TE_INVERTED, SIM_TE_BOUNCE, SIM_TE_STORM };
enum { SIM_ERROR_NONE, SIM_ERROR_COMMAND, SIM_ERROR_PARAMETER, SIM_ERROR_PIXEL };
enum { SIM_ORIGIN_BACK_PORCH, SIM_ORIGIN_FRONT_PORCH, SIM_ORIGIN_FIRST_ROW };
enum { SIM_PULSE_BLANKING, SIM_PULSE_BACK_PORCH, SIM_PULSE_FRONT_PORCH };
enum { SIM_LATCH_FIRST_ROW, SIM_LATCH_FRONT_PORCH, SIM_LATCH_AT_ONCE };

struct sim_panel_settings {
	int chip;
	int bus;
	int cs;
	int no_cs;
	int clock_starts_low;
	int spi_id;
	int read_line;
	int dc_pin;
	int reset_pin;
	int te_pin;
	int data_pin;
	int cs_pin;
	int wr_pin;
	int rd_pin;
	int enable_pin;
	int rw_pin;
	int power_pin;
	int io_power_pin;
	int backlight_pin;
	int on_chip_backlight;
	int width;
	int height;
	int x_offset;
	int y_offset;
	int inverted;
	int bgr;
	int mirrored;
	int rows_reversed;
	int extc;
	int id;
	int plain_st7781;
	int own_porch;
	int oscillator_ppm;
	int temperature;
	int hash_format;
	int te_irq;
	int te_fault;
	int power_cut;
	int brown_out;
	int bit_error;
	int bit_error_opcode;
	int bit_error_mask;
	int clean_hz;

	int gscan_dummy;
	int gscan_origin;
	int gscan_false_zero;
	int gscan_rests;
	int gamset_loads;
	int status_dummy;
	int te_pulse;
	int te_lines;
	int te_when_off;
	int sync_lines;
	int scroll_latch;
	int drops_lone_pixel;
	int drops_surplus_pixels;
	int bgr_on_write;
	int serial_endian;
	int external_sync;
	int read_dummy_bytes;
	int min_window;
	int index_rewinds;
};

extern const char *const sim_bus_names[];

#endif
