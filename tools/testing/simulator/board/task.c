// SPDX-License-Identifier: GPL-2.0-or-later
/* Another task that wants the processor, and records how long it waits for it. */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "board/board.h"

static void task_run_once(struct sim_board *board)
{
	ktime_t due = ktime_add_us(ktime_get(), READ_ONCE(board->set.task_pause_us));
	u64 wait_ns;

	set_current_state(TASK_IDLE);
	if (schedule_hrtimeout(&due, HRTIMER_MODE_ABS))
		return;

	wait_ns = ktime_sub(ktime_get(), due);
	scoped_guard(sim_board, board) {
		board->count.task_runs++;
		board->count.task_max_wait_ns = max(board->count.task_max_wait_ns, wait_ns);
	}

	udelay(READ_ONCE(board->set.task_busy_us));
}

static int task_thread(void *data)
{
	struct sim_board *board = data;

	/* The priority of an interrupt thread */
	if (board->set.task == SIM_TASK_REALTIME)
		sched_set_fifo(current);

	while (!kthread_should_stop())
		task_run_once(board);

	return 0;
}

static void task_stop(void *thread)
{
	kthread_stop(thread);
}

int sim_task_add(struct sim_board *board)
{
	struct task_struct *thread;

	if (board->set.task == SIM_TASK_NONE)
		return 0;

	thread = kthread_run(task_thread, board, "dbi-sim-task");
	if (IS_ERR(thread))
		return PTR_ERR(thread);

	return devm_add_action_or_reset(board->dev, task_stop, thread);
}
