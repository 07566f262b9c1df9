// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Captures finished frames from the memory of /dev/fbN.
 *
 * A mapping reports the first store to each page. While a program draws, a thread
 * has the pages cleaned again and again. When the stores stop, it copies what has
 * changed to the DRM framebuffer. That snapshot is then shown without a commit, so
 * it never waits for an earlier flip.
 */

#include <linux/cleanup.h>
#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/pid.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include <sdbi-fbdev.h>

#include "kms/device.h"
#include "kms/fbdev-capture.h"
#include "kms/fbdev-pages.h"
#include "kms/scene.h"
#include "timing/pauses.h"

/**
 * struct sdbi_capture - Follows the drawing on one fbdev device
 * @info: the device
 * @pages: its memory
 * @defio: its deferred I/O, which serves only to learn of fsync() and msync()
 * @timer: starts @poll
 * @thread: runs @poll
 * @poll: takes the snapshot if the frame is finished
 * @show: shows the snapshot
 * @lock: guards the snapshot and @unshown. It is taken before the modeset
 *	locks and the lock of @pages, and never in a page fault.
 * @unshown: the area of the snapshot that has changed since it was last shown
 * @store_lock: guards all below; the console takes it in any context
 * @pauses: the times of the stores
 * @damage: the area that has been drawn on since the last snapshot
 * @writer: the task that made the last store, or NULL if the console did
 * @polling: @timer has been set for the stores since the last poll
 */
struct sdbi_capture {
	struct fb_info *info;
	struct sdbi_pages pages;
	struct fb_deferred_io defio;
	struct hrtimer timer;
	struct kthread_worker *thread;
	struct kthread_work poll;
	struct work_struct show;

	struct mutex lock; /* see above */
	struct drm_rect unshown;

	spinlock_t store_lock; /* see above */
	struct sdbi_pauses pauses;
	struct drm_rect damage;
	struct pid *writer;
	bool polling;
};

static struct sdbi_capture *to_sdbi_capture(struct fb_info *info)
{
	return container_of(info->fbdefio, struct sdbi_capture, defio);
}

/* Grows @box, which may be empty, so that it includes @area. */
static void sdbi_rect_include(struct drm_rect *box, const struct drm_rect *area)
{
	if (!drm_rect_visible(box)) {
		*box = *area;
	} else if (drm_rect_visible(area)) {
		box->x1 = min(box->x1, area->x1);
		box->y1 = min(box->y1, area->y1);
		box->x2 = max(box->x2, area->x2);
		box->y2 = max(box->y2, area->y2);
	}
}

/* Returns the rows that hold a range of bytes. */
static struct drm_rect sdbi_capture_rows(const struct fb_info *info, u32 offset, u32 count)
{
	return (struct drm_rect) {
		.y1 = offset / info->fix.line_length,
		.x2 = info->var.xres_virtual,
		.y2 = DIV_ROUND_UP(offset + count, info->fix.line_length),
	};
}

static void sdbi_capture_add_store(struct sdbi_capture *capture, const struct drm_rect *area,
				   struct pid *writer)
{
	ktime_t now;

	guard(spinlock_irqsave)(&capture->store_lock);

	now = ktime_get();
	sdbi_rect_include(&capture->damage, area);
	sdbi_pauses_add_store(&capture->pauses, now);

	/* The console draws without pauses, and a longer wait would cost each blink a tick. */
	if (!writer && capture->pauses.first == now)
		capture->pauses.rested = false;

	if (writer != capture->writer) {
		put_pid(capture->writer);
		capture->writer = get_pid(writer);
	}

	/* The console reports all that it draws, so it needs no polls before its frame ends. */
	if (!capture->polling)
		hrtimer_start(&capture->timer,
			      writer ? sdbi_pauses_next_poll(&capture->pauses, now) :
				       sdbi_pauses_frame_end(&capture->pauses, false),
			      HRTIMER_MODE_ABS);
	capture->polling = true;
}

/* Reports a program's store, to a mapping or by write(). */
static void sdbi_capture_stored(struct sdbi_pages *pages, u32 offset, u32 size)
{
	struct sdbi_capture *capture = container_of(pages, struct sdbi_capture, pages);
	struct drm_rect rows = sdbi_capture_rows(capture->info, offset, size);

	sdbi_capture_add_store(capture, &rows, task_pid(current));

	/* This work is never to fall due, but to wait until fsync() flushes it. */
	schedule_delayed_work(&capture->info->deferred_work, MAX_JIFFY_OFFSET);
}

/* A wait for the disk or for a kernel lock is not a sleep that the program chose. */
static bool sdbi_capture_writer_runnable(const struct sdbi_capture *capture)
{
	struct task_struct *task;

	guard(rcu)();

	task = pid_task(capture->writer, PIDTYPE_PID);

	return task && strchr("RD", task_state_to_char(task));
}

