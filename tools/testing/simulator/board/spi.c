// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The SPI controller.
 *
 * The time at which a transfer ends is computed when it starts. Its words are
 * handed to the panels early, each stamped with the time at which it is on the
 * wire, and the caller then waits until the end. So the simulator's own work
 * does not lengthen the transfer.
 */

#include <linux/delay.h>
#include <linux/of.h>
#include <linux/pm_runtime.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "board/board.h"
#include "panel/panel.h"

#define DMA_COST_NS		30000
#define TIMEOUT_MS		200

/* How far the panels may run ahead of the wire. */
#define SLICE_NS		4000000
/* Shorter waits are busy-waits, as in spi-bcm2835. */
#define SLEEP_MIN_NS		30000
/* A sleep ends this much early, which covers the time it takes to wake. */
#define WAKE_NS			8000

/**
 * struct profile - a kind of SPI controller
 * @transfer_ns: the fixed cost of a transfer
 * @dma_min_bytes: transfers of this length and more use DMA
 * @word_bits: the widest word
 * @mode_bits: the modes that it has
 * @pause_clocks: idle clocks for each byte
 * @cpu_ns: the CPU time that feeding one byte to the FIFO takes
 */
struct profile {
	unsigned int transfer_ns;
	unsigned int dma_min_bytes;
	int word_bits;
	u32 mode_bits;
	unsigned int pause_clocks;
	unsigned int cpu_ns;
};

static const struct profile profiles[] = {
	/* spi-bcm2835 polls through a short transfer. */
	[SIM_PROFILE_PI4] = {
		.transfer_ns = 10000,
		.dma_min_bytes = 96,
		.word_bits = 8,
		.mode_bits = SPI_CPOL | SPI_CPHA | SPI_3WIRE,
	},
	/* spi-dw takes interrupts even for one byte, each with accesses across PCIe. */
	[SIM_PROFILE_PI5] = {
		.transfer_ns = 30000,
		.dma_min_bytes = 65,
		.word_bits = 16,
		.mode_bits = SPI_CPOL | SPI_CPHA,
	},
	/* spi-bcm2835aux takes an interrupt of about 2 us for every 12 bytes. */
	[SIM_PROFILE_NO_DMA] = {
		.transfer_ns = 10000,
		.dma_min_bytes = UINT_MAX,
		.word_bits = 8,
		.mode_bits = SPI_CPOL,
		.pause_clocks = 1,
		.cpu_ns = 170,
	},
};

struct transfer {
	struct sim_board *board;
	struct sim_burst burst;	/* the next words to go */
	unsigned int words;
	unsigned int sent;
	u64 first_bit;
	u64 end;
	u64 awake_since;	/* when the task last began to run in this code */
	u64 cpu_ns;
	u64 feed_ns;		/* CPU time that the words handed over have yet to cost */
};

static struct sim_board *board_of(struct spi_device *spi)
{
	return spi_controller_get_devdata(spi->controller);
}

static const struct profile *profile_of(const struct sim_board *board)
{
	return &profiles[board->set.profile];
}

/* The time of @bits on the wire, with the pauses between bytes spread over them. */
static u64 wire_ns(const struct transfer *t, u64 bits)
{
	unsigned int clocks = BITS_PER_BYTE + profile_of(t->board)->pause_clocks;

	return div_u64(bits * clocks * (NSEC_PER_SEC / BITS_PER_BYTE), t->burst.hz);
}

static u64 word_time(const struct transfer *t, unsigned int word)
{
	return t->first_bit + wire_ns(t, (u64)word * t->burst.word_bits);
}

/* The SPI core maps only long buffers, but a real controller may use DMA for any buffer. */
static void check_buffers(struct sim_board *board, const struct spi_transfer *xfer)
{
	struct sim_panel *panel;

	if (!object_is_on_stack(xfer->tx_buf) && !object_is_on_stack(xfer->rx_buf))
		return;

	list_for_each_entry(panel, &board->panels, node)
		if (panel->serial.selected)
			sim_breach(panel, SIM_BREACH_BUS, "buffer on the stack");
}

