// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Captures finished frames from the memory of /dev/fbN.
 *
 * Deferred I/O write-protects the mapping, and so reports the first store to each
 * page. While a program draws, a thread has the pages protected again and again.
 * When the faults stop, it copies what has changed to the DRM framebuffer. That
 * snapshot is then shown without a commit, so it never waits for an earlier flip.
 */

#include <linux/cleanup.h>
#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/mm.h>
#include <linux/pid.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <drm/drm_fb_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include <sdbi-fbdev.h>

#include "kms/device.h"
#include "kms/fbdev-capture.h"
#include "kms/scene.h"
#include "timing/pauses.h"

/**
 * struct sdbi_capture - Follows the drawing on one fbdev device
 * @info: the device
 * @defio: its deferred I/O
 * @defio_work: the function of deferred I/O that write-protects the dirty pages
 * @defio_vm_ops: the operations that deferred I/O gives a mapping
 * @timer: starts @poll
 * @thread: runs @poll
 * @poll: takes the snapshot if the frame is finished
 * @show: shows the snapshot
 * @lock: guards the snapshot, @forced and @unshown. It is taken before the
 *	modeset locks and the lock of deferred I/O, and never in a page fault.
 * @forced: the snapshot is to be taken whether or not the frame looks finished
 * @unshown: the area of the snapshot that has changed since it was last shown
 * @store_lock: guards all below; the console takes it in any context
 * @pauses: the times of the stores
 * @damage: the area that has been drawn on since the last snapshot
 * @writer: the task that made the last store, or NULL if the console did
 * @polling: @timer has been set for the stores since the last poll
 */
struct sdbi_capture {
	struct fb_info *info;
	struct fb_deferred_io defio;
	work_func_t defio_work;
	const struct vm_operations_struct *defio_vm_ops;
	struct hrtimer timer;
	struct kthread_worker *thread;
	struct kthread_work poll;
	struct work_struct show;

	struct mutex lock; /* see above */
	bool forced;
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

	if (writer != capture->writer) {
		put_pid(capture->writer);
		capture->writer = get_pid(writer);
	}

	if (!capture->polling)
		hrtimer_start(&capture->timer, sdbi_pauses_next_poll(&capture->pauses, now),
			      HRTIMER_MODE_ABS);
	capture->polling = true;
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
static struct drm_rect sdbi_capture_take_damage(struct sdbi_capture *capture,
						struct list_head *dirty_pages)
{
	struct fb_deferred_io_pageref *page;
	struct drm_rect area = { };
	ktime_t now;

	guard(spinlock_irqsave)(&capture->store_lock);

	now = ktime_get();
	capture->polling = false;

	/* These pages were writable until now, so stores to them have gone unseen. */
	list_for_each_entry(page, dirty_pages, list) {
		struct drm_rect rows = sdbi_capture_rows(capture->info, page->offset, PAGE_SIZE);

		sdbi_rect_include(&capture->damage, &rows);
		capture->pauses.last = now;
	}

	if (capture->pauses.drawing && (capture->forced || sdbi_capture_finished(capture, now))) {
		sdbi_pauses_take_frame(&capture->pauses, now);
		swap(area, capture->damage);
	}

