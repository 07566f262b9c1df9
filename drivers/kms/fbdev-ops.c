// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The device /dev/fbN: its memory, the console's drawing, and its ioctls.
 */

#include <linux/cleanup.h>
#include <linux/fb.h>
#include <linux/module.h>
#include <linux/wait_bit.h>

#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include <sdbi-fbdev.h>

#include "kms/device.h"
#include "kms/fbdev-capture.h"
#include "kms/fbdev-console.h"
#include "kms/fbdev-ops.h"

/* Several periods of the slowest vblank */
#define SDBI_VSYNC_TIMEOUT_MS	100

/* Counts the DRM devices that have had an fbdev device, and the calls that are destroying one */
static atomic_t sdbi_fbdev_count;

static void sdbi_fbdev_count_down(struct drm_device *drm, void *unused)
{
	if (atomic_dec_and_test(&sdbi_fbdev_count))
		wake_up_var(&sdbi_fbdev_count);
}

void sdbi_fbdev_wait_until_destroyed(void)
{
	wait_var_event(&sdbi_fbdev_count, !atomic_read(&sdbi_fbdev_count));
}

static struct sdbi_device *sdbi_fbdev_device(const struct fb_info *info)
{
	const struct drm_fb_helper *helper = info->par;

	return to_sdbi(helper->dev);
}

static void sdbi_fbdev_end_own_frame(struct fb_info *info)
{
	if (!sdbi_capture_other_is_drawing(info))
		sdbi_capture_now(info);
}

/* With an owner in the operations, the console too would keep the module from being unloaded. */
static int sdbi_fbdev_open(struct fb_info *info, int user)
{
	struct sdbi_device *sdbi = sdbi_fbdev_device(info);

	if (!user)
		sdbi_console_attached(sdbi);
	else if (try_module_get(THIS_MODULE))
		atomic_inc(&sdbi->keep.fbdev_users);
	else
		return -ENODEV;

	return 0;
}

static int sdbi_fbdev_release(struct fb_info *info, int user)
{
	if (!user)
		return 0;

	sdbi_fbdev_end_own_frame(info);
	atomic_dec(&sdbi_fbdev_device(info)->keep.fbdev_users);
	module_put(THIS_MODULE);

	return 0;
}

static void sdbi_fbdev_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	if (sdbi_fbdev_device(info)->props.no_console)
		return;

	sys_fillrect(info, rect);
	sdbi_capture_damage(info, rect->dx, rect->dy, rect->width, rect->height);
}

static void sdbi_fbdev_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (sdbi_fbdev_device(info)->props.no_console)
		return;

	sys_copyarea(info, area);
	sdbi_capture_damage(info, area->dx, area->dy, area->width, area->height);
}

static void sdbi_fbdev_blit_rows(struct fb_info *info, const struct fb_image *image)
{
	/* The console's glyphs have a bit for each pixel, and its logo has a byte. */
	u32 pitch = image->depth == 1 ? DIV_ROUND_UP(image->width, BITS_PER_BYTE) : image->width;
	struct fb_image row = *image;

	row.height = 1;
	for (; row.dy < image->dy + image->height; row.dy++, row.data += pitch)
		sys_imageblit(info, &row);
}

static void sdbi_fbdev_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (sdbi_fbdev_device(info)->props.no_console)
		return;

	/* sys_imageblit() may miss the next row, and the buffer, if rows are not whole words. */
	if (IS_ALIGNED(info->fix.line_length, sizeof(u32)))
		sys_imageblit(info, image);
	else
		sdbi_fbdev_blit_rows(info, image);

	sdbi_capture_damage(info, image->dx, image->dy, image->width, image->height);
}

static int sdbi_fbdev_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	/* The helper would accept a smaller size, which is not shown. So round it up. */
	var->xres = max(var->xres, info->var.xres);
	var->yres = max(var->yres, info->var.yres);
	if (var->xres != info->var.xres || var->yres != info->var.yres)
		return -EINVAL;

	return sdbi_fb_helper_check_var(var, info);
}

/*
 * Readies the next commit to show all that has been drawn, at the offset that the
 * device reports. The helper ignores an offset that FBIOPUT_VSCREENINFO has set.
 */
static void sdbi_fbdev_prepare_commit(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_mode_set *modeset;

	if (oops_in_progress)
		return;

	sdbi_capture_now(info);

	guard(mutex)(&helper->client.modeset_mutex);

	drm_client_for_each_modeset(modeset, &helper->client) {
		modeset->x = info->var.xoffset;
		modeset->y = info->var.yoffset;
	}
}

static int sdbi_fbdev_set_par(struct fb_info *info)
{
	sdbi_fbdev_prepare_commit(info);

	return drm_fb_helper_set_par(info);
}

static int sdbi_fbdev_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	sdbi_fbdev_prepare_commit(info);

	return drm_fb_helper_pan_display(var, info);
}