/* Decides how many words are sent, and when. Returns the transfer's result. */
static int transfer_begin(struct transfer *t, struct spi_device *spi, struct spi_transfer *xfer)
{
	const struct profile *profile = profile_of(t->board);
	bool dma = xfer->len >= profile->dma_min_bytes;
	unsigned int cost = profile->transfer_ns + (dma ? DMA_COST_NS : 0);
	unsigned int word_bytes = DIV_ROUND_UP(xfer->bits_per_word, 8);
	struct sim_board *board = t->board;
	enum sim_fault fault = SIM_FAULT_NONE;
	struct sim_panel *panel;

	guard(sim_board)(board);

	if (board->set.dma)
		check_buffers(board, xfer);

	if (spi_get_chipselect(spi, 0) == board->set.touch_cs)
		board->touch_served = t->awake_since;
	else if (board->set.fault != SIM_FAULT_GPIO && sim_board_fault_strikes(board))
		fault = board->set.fault;
	if (fault == SIM_FAULT_ERROR)
		return -EIO;
	if (fault == SIM_FAULT_TIMEOUT)
		return -ETIMEDOUT;

	t->burst.tx = xfer->tx_buf;
	t->burst.rx = xfer->rx_buf;
	t->burst.word_bits = xfer->bits_per_word;
	t->burst.mode = spi->mode;
	t->burst.hz = div_u64((u64)xfer->speed_hz * board->set.clock_percent, 100);
	t->burst.bit_q = wire_ns(t, BIT(SIM_Q));
	t->words = xfer->len / word_bytes / (fault ? 2 : 1);
	t->first_bit = t->awake_since + cost / 2;
	t->end = word_time(t, t->words) + cost / 2;
	xfer->effective_speed_hz = xfer->speed_hz;

	board->count.transfers++;
	board->count.bytes += DIV_ROUND_UP(t->words * xfer->bits_per_word, 8);
	board->count.words += t->words;
	board->count.bits += t->words * xfer->bits_per_word;
	board->count.busy_ns += t->end - t->awake_since;

	t->burst.words = t->words;
	t->burst.start = t->first_bit;
	list_for_each_entry(panel, &board->panels, node)
		if (panel->serial.selected)
			sim_serial_begin(panel, &t->burst);

	return fault ? -EIO : 0;
}

static void send_burst(struct transfer *t)
{
	struct sim_burst *burst = &t->burst;
	struct sim_board *board = t->board;
	struct sim_panel *panel;
	size_t bytes;

	burst->words = min_t(unsigned int, t->words - t->sent, SIM_BURST_WORDS);
	bytes = burst->words * DIV_ROUND_UP(burst->word_bits, 8);

	guard(sim_board)(board);

	list_for_each_entry(panel, &board->panels, node)
		if (panel->serial.listening)
			sim_serial_clock(panel, burst);

	t->sent += burst->words;
	t->feed_ns += bytes * profile_of(board)->cpu_ns;
	burst->start = word_time(t, t->sent);
	if (burst->tx)
		burst->tx += bytes;
	if (burst->rx)
		burst->rx += bytes;
}

/* A line that nothing drives reads as noise. */
static void fill_with_noise(struct transfer *t)
{
	struct sim_burst *burst = &t->burst;
	unsigned int i;

	guard(sim_board)(t->board);

	for (i = 0; i < t->words; i++) {
		u16 word = prandom_u32_state(&t->board->noise) & GENMASK(burst->word_bits - 1, 0);

		if (burst->word_bits > 8)
			((u16 *)burst->rx)[i] = word;
		else
			((u8 *)burst->rx)[i] = word;
	}
}

static void sleep_until(struct transfer *t, u64 time)
{
	ktime_t expires = ns_to_ktime(time - WAKE_NS);
	u64 fed = min(t->awake_since + t->feed_ns, time), now;

	t->feed_ns = 0;
	do
		now = ktime_get_ns();
	while (now < fed);

	if (now + SLEEP_MIN_NS > time)
		return;

	t->cpu_ns += now - t->awake_since;
	preempt_enable();
	do
		set_current_state(TASK_UNINTERRUPTIBLE);
	while (schedule_hrtimeout(&expires, HRTIMER_MODE_ABS));
	preempt_disable();
	t->awake_since = ktime_get_ns();
}

