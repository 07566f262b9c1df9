// SPDX-License-Identifier: GPL-2.0-or-later
/* Builds a panel from its device-tree node, and changes its settings at run time. */

#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/slab.h>

#include "panel/panel.h"

static const struct sim_chip *const chips[] = {
	&sim_st7789vw, &sim_st7787, &sim_st7713, &sim_st7781r, &sim_st7687s, &sim_st7796s,
	&sim_st7735s, &sim_st7735s_128x160, &sim_st7735s_132x132,
};

static const char *const chip_names[] = {
	"st7789vw", "st7787", "st7713", "st7781r", "st7687s", "st7796s",
	"st7735s", "st7735s-128x160", "st7735s-132x132", NULL
};

const char *const sim_bus_names[] = {
	"spi-4line", "spi-3line", "spi-start-byte", "8080-8", "8080-16", "6800-8", "6800-16", NULL
};

static const char *const read_lines[] = { "miso", "sda", "floating", "low", "high", NULL };
static const char *const hash_formats[] = { "rgb565", "rgb444", "rgb666", NULL };
static const char *const te_faults[] = {
	"none", "silent", "high", "inverted", "bounce", "storm", NULL
};

static const char *const bit_errors[] = { "none", "command", "parameter", "pixel", NULL };
static const char *const origins[] = { "back-porch", "front-porch", "first-row", NULL };
static const char *const pulses[] = { "blanking", "back-porch", "front-porch", NULL };
static const char *const latches[] = { "first-row", "front-porch", "at-once", NULL };
static const char *const lone_fates[] = { "stored", "dropped", NULL };
static const char *const surplus_fates[] = { "wrap", "dropped", NULL };

#define NUMBER(...)		SIM_NUMBER(struct sim_panel_settings, __VA_ARGS__)
#define WORD(...)		SIM_WORD(struct sim_panel_settings, __VA_ARGS__)
#define FLAG(name, member, on)	NUMBER(name, member, on, 0, 1, false)
#define PIN(name, member)	NUMBER(name, member, SIM_NONE, 0, SIM_PINS - 1, false)

static const struct sim_setting panel_settings[] = {
	WORD("chip", chip, 0, chip_names, false),
	WORD("bus", bus, SIM_BUS_4LINE, sim_bus_names, false),
	NUMBER("cs", cs, 0, 0, SIM_CHIP_SELECTS - 1, false),
	FLAG("no-cs", no_cs, 0),
	FLAG("clock-starts-low", clock_starts_low, 0),
	FLAG("spi-id", spi_id, 0),
	WORD("read-line", read_line, SIM_READ_MISO, read_lines, true),
	PIN("dc-pin", dc_pin),
	PIN("reset-pin", reset_pin),
	PIN("te-pin", te_pin),
	PIN("data-pin", data_pin),
	PIN("cs-pin", cs_pin),
	PIN("wr-pin", wr_pin),
	PIN("rd-pin", rd_pin),
	PIN("enable-pin", enable_pin),
	PIN("rw-pin", rw_pin),
	PIN("power-pin", power_pin),
	PIN("io-power-pin", io_power_pin),
	PIN("backlight-pin", backlight_pin),
	FLAG("on-chip-backlight", on_chip_backlight, 0),
	NUMBER("width", width, 0, 1, SIM_MAX_COLUMNS, false),
	NUMBER("height", height, 0, 1, SIM_MAX_ROWS, false),
	NUMBER("x-offset", x_offset, 0, 0, SIM_MAX_COLUMNS, false),
	NUMBER("y-offset", y_offset, 0, 0, SIM_MAX_ROWS, false),
	FLAG("inverted", inverted, 0),
	FLAG("bgr", bgr, 0),
	FLAG("mirrored", mirrored, 0),
	FLAG("rows-reversed", rows_reversed, 0),
	FLAG("extc", extc, 1),
	NUMBER("id", id, SIM_NONE, 0, 0xffffff, false),
	FLAG("plain-st7781", plain_st7781, 0),
	NUMBER("own-porch", own_porch, 0, 0, 127, false),
	NUMBER("oscillator-ppm", oscillator_ppm, 0, -500000, 1000000, true),
	NUMBER("temperature", temperature, 25, -40, 87, true),
	WORD("hash-format", hash_format, SIM_HASH_RGB565, hash_formats, false),
	FLAG("te-irq", te_irq, 1),
	WORD("te-fault", te_fault, SIM_TE_HEALTHY, te_faults, true),
	NUMBER("power-cut", power_cut, 0, 0, 1, true),
	NUMBER("brown-out", brown_out, 0, 0, 1, true),
	WORD("bit-error", bit_error, SIM_ERROR_NONE, bit_errors, true),
	NUMBER("bit-error-opcode", bit_error_opcode, SIM_NONE, SIM_NONE, 0xff, true),
	NUMBER("bit-error-mask", bit_error_mask, 0x80, 1, 0xff, true),
	NUMBER("clean-hz", clean_hz, INT_MAX, 0, INT_MAX, false),

	NUMBER("gscan-dummy", gscan_dummy, 1, 0, 8, false),
	WORD("gscan-origin", gscan_origin, SIM_ORIGIN_BACK_PORCH, origins, false),
	FLAG("gscan-false-zero", gscan_false_zero, 0),
	FLAG("gscan-rests", gscan_rests, 0),
	FLAG("gamset-loads", gamset_loads, 1),
	FLAG("status-dummy", status_dummy, 1),
	WORD("te-pulse", te_pulse, SIM_PULSE_BLANKING, pulses, false),
	NUMBER("te-lines", te_lines, 0, 0, 254, false),
	FLAG("te-when-off", te_when_off, 1),
	NUMBER("sync-lines", sync_lines, 0, 0, 32, false),
	WORD("scroll-latch", scroll_latch, SIM_LATCH_FIRST_ROW, latches, false),
	WORD("lone-pixel", drops_lone_pixel, 0, lone_fates, false),
	WORD("surplus-pixels", drops_surplus_pixels, 0, surplus_fates, false),
	FLAG("bgr-on-write", bgr_on_write, 0),
	FLAG("serial-endian", serial_endian, 1),
	FLAG("external-sync", external_sync, 1),
	NUMBER("read-dummy-bytes", read_dummy_bytes, 5, 1, 5, false),
	NUMBER("min-window", min_window, 2, 1, 2, false),
	FLAG("index-rewinds", index_rewinds, 0),
	{ }
};

