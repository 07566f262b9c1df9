// SPDX-License-Identifier: GPL-2.0-or-later
/* The controller's end of SPI: a shift register that decodes bits into commands and data. */

#include <linux/spi/spi.h>

#include "panel/panel.h"

/* ST7781R 8.4: 0 1 1 1 0 ID RS RW */
#define START_CODE	0x70
#define START_ID	BIT(2)
#define START_RS	BIT(1)
#define START_RW	BIT(0)

static unsigned int unit_bits(const struct sim_panel *panel)
{
	return panel->set.bus == SIM_BUS_3LINE ? 9 : 8;
}

/* Raising CS drops an unfinished byte and ends a read. Any other operation is only paused. */
void sim_serial_select(struct sim_panel *panel, bool selected)
{
	struct sim_serial *serial = &panel->serial;

	serial->selected = selected;
	if (selected)
		return;

	serial->bits = 0;
	serial->start = SIM_START_AWAITED;
	panel->reply.active = false;
	if (panel->chip->deselect)
		panel->chip->deselect(panel);
}

static void check_clock(struct sim_panel *panel, u32 hz, unsigned int cycle_ns, const char *what)
{
	/* A limit quoted in MHz is rounded, so allow 0.1 %. */
	if ((u64)hz * cycle_ns > NSEC_PER_SEC + NSEC_PER_SEC / 1000)
		sim_breach(panel, SIM_BREACH_CLOCK, "%s at %u Hz: the shortest cycle is %u ns",
			   what, hz, cycle_ns);
}

void sim_serial_begin(struct sim_panel *panel, const struct sim_burst *whole)
{
	unsigned int bits = whole->words * whole->word_bits;
	unsigned int mode = whole->mode & SPI_MODE_X_MASK;

	panel->count.transfers++;
	panel->count.bits += bits;
	panel->last_traffic = whole->start + ((bits * whole->bit_q) >> SIM_Q);
	if (!sim_panel_accepts_traffic(panel, whole->start))
		return;

	if (mode != SPI_MODE_3 && (mode != SPI_MODE_0 || panel->set.no_cs)) {
		sim_breach(panel, SIM_BREACH_BUS, "SPI mode %u%s", mode,
			   panel->set.no_cs ? " without a CS pin" : "");
		return;
	}

	/* Without a CS pin, the clock's rise to its idle level shifts in a stray bit. */
	if (panel->set.no_cs && panel->serial.clock_low) {
		panel->serial.shifter <<= 1;
		panel->serial.bits++;
	}
	panel->serial.clock_low = false;

	if (whole->hz > panel->set.clean_hz)
		panel->set.bit_error = SIM_ERROR_PIXEL;

	check_clock(panel, whole->hz, panel->chip->serial_write_ns, "write");
	panel->serial.listening = true;
}

static void flush_data(struct sim_panel *panel)
{
	struct sim_serial *serial = &panel->serial;

	if (serial->len)
		sim_panel_data(panel, serial->data, serial->len, serial->pace);
	serial->len = 0;
}

static void take_start_byte(struct sim_panel *panel, u8 byte)
{
	struct sim_serial *serial = &panel->serial;

	if ((byte & ~(START_RS | START_RW)) != (START_CODE | (panel->set.spi_id ? START_ID : 0))) {
		serial->start = SIM_START_FOREIGN;
		return;
	}

	serial->start = byte & START_RS ? SIM_START_DATA : SIM_START_INDEX;
	if (byte & START_RW)
		panel->chip->read(panel, byte & START_RS);
}

/* Whether whole bytes that arrive now are data, on the buses that have no D/C bit. */
static bool in_data(const struct sim_panel *panel)
{
	if (panel->set.bus == SIM_BUS_4LINE)
		return sim_pin_level(panel->board, panel->set.dc_pin, false);

	return panel->serial.start == SIM_START_DATA;
}

/* Handles a full shift register. Its last bit was bit @bit of the burst, counted from 1. */
static void take_unit(struct sim_panel *panel, const struct sim_burst *burst, unsigned int bit)
{
	struct sim_serial *serial = &panel->serial;
	u32 unit = serial->shifter >> serial->bits;
	u64 time = burst->start + ((bit * burst->bit_q) >> SIM_Q);

	if (panel->set.bus == SIM_BUS_3LINE ? unit & BIT(8) : in_data(panel)) {
		if (!serial->len)
			serial->pace.time = time;
		serial->data[serial->len++] = unit;
		return;
	}

	flush_data(panel);
	if (panel->set.bus != SIM_BUS_START_BYTE || serial->start == SIM_START_INDEX)
		sim_panel_command(panel, unit, time);
	else if (serial->start == SIM_START_AWAITED)
		take_start_byte(panel, unit);

	if (panel->reply.active && panel->set.no_cs)
		sim_breach(panel, SIM_BREACH_BUS, "a read cannot end without a CS pin");
}