static void send_words(struct transfer *t)
{
	u64 slice_end = t->first_bit + SLICE_NS;

	if (t->burst.rx)
		fill_with_noise(t);

	while (t->sent < t->words) {
		if (t->burst.start >= slice_end) {
			sleep_until(t, t->burst.start);
			slice_end = t->burst.start + SLICE_NS;
		}
		send_burst(t);
	}
}

static void transfer_end(struct transfer *t)
{
	struct sim_board *board = t->board;
	u64 done = ktime_get_ns(), now;
	struct sim_panel *panel;

	sleep_until(t, t->end);
	do
		now = ktime_get_ns();
	while (now < t->end);

	guard(sim_board)(board);

	list_for_each_entry(panel, &board->panels, node)
		panel->serial.listening = false;

	board->count.cpu_task_ns += t->cpu_ns + now - t->awake_since;
	if (done > t->end) {
		board->count.late_transfers++;
		board->count.late_ns += done - t->end;
	}
}

static int host_transfer_one(struct spi_controller *host, struct spi_device *spi,
			     struct spi_transfer *xfer)
{
	struct transfer t = { .board = board_of(spi) };
	int ret;

	/* Without preemption, all time that passes here is the simulator's CPU time. */
	preempt_disable();
	t.awake_since = ktime_get_ns();
	ret = transfer_begin(&t, spi, xfer);
	if (t.end) {
		send_words(&t);
		transfer_end(&t);
	}
	preempt_enable();

	if (ret == -ETIMEDOUT)
		msleep(TIMEOUT_MS);

	return ret;
}

static void host_set_cs(struct spi_device *spi, bool level)
{
	struct sim_board *board = board_of(spi);
	struct sim_panel *panel;

	guard(sim_board)(board);

	list_for_each_entry(panel, &board->panels, node)
		if (sim_panel_is_serial(panel) && !panel->set.no_cs &&
		    panel->set.cs == spi_get_chipselect(spi, 0))
			sim_serial_select(panel, !level);
}

static bool host_can_dma(struct spi_controller *host, struct spi_device *spi,
			 struct spi_transfer *xfer)
{
	return xfer->len >= profile_of(board_of(spi))->dma_min_bytes;
}

static size_t host_max_transfer_size(struct spi_device *spi)
{
	return board_of(spi)->set.max_transfer ?: SIZE_MAX;
}

/* A controller that is held in reset, as Allwinner's are while idle, lets its clock fall. */
void sim_spi_power_down(struct sim_board *board)
{
	struct sim_panel *panel;

	guard(sim_board)(board);

	list_for_each_entry(panel, &board->panels, node)
		panel->serial.clock_low = true;
}

int sim_spi_add(struct sim_board *board, struct device_node *np)
{
	const struct profile *profile = profile_of(board);
	int word_bits = max(profile->word_bits, board->set.max_word_bits);
	struct spi_controller *host;
	int ret;

	host = devm_spi_alloc_host(board->dev, 0);
	if (!host)
		return -ENOMEM;

	spi_controller_set_devdata(host, board);
	device_set_node(&host->dev, of_fwnode_handle(np));
	host->bus_num = -1;
	host->num_chipselect = SIM_CHIP_SELECTS;
	host->mode_bits = profile->mode_bits & ~(board->set.three_wire ? 0 : SPI_3WIRE);
	host->bits_per_word_mask = SPI_BPW_RANGE_MASK(8, word_bits);
	host->min_speed_hz = 10000;
	host->max_speed_hz = 200000000;
	host->set_cs = host_set_cs;
	host->transfer_one = host_transfer_one;
	host->max_transfer_size = host_max_transfer_size;
	if (board->set.dma)
		host->can_dma = host_can_dma;

	if (board->set.powers_down) {
		host->auto_runtime_pm = true;
		ret = devm_pm_runtime_enable(board->dev);
		if (ret)
			return ret;
	}

	ret = devm_spi_register_controller(board->dev, host);
	if (ret || board->set.touch_cs == SIM_NONE)
		return ret;

	return sim_touch_add(board, host);
}
