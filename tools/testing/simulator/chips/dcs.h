/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the chips that follow MIPI DCS have in common. */
#ifndef DBI_SIM_DCS_H
#define DBI_SIM_DCS_H

#include "panel/panel.h"

enum {
	NOP = 0x00, SWRESET = 0x01, RDDID = 0x04, RDDST = 0x09, RDDPM = 0x0a, RDDMADCTL = 0x0b,
	RDDCOLMOD = 0x0c, RDDIM = 0x0d, RDDSM = 0x0e, RDDSDR = 0x0f, SLPIN = 0x10, SLPOUT = 0x11,
	PTLON = 0x12, NORON = 0x13, INVOFF = 0x20, INVON = 0x21, GAMSET = 0x26, DISPOFF = 0x28,
	DISPON = 0x29, CASET = 0x2a, RASET = 0x2b, RAMWR = 0x2c, RAMRD = 0x2e, PTLAR = 0x30,
	VSCRDEF = 0x33, TEOFF = 0x34, TEON = 0x35, MADCTL = 0x36, VSCSAD = 0x37, IDMOFF = 0x38,
	IDMON = 0x39, COLMOD = 0x3a, WRMEMC = 0x3c, RDID1 = 0xda, RDID2 = 0xdb, RDID3 = 0xdc,
	PVGAMCTRL = 0xe0, NVGAMCTRL = 0xe1,
	/* Not on every chip */
	RGBSET = 0x2d, RDMEMC = 0x3e, STE = 0x44, GSCAN = 0x45, WRDISBV = 0x51, RDDISBV = 0x52,
	WRCTRLD = 0x53, RDCTRLD = 0x54, WRCACE = 0x55, RDCABC = 0x56, WRCABCMB = 0x5e,
	RDCABCMB = 0x5f,
};

#define MADCTL_MY	BIT(7)
#define MADCTL_MX	BIT(6)
#define MADCTL_MV	BIT(5)
#define MADCTL_ML	BIT(4)
#define MADCTL_BGR	BIT(3)

#define DCS_READ	BIT(0)
#define DCS_VENDOR	BIT(1)	/* may be locked, and reloaded by SLPOUT */
#define DCS_NVM		BIT(2)
#define DCS_KEPT	BIT(3)	/* by SWRESET */
#define DCS_NO_PARTIAL	BIT(4)	/* not available in partial mode */
#define DCS_NO_SLEEP	BIT(5)	/* not available in sleep mode */
#define DCS_UNSIMULATED	BIT(6)

#define DCS_MAX_PARAMS	128

struct sim_dcs_command {
	u8 opcode;
	u8 params;
	u8 flags;
	u8 initial[16];
};

/**
 * struct sim_dcs_chip - how a chip differs from the common DCS model
 * @commands: the chip's own commands, which replace common ones of the same opcode
 * @command_count: their number
 * @byte_addresses: an address is one parameter, not two
 * @id: what RDDID returns
 * @formats: for each value of COLMOD's low bits
 * @settle_us: wait after SWRESET, SLPIN and SLPOUT
 * @sleep_gap_us: least time between SLPOUT and SLPIN, either way round
 * @slpout_reloads: SLPOUT returns the vendor registers to their defaults
 * @reset: sets defaults that @commands cannot; optional
 * @unlocked: whether vendor commands work; optional, the EXTC strap otherwise
 * @written: checks and acts on a command whose parameters are in; optional
 * @read: prepares the reply to a chip-specific read, or returns false; optional
 * @mapping: returns the effective MADCTL; optional
 * @setup: adds the timing and the rest to the common setup
 * @show: adds to the state file; optional
 */
struct sim_dcs_chip {
	const struct sim_dcs_command *commands;
	unsigned int command_count;
	bool byte_addresses;
	u32 id;
	enum sim_format formats[8];
	unsigned int settle_us;
	unsigned int sleep_gap_us;
	bool slpout_reloads;

	void (*reset)(struct sim_panel *panel, enum sim_reset kind);
	bool (*unlocked)(struct sim_panel *panel, u8 opcode);
	void (*written)(struct sim_panel *panel, u8 opcode);
	bool (*read)(struct sim_panel *panel, u8 opcode);
	u8 (*mapping)(struct sim_panel *panel);
	void (*setup)(struct sim_panel *panel, struct sim_setup *setup);
	void (*show)(struct sim_panel *panel, struct seq_file *m);
};

struct sim_dcs {
	const struct sim_dcs_command *commands[256];
	const struct sim_dcs_command *pending;	/* takes the parameters; NULL drops them */
	unsigned int received;
	u64 slpin_from;
	u64 slpout_from;

	bool awake;
	bool display_on;
	bool partial;
	bool scrolling;
	bool idle;
	bool inverted;
	bool te_on;
	bool te_each_line;
	bool window_set;	/* by a RAMWR, for WRMEMC */
	bool external_sync;
	u8 gamma;		/* 0 to 3 */
	unsigned int scroll_start;
	u8 self_test;
	u8 keys;		/* a bit for each key to the vendor commands that has come */
	int vop_offset;

	/* A reset clears all of the above. */
	u8 reg[256][DCS_MAX_PARAMS];
};

static inline struct sim_dcs *to_dcs(const struct sim_panel *panel)
{
	return panel->registers;
}

static inline u8 *dcs_reg(const struct sim_panel *panel, u8 opcode)
{
	return to_dcs(panel)->reg[opcode];
}

/* Address number @index among a command's parameters. */
static inline unsigned int dcs_address(const struct sim_panel *panel, u8 opcode, unsigned int index)
{
	const u8 *reg = dcs_reg(panel, opcode);

	return panel->chip->dcs->byte_addresses ? reg[index] :
						reg[2 * index] << 8 | reg[2 * index + 1];
}

static inline u8 dcs_mapping(struct sim_panel *panel)
{
	return panel->chip->dcs->mapping ? panel->chip->dcs->mapping(panel) :
					   *dcs_reg(panel, MADCTL);
}

void sim_dcs_reset(struct sim_panel *panel, enum sim_reset kind);
void sim_dcs_command(struct sim_panel *panel, u8 opcode);
void sim_dcs_parameter(struct sim_panel *panel, u8 byte);

void sim_dcs_read(struct sim_panel *panel, u8 opcode);
void sim_dcs_reply(struct sim_panel *panel, u32 value, unsigned int bytes,
		   unsigned int dummy_clocks);

unsigned int sim_dcs_scan_line(struct sim_panel *panel);
void sim_dcs_move_te(struct sim_panel *panel, struct sim_timing *timing);

unsigned int sim_dcs_brightness(struct sim_panel *panel);
bool sim_dcs_scroll_valid(struct sim_panel *panel);
void sim_dcs_setup(struct sim_panel *panel, struct sim_setup *setup);
void sim_dcs_timing(struct sim_panel *panel, struct sim_timing *timing, u64 line_q,
		    unsigned int front_porch, unsigned int back_porch);
void sim_dcs_show(struct sim_panel *panel, struct seq_file *m);

#define SIM_DCS_CHIP(_dcs)				\
	.registers_size = sizeof(struct sim_dcs),	\
	.dcs = (_dcs),					\
	.reset = sim_dcs_reset,				\
	.command = sim_dcs_command,			\
	.parameter = sim_dcs_parameter,			\
	.setup = sim_dcs_setup,				\
	.show = sim_dcs_show

#endif