/* One clock of a reply. Returns the level that the host can see, or SIM_NONE. */
static int reply_bit(struct sim_panel *panel, const struct sim_burst *burst)
{
	bool three_wire = burst->mode & SPI_3WIRE;
	struct sim_reply *reply = &panel->reply;

	if (!reply->checked) {
		reply->checked = true;
		check_clock(panel, burst->hz, panel->chip->serial_read_ns, "read");
		if (panel->set.read_line == SIM_READ_SDA && three_wire && burst->tx)
			sim_breach(panel, SIM_BREACH_BUS, "the host drives SDA during a reply");
	}

	if (reply->dummies) {
		reply->dummies--;
		return SIM_NONE;
	}
	if (!reply->bits)
		return SIM_NONE;

	reply->bits--;
	if (panel->set.read_line != (three_wire ? SIM_READ_SDA : SIM_READ_MISO))
		return SIM_NONE;

	return (reply->value >> reply->bits) & 1;
}

static u16 tx_word(const struct sim_burst *burst, unsigned int i)
{
	if (!burst->tx)
		return 0;

	return burst->word_bits > 8 ? ((const u16 *)burst->tx)[i] : ((const u8 *)burst->tx)[i];
}

static void put_rx_bit(const struct sim_burst *burst, unsigned int i, unsigned int bit, bool level)
{
	u16 *wide = burst->rx;
	u8 *narrow = burst->rx;

	if (burst->word_bits > 8)
		wide[i] = (wide[i] & ~BIT(bit)) | level << bit;
	else
		narrow[i] = (narrow[i] & ~BIT(bit)) | level << bit;
}

/* The slow path, bit by bit, for words during which the controller may be replying. */
static void clock_bits(struct sim_panel *panel, const struct sim_burst *burst, unsigned int i)
{
	struct sim_serial *serial = &panel->serial;
	int bit, level;

	for (bit = burst->word_bits - 1; bit >= 0; bit--) {
		level = SIM_NONE;
		if (panel->reply.active) {
			level = reply_bit(panel, burst);
		} else {
			serial->shifter = serial->shifter << 1 | ((tx_word(burst, i) >> bit) & 1);
			if (++serial->bits == unit_bits(panel)) {
				serial->bits = 0;
				take_unit(panel, burst, (i + 1) * burst->word_bits - bit);
			}
		}

		if (panel->set.read_line >= SIM_READ_LOW)
			level = panel->set.read_line == SIM_READ_HIGH;
		if (burst->rx && level != SIM_NONE)
			put_rx_bit(burst, i, bit, level);
	}
}

static void clock_word(struct sim_panel *panel, const struct sim_burst *burst, unsigned int i)
{
	struct sim_serial *serial = &panel->serial;

	serial->shifter = serial->shifter << burst->word_bits |
			  (tx_word(burst, i) & (BIT(burst->word_bits) - 1));
	serial->bits += burst->word_bits;

	while (serial->bits >= unit_bits(panel) && !panel->reply.active) {
		serial->bits -= unit_bits(panel);
		take_unit(panel, burst, (i + 1) * burst->word_bits - serial->bits);
	}

	for (; panel->reply.active && serial->bits; serial->bits--)
		reply_bit(panel, burst);
}

/* The fast path: takes the burst from word @i on, if all of that is whole data bytes. */
static bool clock_plain_data(struct sim_panel *panel, const struct sim_burst *burst, unsigned int i)
{
	struct sim_serial *serial = &panel->serial;
	unsigned int words = burst->words - i, n;

	if (serial->bits || !burst->tx || burst->word_bits % 8 || !in_data(panel))
		return false;

	flush_data(panel);
	serial->pace.time = burst->start + (((i * burst->word_bits + 8) * burst->bit_q) >> SIM_Q);

	if (burst->word_bits == 8) {
		sim_panel_data(panel, burst->tx + i, words, serial->pace);
		return true;
	}

	for (n = 0; n < words; n++)
		((__be16 *)serial->data)[n] = cpu_to_be16(((const u16 *)burst->tx)[i + n]);
	serial->len = 2 * words;

	return true;
}

void sim_serial_clock(struct sim_panel *panel, const struct sim_burst *burst)
{
	unsigned int i;

	if (!panel->powered || panel->in_reset)
		return;

	panel->serial.pace.step_q = unit_bits(panel) * burst->bit_q;
	panel->reply.checked = false;

	for (i = 0; i < burst->words; i++) {
		if (burst->rx || panel->reply.active)
			clock_bits(panel, burst, i);
		else if (panel->set.bus == SIM_BUS_3LINE || !clock_plain_data(panel, burst, i))
			clock_word(panel, burst, i);
		else
			break;
	}
	flush_data(panel);
}