/* Returns whether the frame is finished. If it is not, sets the timer for the next poll. */
static bool sdbi_capture_finished(struct sdbi_capture *capture, ktime_t now)
{
	const struct sdbi_pauses *pauses = &capture->pauses;
	ktime_t end = sdbi_pauses_frame_end(pauses, sdbi_capture_writer_runnable(capture));
	ktime_t next = sdbi_pauses_frame_end(pauses, false);

	if (!ktime_before(now, end))
		return true;

	/* The writer is still runnable, but may go to sleep at any time. */
	if (!ktime_before(now, next))
		next = min(end, sdbi_pauses_next_poll(pauses, now));

	hrtimer_start(&capture->timer, next, HRTIMER_MODE_ABS);

	return false;
}

/* Returns the area to copy, which is empty if it is not the time for a snapshot. */
static struct drm_rect sdbi_capture_take_damage(struct sdbi_capture *capture, bool forced)
{
	bool was_writable = sdbi_pages_clean(&capture->pages);
	struct drm_rect area = { };
	ktime_t now;

	guard(spinlock_irqsave)(&capture->store_lock);

	now = ktime_get();
	capture->polling = false;

	/* Further stores to those pages have gone unseen until now. */
	if (was_writable)
		capture->pauses.last = now;

	if (capture->pauses.drawing && (forced || sdbi_capture_finished(capture, now))) {
		sdbi_pauses_take_frame(&capture->pauses, now);
		swap(area, capture->damage);
	}

	return area;
}

/* Cleans the dirty pages, and takes the snapshot if it is due or @forced. */
static void sdbi_capture_snapshot(struct sdbi_capture *capture, bool forced)
{
	const struct fb_info *info = capture->info;
	struct drm_fb_helper *helper = info->par;
	const struct drm_framebuffer *fb = helper->fb;
	struct drm_rect all = DRM_RECT_INIT(0, 0, fb->width, fb->height);
	unsigned int cpp = fb->format->cpp[0];
	struct drm_rect area;

	lockdep_assert_held(&capture->lock);

	/* This holds up all stores by programs, so the copy is consistent. */
	guard(mutex)(&capture->pages.lock);

	area = sdbi_capture_take_damage(capture, forced);
	if (!drm_rect_intersect(&area, &all))
		return;

	for (int y = area.y1; y < area.y2; y++)
		iosys_map_memcpy_to(&helper->buffer->map, y * fb->pitches[0] + area.x1 * cpp,
				    info->screen_buffer + y * info->fix.line_length + area.x1 * cpp,
				    drm_rect_width(&area) * cpp);

	sdbi_rect_include(&capture->unshown, &area);
}

static void sdbi_capture_show(struct sdbi_capture *capture, bool wait)
{
	struct drm_fb_helper *helper = capture->info->par;

	lockdep_assert_held(&capture->lock);

	if (drm_rect_visible(&capture->unshown))
		sdbi_scene_redraw(to_sdbi(helper->dev), helper->buffer, &capture->unshown, wait);
	capture->unshown = (struct drm_rect) { };
}

static void sdbi_capture_show_work(struct work_struct *work)
{
	struct sdbi_capture *capture = container_of(work, struct sdbi_capture, show);

	guard(mutex)(&capture->lock);

	sdbi_capture_show(capture, false);
}

static void sdbi_capture_poll_work(struct kthread_work *work)
{
	struct sdbi_capture *capture = container_of(work, struct sdbi_capture, poll);

	guard(mutex)(&capture->lock);

	sdbi_capture_snapshot(capture, false);

	/* At this thread's priority, the conversion would hold up the thread that feeds the bus. */
	if (drm_rect_visible(&capture->unshown))
		queue_work(system_highpri_wq, &capture->show);
}

static enum hrtimer_restart sdbi_capture_timer(struct hrtimer *timer)
{
	struct sdbi_capture *capture = container_of(timer, struct sdbi_capture, timer);

	kthread_queue_work(capture->thread, &capture->poll);

	return HRTIMER_NORESTART;
}

/* Runs for fsync() and msync(), which flush the work of deferred I/O. */
static void sdbi_capture_sync_work(struct work_struct *work)
{
	struct fb_info *info = container_of(work, struct fb_info, deferred_work.work);
	struct sdbi_capture *capture = to_sdbi_capture(info);

	guard(mutex)(&capture->lock);

	sdbi_capture_snapshot(capture, true);
	sdbi_capture_show(capture, true);
}

static void sdbi_capture_end_frame(struct sdbi_capture *capture)
{
	guard(mutex)(&capture->lock);

	sdbi_capture_snapshot(capture, true);
	sdbi_capture_show(capture, false);
}

/* Takes what has been drawn so far as a finished frame. */
void sdbi_capture_now(struct fb_info *info)
{
	const struct drm_fb_helper *helper = info->par;

	/*
	 * A KMS client's commit holds the modeset locks for as long as its fence takes.
	 * The caller may hold the console's lock, so leave the frame to the next poll.
	 */
	if (!READ_ONCE(helper->dev->master))
		sdbi_capture_end_frame(to_sdbi_capture(info));
}

