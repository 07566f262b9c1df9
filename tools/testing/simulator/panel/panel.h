/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A panel: a controller and its glass.
 *
 *	serial, parallel -> panel -> the chip's commands -> setup -> scan, te
 *				`--> pixels -> glass (memory and its hash) -> scan -> log
 *
 * Only the TE timer runs by itself. The scan is computed lazily, whenever
 * something happens. All functions need the board's lock unless they say
 * otherwise.
 */
#ifndef DBI_SIM_PANEL_H
#define DBI_SIM_PANEL_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "board/board.h"
#include "chips/chip.h"
#include "panel/log.h"
#include "panel/settings.h"

#define SIM_MAX_COLUMNS	320
#define SIM_MAX_ROWS	480

/* The most words that are handled without releasing the lock. */
#define SIM_BURST_WORDS	256
#define SIM_BURST_BYTES	(2 * SIM_BURST_WORDS + 1)

/* Words on the SPI bus. The first bit begins at @start. */
struct sim_burst {
	const void *tx;
	void *rx;
	unsigned int words;
	unsigned int word_bits;
	u32 mode;
	u32 hz;
	u64 start;
	u64 bit_q;
};

/* When the items of a run arrive: the first at @time, then one every @step_q. */
struct sim_pace {
	u64 time;
	u64 step_q;
};

static inline struct sim_pace sim_pace_skip(struct sim_pace pace, unsigned int items)
{
	pace.time += (items * pace.step_q) >> SIM_Q;

	return pace;
}

struct sim_serial {
	bool selected;
	bool listening;		/* a transfer to this chip is on the wire */
	bool clock_low;		/* the next transfer must first raise the clock */
	u32 shifter;
	unsigned int bits;	/* in the shifter */
	enum { SIM_START_AWAITED, SIM_START_FOREIGN, SIM_START_INDEX, SIM_START_DATA } start;
	u8 data[SIM_BURST_BYTES] __aligned(2);
	unsigned int len;
	struct sim_pace pace;	/* of the data */
};

struct sim_parallel {
	u64 last_write;
	u64 last_read;
	bool driving;
	u16 output;
};

struct sim_pixels {
	bool active;		/* data bytes are pixels */
	bool discard;		/* but they are dropped */
	bool written;		/* there has been a memory write since the last GSCAN */
	enum sim_format format;
	struct sim_window window;
	u8 carry[3];		/* an unfinished pixel, or pair of them */
	unsigned int carried;
	bool lone_stored;	/* the first of the pair is already in memory */
	enum sim_widening widening;
	u32 high_byte[256];	/* an RGB565 pixel is the OR of these two */
	u32 low_byte[256];
	u32 decoded[SIM_BURST_BYTES];
};

/* What the scan log records of a picture, or of a part of one. */
struct sim_sum {
	u64 hash;
	int noise;		/* pixels that were never written */
};

static inline void sim_sum_add(struct sim_sum *sum, struct sim_sum more)
{
	sum->hash += more.hash;
	sum->noise += more.noise;
}

struct sim_row {
	u32 pixels[SIM_MAX_COLUMNS];
	struct sim_sum sum;	/* of the columns behind the glass, before inversion */
	u64 weight;		/* of the sum in the picture's hash; 0 if not on the glass */
	unsigned int slot;	/* lines from the start of the scan until it is shown */
};

struct sim_glass {
	struct sim_view view;	/* the one in force */
	struct sim_sum sum;
	u32 mask;
	u64 white_row;		/* hash */
	u64 white_glass;
	u64 column_weight[SIM_MAX_COLUMNS];
	u64 gate_weight[SIM_MAX_ROWS];
	struct sim_row rows[SIM_MAX_ROWS];
};

/* A timing with the oscillator's error applied, and the time at which it starts. */
struct sim_beat {
	struct sim_timing timing;
	u64 origin;		/* a frame begins here */
	u64 period;
};

struct sim_scan {
	struct sim_beat beat;	/* in force from its origin on */
	struct sim_beat before;	/* in force until then */
	u64 first_row;		/* times in the present frame */
	u64 end;
	u64 line_q;
	u64 latch;		/* when the chip's view replaces the one in force */
	struct sim_sum sum;	/* what this scan shows if nothing more changes */
	bool shown;
	bool lit;
};

struct sim_te {
	struct hrtimer timer;
	struct work_struct nested_work;
	int irq;
	unsigned int trigger;
	bool nested;
	bool unmasked;
	u64 due;		/* when the timer fires */
	bool edge_due;		/* and whether that is an interrupt */
};

struct sim_panel_counters {
	u64 transfers;
	u64 bits;
	u64 commands;
	u64 windows;
	u64 pixels;
	u64 reads;
	u64 scrolls;
	u64 resets;
	u64 scans;
	u64 noise_scans;
	u64 te_irqs;
};

struct sim_panel {
	struct list_head node;
	struct sim_board *board;
	const struct sim_chip *chip;
	void *registers;	/* the chip's own */
	struct sim_panel_settings set;
	struct sim_panel_counters count;
	u64 watched_pins;

	u64 now;		/* during a transfer, a little ahead of the clock */
	u64 last_traffic;
	bool powered;
	bool lit;
	bool in_reset;
	bool reset_awake;	/* the reset in progress found the chip awake */
	bool needs_reset;
	bool just_reset;	/* no command has come since the last reset */
	u8 opcode;		/* of the last command, as it was sent */
	u64 reset_since;
	u64 busy_until;
	const char *busy_with;

	struct sim_setup setup;
	struct sim_reply reply;
	struct sim_serial serial;
	struct sim_parallel parallel;
	struct sim_pixels pixels;
	struct sim_scan scan;
	struct sim_te te;
	struct sim_glass glass;
	struct sim_log log;
};

static inline bool sim_panel_is_serial(const struct sim_panel *panel)
{
	return panel->set.bus <= SIM_BUS_START_BYTE;
}

static inline bool sim_panel_is_16bit(const struct sim_panel *panel)
{
	return panel->set.bus == SIM_BUS_8080_16 || panel->set.bus == SIM_BUS_6800_16;
}

static inline bool sim_panel_is_6800(const struct sim_panel *panel)
{
	return panel->set.bus == SIM_BUS_6800_8 || panel->set.bus == SIM_BUS_6800_16;
}

/* node.c and report.c, without the lock */
int sim_panel_add(struct sim_board *board, struct device_node *np);
int sim_report_add(struct sim_panel *panel, struct dentry *dir);

/* panel.c */
void sim_panel_start(struct sim_panel *panel);
void sim_panel_sync(struct sim_panel *panel);
void sim_panel_update(struct sim_panel *panel);
void sim_panel_settings_changed(struct sim_panel *panel);
void sim_panel_pins_changed(struct sim_panel *panel, u64 changed);
void sim_panel_drive_pins(struct sim_panel *panel, u64 *levels);
void sim_panel_reset(struct sim_panel *panel, enum sim_reset kind);
void sim_panel_busy(struct sim_panel *panel, unsigned int us, const char *with);
bool sim_panel_accepts_traffic(struct sim_panel *panel, u64 time);
void sim_panel_command(struct sim_panel *panel, u8 byte, u64 time);
void sim_panel_data(struct sim_panel *panel, const u8 *bytes, unsigned int len,
		    struct sim_pace pace);

/* serial.c and parallel.c */
void sim_serial_select(struct sim_panel *panel, bool selected);
void sim_serial_begin(struct sim_panel *panel, const struct sim_burst *whole);
void sim_serial_clock(struct sim_panel *panel, const struct sim_burst *burst);
void sim_parallel_pins_changed(struct sim_panel *panel, u64 changed);
void sim_parallel_drive_pins(struct sim_panel *panel, u64 *levels);

/* pixels.c */
const char *sim_format_name(enum sim_format format);
void sim_pixels_init(struct sim_panel *panel);
void sim_pixels_begin(struct sim_panel *panel, const struct sim_window *window);
void sim_pixels_resume(struct sim_panel *panel);
void sim_pixels_drop_unfinished(struct sim_panel *panel);
void sim_pixels_write(struct sim_panel *panel, const u8 *bytes, unsigned int len,
		      struct sim_pace pace);

/* glass.c */
void sim_glass_init(struct sim_panel *panel);
void sim_glass_scramble(struct sim_panel *panel);
void sim_glass_set_view(struct sim_panel *panel, const struct sim_view *view);
struct sim_sum sim_glass_sum_from(const struct sim_panel *panel, unsigned int slot);
struct sim_sum sim_glass_store_pixel(struct sim_panel *panel, struct sim_row *row, int x,
				     u32 pixel);
struct sim_sum sim_glass_store(struct sim_panel *panel, struct sim_row *row, int x, int step,
			       const u32 *pixels, unsigned int count);
void sim_glass_render(const struct sim_panel *panel, unsigned int y, u8 *rgb);

/* scan.c */
void sim_scan_advance(struct sim_panel *panel, u64 time);
void sim_scan_update(struct sim_panel *panel, bool was_scanning);
void sim_scan_write_row(struct sim_panel *panel, int x, int y, int step, const u32 *pixels,
			unsigned int count, struct sim_pace pace);
void sim_scan_write_column(struct sim_panel *panel, int x, int y, int step, const u32 *pixels,
			   unsigned int count, struct sim_pace pace);
const struct sim_beat *sim_scan_beat(const struct sim_panel *panel, u64 time);
unsigned int sim_scan_line(const struct sim_panel *panel);

/* te.c; the first three without the lock */
void sim_te_init(struct sim_panel *panel);
void sim_te_exit(struct sim_panel *panel);
int sim_te_irq(struct sim_panel *panel, bool nested);
bool sim_te_irq_enabled(const struct sim_panel *panel);
bool sim_te_level(const struct sim_panel *panel, u64 time);
void sim_te_update(struct sim_panel *panel);

#endif