static void panel_set(void *owner, size_t offset, int value)
{
	struct sim_panel *panel = owner;

	guard(sim_board)(panel->board);

	sim_panel_sync(panel);
	*(int *)((void *)&panel->set + offset) = value;
	sim_panel_settings_changed(panel);
}

static void control_show(void *owner, struct seq_file *m)
{
	struct sim_panel *panel = owner;

	sim_settings_show(panel_settings, &panel->set, m);
}

static int control_write(void *owner, char *text)
{
	return sim_settings_write(panel_settings, text, panel_set, owner);
}

static const struct sim_file control_file[] = {
	{ "control", control_show, control_write },
	{ }
};

static const char *wiring_error(const struct sim_panel *panel)
{
	const struct sim_panel_settings *set = &panel->set;

	if (!(panel->chip->buses & BIT(set->bus)))
		return "the chip has no such bus";
	if (set->width < 1 || set->x_offset + set->width > panel->chip->columns ||
	    set->height < 1 || set->y_offset + set->height > panel->chip->rows)
		return "the glass is outside the memory";
	if (set->dc_pin == SIM_NONE && (set->bus == SIM_BUS_4LINE || !sim_panel_is_serial(panel)))
		return "this bus needs dc-pin";
	if (sim_panel_is_serial(panel))
		return NULL;
	if (set->data_pin == SIM_NONE ||
	    set->data_pin + (sim_panel_is_16bit(panel) ? 16 : 8) > SIM_PINS)
		return "this bus needs data-pin, with room for all its lines";
	if ((sim_panel_is_6800(panel) ? set->enable_pin : set->wr_pin) == SIM_NONE)
		return "this bus needs its strobe, wr-pin or enable-pin";

	return NULL;
}

static void panel_wire(struct sim_panel *panel)
{
	const struct sim_panel_settings *set = &panel->set;
	struct sim_board *board = panel->board;
	u64 pulled_up = sim_pin_mask(set->reset_pin) | sim_pin_mask(set->wr_pin) |
			sim_pin_mask(set->rd_pin);

	panel->watched_pins = pulled_up | sim_pin_mask(set->enable_pin) |
			      sim_pin_mask(set->power_pin) | sim_pin_mask(set->io_power_pin) |
			    sim_pin_mask(set->backlight_pin);
	if (set->bus == SIM_BUS_4LINE)
		panel->watched_pins |= sim_pin_mask(set->dc_pin);

	guard(sim_board)(board);

	board->levels |= pulled_up | sim_pin_mask(set->cs_pin);
	list_add_tail(&panel->node, &board->panels);
	sim_panel_start(panel);
}

static void panel_free(void *data)
{
	struct sim_panel *panel = data;

	sim_te_exit(panel);
	scoped_guard(sim_board, panel->board)
		list_del(&panel->node);
	kvfree(panel->registers);
	kvfree(panel);
}

static int panel_add_files(struct sim_panel *panel, struct device_node *np)
{
	struct dentry *dir = debugfs_create_dir(kbasename(np->full_name), panel->board->debugfs);
	struct device *dev = panel->board->dev;
	int ret;

	ret = sim_files_add(dev, dir, control_file, panel);
	if (ret)
		return ret;

	ret = sim_files_add(dev, dir, sim_log_files, panel);
	if (ret)
		return ret;

	return sim_report_add(panel, dir);
}

int sim_panel_add(struct sim_board *board, struct device_node *np)
{
	struct sim_panel *panel;
	const char *error;
	int ret;

	panel = kvzalloc(sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;

	panel->board = board;
	INIT_LIST_HEAD(&panel->node);
	sim_te_init(panel);
	ret = devm_add_action_or_reset(board->dev, panel_free, panel);
	if (ret)
		return ret;

	ret = sim_settings_load(panel_settings, &panel->set, np);
	if (ret)
		return ret;

	panel->chip = chips[panel->set.chip];
	panel->set.width = panel->set.width ?: panel->chip->columns - panel->set.x_offset;
	panel->set.height = panel->set.height ?: panel->chip->rows - panel->set.y_offset;
	error = wiring_error(panel);
	if (error)
		return dev_err_probe(board->dev, -EINVAL, "%pOFn: %s\n", np, error);

	panel->registers = kvzalloc(panel->chip->registers_size, GFP_KERNEL);
	if (!panel->registers)
		return -ENOMEM;

	sim_pixels_init(panel);
	sim_glass_init(panel);
	panel_wire(panel);

	return panel_add_files(panel, np);
}