/* Returns whether the last store was made by another process, which may be in mid-frame. */
bool sdbi_capture_other_is_drawing(struct fb_info *info)
{
	struct sdbi_capture *capture = to_sdbi_capture(info);
	struct task_struct *task;

	guard(spinlock_irqsave)(&capture->store_lock);
	guard(rcu)();

	task = pid_task(capture->writer, PIDTYPE_PID);

	return task && !same_thread_group(task, current);
}

/* Reports that the console has drawn. It may be called in atomic context. */
void sdbi_capture_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	struct drm_rect area = DRM_RECT_INIT(x, y, width, height);

	/* In a panic, a CPU that has been stopped may hold the locks. */
	if (!oops_in_progress)
		sdbi_capture_add_store(to_sdbi_capture(info), &area, NULL);
}

/* Returns whether a write() that ends at @end completes a pass over the visible page. */
static bool sdbi_capture_page_written(struct sdbi_capture *capture, loff_t end)
{
	const struct fb_info *info = capture->info;

	guard(spinlock_irqsave)(&capture->store_lock);

	return end == (info->var.yoffset + info->var.yres) * info->fix.line_length &&
	       capture->damage.y1 <= info->var.yoffset;
}

ssize_t sdbi_capture_write(struct fb_info *info, const char __user *buf, size_t count,
			   loff_t *ppos)
{
	struct sdbi_capture *capture = to_sdbi_capture(info);
	loff_t offset = *ppos;
	void *data;

	if (offset > info->fix.smem_len)
		return -EFBIG;
	if (!count)
		return 0;

	count = min_t(size_t, count, info->fix.smem_len - offset);
	if (!count)
		return -ENOSPC;

	/* The source may take any time to come, or be this very memory. So fetch it first. */
	data = kvmalloc(count, GFP_KERNEL_ACCOUNT);
	if (!data)
		return -ENOMEM;
	count -= copy_from_user(data, buf, count);

	/* No snapshot is taken in the middle of a write(). */
	if (count) {
		guard(mutex)(&capture->pages.lock);

		memcpy(info->screen_buffer + offset, data, count);
		sdbi_capture_stored(&capture->pages, offset, count);
	}
	kvfree(data);
	if (!count)
		return -EFAULT;

	*ppos += count;
	if (sdbi_capture_page_written(capture, *ppos))
		sdbi_capture_now(info);

	return count;
}

int sdbi_capture_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	return sdbi_pages_mmap(&to_sdbi_capture(info)->pages, vma);
}

/* Gives @info its memory. Its size is set, and its DRM framebuffer exists. */
int sdbi_capture_init(struct fb_info *info)
{
	struct sdbi_capture *capture;
	int ret;

	capture = kzalloc(sizeof(*capture), GFP_KERNEL);
	if (!capture)
		return -ENOMEM;

	capture->info = info;
	mutex_init(&capture->lock);
	spin_lock_init(&capture->store_lock);
	hrtimer_setup(&capture->timer, sdbi_capture_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	kthread_init_work(&capture->poll, sdbi_capture_poll_work);
	INIT_WORK(&capture->show, sdbi_capture_show_work);

	capture->pages.stored = sdbi_capture_stored;
	ret = sdbi_pages_init(&capture->pages, info->fix.smem_len);
	if (ret)
		goto err_free;
	info->screen_buffer = capture->pages.memory;

	capture->thread = kthread_run_worker(0, "sdbi-fb/%s", dev_name(info->device));
	if (IS_ERR(capture->thread)) {
		ret = PTR_ERR(capture->thread);
		goto err_free_pages;
	}

	/* Behind a busy program, an ordinary thread may wait for a whole tick and miss a pause. */
	sched_set_fifo_low(capture->thread->task);

	info->fbdefio = &capture->defio;
	ret = sdbi_fb_fsync_init(info, sdbi_capture_sync_work);
	if (ret)
		goto err_destroy_thread;

	return 0;

err_destroy_thread:
	info->fbdefio = NULL;
	kthread_destroy_worker(capture->thread);
err_free_pages:
	sdbi_pages_fini(&capture->pages);
err_free:
	kfree(capture);
	return ret;
}

/* Nothing may draw on @info any more. */
void sdbi_capture_fini(struct fb_info *info)
{
	struct sdbi_capture *capture = to_sdbi_capture(info);

	/* With no frame left to wait for, a poll does not set the timer again. */
	sdbi_capture_end_frame(capture);
	hrtimer_cancel(&capture->timer);
	kthread_destroy_worker(capture->thread);
	cancel_work_sync(&capture->show);
	cancel_delayed_work_sync(&info->deferred_work);

	fb_deferred_io_cleanup(info);
	sdbi_pages_fini(&capture->pages);
	put_pid(capture->writer);
	kfree(capture);
}