/*
 * The helper's wait holds locks that every other program needs, and warns if the
 * display is turned off or unbound meanwhile.
 */
static int sdbi_fbdev_wait_for_vsync(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_crtc *crtc = helper->client.modesets[0].crtc;
	u64 count;

	if (READ_ONCE(helper->dev->master))
		return -EBUSY;

	/* A program waits for the vblank between two frames. */
	sdbi_fbdev_end_own_frame(info);

	if (drm_crtc_vblank_get(crtc))
		return 0;

	count = drm_crtc_vblank_count(crtc);
	wait_event_timeout(*drm_crtc_vblank_waitqueue(crtc), drm_crtc_vblank_count(crtc) != count,
			   msecs_to_jiffies(SDBI_VSYNC_TIMEOUT_MS));
	drm_crtc_vblank_put(crtc);

	return 0;
}

static int sdbi_fbdev_unlocked_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	return cmd == FBIO_WAITFORVSYNC ? sdbi_fbdev_wait_for_vsync(info) : -ENOTTY;
}

/* The core holds the device's lock for this call, though not for that of a 32-bit program. */
static int sdbi_fbdev_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	int ret;

	unlock_fb_info(info);
	ret = sdbi_fbdev_unlocked_ioctl(info, cmd, arg);
	lock_fb_info(info);

	return ret;
}

static void sdbi_fbdev_destroy(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	/* Releasing the helper may free the DRM device, and sleep after that. */
	atomic_inc(&sdbi_fbdev_count);

	sdbi_console_fini(to_sdbi(helper->dev));
	sdbi_capture_fini(info);
	drm_fb_helper_fini(helper);

	drm_client_buffer_vunmap(helper->buffer);
	drm_client_buffer_delete(helper->buffer);
	sdbi_fb_helper_release(helper);

	sdbi_fbdev_count_down(NULL, NULL);
}

static const struct fb_ops sdbi_fbdev_ops = {
	.fb_open = sdbi_fbdev_open,
	.fb_release = sdbi_fbdev_release,
	.fb_read = fb_sys_read,
	.fb_write = sdbi_capture_write,
	.fb_mmap = sdbi_capture_mmap,
	.fb_fillrect = sdbi_fbdev_fillrect,
	.fb_copyarea = sdbi_fbdev_copyarea,
	.fb_imageblit = sdbi_fbdev_imageblit,
	.fb_check_var = sdbi_fbdev_check_var,
	.fb_set_par = sdbi_fbdev_set_par,
	.fb_pan_display = sdbi_fbdev_pan_display,
	.fb_setcmap = drm_fb_helper_setcmap,
	.fb_blank = drm_fb_helper_blank,
	.fb_ioctl = sdbi_fbdev_ioctl,
	.fb_compat_ioctl = sdbi_fbdev_unlocked_ioctl,
	.fb_destroy = sdbi_fbdev_destroy,
};

/* The helper's own tracking of damage is not used, but it needs this table. */
static const struct drm_fb_helper_funcs sdbi_fbdev_helper_funcs;

static int sdbi_fbdev_init_info(struct drm_fb_helper *helper,
				struct drm_fb_helper_surface_size *sizes)
{
	struct fb_info *info = sdbi_fb_helper_info(helper);
	const struct drm_framebuffer *fb = helper->fb;

	if (IS_ERR(info))
		return PTR_ERR(info);

	drm_fb_helper_fill_info(info, helper, sizes);
	info->fbops = &sdbi_fbdev_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;

	/* Many programs never ask for the pitch, so neither the rows nor the end are padded. */
	info->fix.line_length = fb->width * fb->format->cpp[0];
	info->fix.smem_len = fb->height * info->fix.line_length;

	return sdbi_capture_init(info);
}

int sdbi_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	u32 fourcc = drm_mode_legacy_fb_format(sizes->surface_bpp, sizes->surface_depth);
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	atomic_inc(&sdbi_fbdev_count);
	ret = drmm_add_action_or_reset(helper->dev, sdbi_fbdev_count_down, NULL);
	if (ret)
		return ret;

	sdbi_console_init(to_sdbi(helper->dev));

	/* The mode must fit, even if drm_fbdev_overalloc is below 100. */
	buffer = drm_client_buffer_create_dumb(&helper->client, sizes->surface_width,
					       max(sizes->surface_height, sizes->fb_height),
					       fourcc);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret)
		goto err_delete;

	helper->buffer = buffer;
	helper->fb = buffer->fb;
	ret = sdbi_fbdev_init_info(helper, sizes);
	if (ret)
		goto err_vunmap;

	helper->funcs = &sdbi_fbdev_helper_funcs;

	return 0;

err_vunmap:
	helper->fb = NULL;
	helper->buffer = NULL;
	drm_client_buffer_vunmap(buffer);
err_delete:
	drm_client_buffer_delete(buffer);
	return ret;
}