	return area;
}

/* Deferred I/O holds up all stores to the mapping during this call, so the copy is consistent. */
static void sdbi_capture_deferred_io(struct fb_info *info, struct list_head *dirty_pages)
{
	struct sdbi_capture *capture = to_sdbi_capture(info);
	struct drm_rect area = sdbi_capture_take_damage(capture, dirty_pages);
	struct drm_fb_helper *helper = info->par;
	const struct drm_framebuffer *fb = helper->fb;
	struct drm_rect all = DRM_RECT_INIT(0, 0, fb->width, fb->height);
	unsigned int cpp = fb->format->cpp[0];

	if (!drm_rect_intersect(&area, &all))
		return;

	for (int y = area.y1; y < area.y2; y++)
		iosys_map_memcpy_to(&helper->buffer->map, y * fb->pitches[0] + area.x1 * cpp,
				    info->screen_buffer + y * info->fix.line_length + area.x1 * cpp,
				    drm_rect_width(&area) * cpp);

	sdbi_rect_include(&capture->unshown, &area);
}

/* Write-protects the dirty pages, and takes the snapshot if it is due or @forced. */
static void sdbi_capture_snapshot(struct sdbi_capture *capture, bool forced)
{
	lockdep_assert_held(&capture->lock);

	capture->forced = forced;
	capture->defio_work(&capture->info->deferred_work.work);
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

/* Runs for fsync(), msync() and the last close(), which flush the work of deferred I/O. */
static void sdbi_capture_sync_work(struct work_struct *work)
{
	struct fb_info *info = container_of(work, struct fb_info, deferred_work.work);
	struct sdbi_capture *capture = to_sdbi_capture(info);

	guard(mutex)(&capture->lock);

	sdbi_capture_snapshot(capture, true);

	/* Of those, only close() holds this lock. A script may close after each row. */
	sdbi_capture_show(capture, !mutex_is_locked(&info->lock));
}

/* Takes what has been drawn so far as a finished frame. */
void sdbi_capture_now(struct fb_info *info)
{
	struct sdbi_capture *capture = to_sdbi_capture(info);

	guard(mutex)(&capture->lock);

	sdbi_capture_snapshot(capture, true);
	sdbi_capture_show(capture, false);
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
	struct drm_rect rows;
	ssize_t written;

	/* No snapshot is taken in the middle of a write(). */
	guard(mutex)(&capture->lock);

	written = sdbi_fb_sys_write(info, buf, count, ppos);
	if (written <= 0)
		return written;

	rows = sdbi_capture_rows(info, offset, written);
	sdbi_capture_add_store(capture, &rows, task_pid(current));

	/* As after a page fault, so that fsync() finds work to flush */
	schedule_delayed_work(&info->deferred_work, capture->defio.delay);

	if (sdbi_capture_page_written(capture, offset + written)) {
		sdbi_capture_snapshot(capture, true);
		sdbi_capture_show(capture, false);
	}

	return written;
}

/* A mapping keeps its file open, and so the device's memory alive. */
static struct sdbi_capture *sdbi_capture_of_vma(const struct vm_area_struct *vma)
{
	return to_sdbi_capture(vma->vm_file->private_data);
}

static void sdbi_capture_vm_open(struct vm_area_struct *vma)
{
	const struct vm_operations_struct *ops = sdbi_capture_of_vma(vma)->defio_vm_ops;

	if (ops->open)
		ops->open(vma);
}

static void sdbi_capture_vm_close(struct vm_area_struct *vma)
{
	const struct vm_operations_struct *ops = sdbi_capture_of_vma(vma)->defio_vm_ops;

	if (ops->close)
		ops->close(vma);
}

static vm_fault_t sdbi_capture_vm_fault(struct vm_fault *vmf)
{
	return sdbi_capture_of_vma(vmf->vma)->defio_vm_ops->fault(vmf);
}

static vm_fault_t sdbi_capture_vm_page_mkwrite(struct vm_fault *vmf)
{
	struct sdbi_capture *capture = sdbi_capture_of_vma(vmf->vma);
	struct drm_rect rows = sdbi_capture_rows(capture->info, vmf->pgoff * PAGE_SIZE, PAGE_SIZE);
	vm_fault_t ret = capture->defio_vm_ops->page_mkwrite(vmf);

	/* Only now is the page listed as dirty, so that the poll is sure to protect it again. */
	sdbi_capture_add_store(capture, &rows, task_pid(current));

	return ret;
}

static const struct vm_operations_struct sdbi_capture_vm_ops = {
	.open = sdbi_capture_vm_open,
	.close = sdbi_capture_vm_close,
	.fault = sdbi_capture_vm_fault,
	.page_mkwrite = sdbi_capture_vm_page_mkwrite,
};

int sdbi_capture_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	int ret;

	ret = fb_deferred_io_mmap(info, vma);
	if (ret)
		return ret;

	to_sdbi_capture(info)->defio_vm_ops = vma->vm_ops;
	vma->vm_ops = &sdbi_capture_vm_ops;

	return 0;
}

/* Sets up deferred I/O for @info, whose memory and DRM framebuffer exist. */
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

	capture->thread = kthread_run_worker(0, "sdbi-fb/%s", dev_name(info->device));
	if (IS_ERR(capture->thread)) {
		ret = PTR_ERR(capture->thread);
		goto err_free;
	}

	/* Behind a busy program, an ordinary thread may wait for a whole tick and miss a pause. */
	sched_set_fifo_low(capture->thread->task);

	/* The work of deferred I/O is never to fall due, but to wait until it is flushed. */
	capture->defio.delay = MAX_JIFFY_OFFSET;
	capture->defio.deferred_io = sdbi_capture_deferred_io;
	info->fbdefio = &capture->defio;
	ret = fb_deferred_io_init(info);
	if (ret)
		goto err_destroy_thread;

	capture->defio_work = info->deferred_work.work.func;
	INIT_DELAYED_WORK(&info->deferred_work, sdbi_capture_sync_work);

	return 0;

err_destroy_thread:
	info->fbdefio = NULL;
	kthread_destroy_worker(capture->thread);
err_free:
	kfree(capture);
	return ret;
}

/* Nothing may draw on @info any more. */
void sdbi_capture_fini(struct fb_info *info)
{
	struct sdbi_capture *capture = to_sdbi_capture(info);

	/* With no frame left to wait for, a poll does not set the timer again. */
	sdbi_capture_now(info);
	hrtimer_cancel(&capture->timer);
	kthread_destroy_worker(capture->thread);
	cancel_work_sync(&capture->show);
	cancel_delayed_work_sync(&info->deferred_work);

	fb_deferred_io_cleanup(info);
	put_pid(capture->writer);
	kfree(capture);
}
