// SPDX-License-Identifier: GPL-2.0-or-later
/* A touch controller that shares the SPI bus, and records how long it waits for the bus. */

#include <linux/delay.h>
#include <linux/kthread.h>
#include <linux/spi/spi.h>

#include "board/board.h"

#define TOUCH_HZ	2000000
#define SLACK_US	10
#define STOPPED_MS	50

struct touch {
	struct sim_board *board;
	struct spi_device *spi;
	struct task_struct *thread;
	u8 sample[3] __aligned(ARCH_DMA_MINALIGN);
};

static void touch_poll(struct touch *touch)
{
	struct sim_board *board = touch->board;
	u64 asked = ktime_get_ns();

	if (spi_read(touch->spi, touch->sample, sizeof(touch->sample)))
		return;

	guard(sim_board)(board);
	board->count.touch_polls++;
	board->count.touch_max_wait_ns = max(board->count.touch_max_wait_ns,
					     board->touch_served - asked);
}

static int touch_thread(void *data)
{
	struct touch *touch = data;

	/* The priority of a touch driver's interrupt thread. */
	sched_set_fifo(current);

	while (!kthread_should_stop()) {
		int pause_us = READ_ONCE(touch->board->set.touch_poll_us);

		if (pause_us) {
			touch_poll(touch);
			usleep_range(pause_us, pause_us + SLACK_US);
		} else {
			msleep(STOPPED_MS);
		}
	}

	return 0;
}

static void touch_stop(void *data)
{
	struct touch *touch = data;

	kthread_stop(touch->thread);
}

int sim_touch_add(struct sim_board *board, struct spi_controller *host)
{
	struct spi_board_info info = {
		.modalias = "dbi-sim-touch",
		.max_speed_hz = TOUCH_HZ,
		.chip_select = board->set.touch_cs,
	};
	struct touch *touch;

	touch = devm_kzalloc(board->dev, sizeof(*touch), GFP_KERNEL);
	if (!touch)
		return -ENOMEM;

	touch->board = board;
	touch->spi = spi_new_device(host, &info);
	if (!touch->spi)
		return -EBUSY;

	touch->thread = kthread_run(touch_thread, touch, "dbi-sim-touch");
	if (IS_ERR(touch->thread))
		return PTR_ERR(touch->thread);

	return devm_add_action_or_reset(board->dev, touch_stop, touch);
}
