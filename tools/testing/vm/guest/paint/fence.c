// SPDX-License-Identifier: GPL-2.0-or-later
/* Fences: a renderer's, imitated with the kernel's sw_sync, and the CRTC's out-fence */

#include <fcntl.h>
#include <linux/dma-buf.h>
#include <linux/sync_file.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <xf86drm.h>

#include "paint.h"

/* sw_sync has no public header. */
struct sw_sync_fence {
	uint32_t value;
	char name[32];
	int32_t fd;
};

#define SW_SYNC_CREATE		_IOWR('W', 0, struct sw_sync_fence)
#define SW_SYNC_INCREMENT	_IOW('W', 1, uint32_t)

static int timeline, out_fence;
static uint32_t signalled;

static int new_fence(void)
{
	struct sw_sync_fence fence = { .value = signalled + 1 };

	if (timeline <= 0)
		timeline = open("/sys/kernel/debug/sync/sw_sync", O_RDWR);
	return timeline < 0 || ioctl(timeline, SW_SYNC_CREATE, &fence) ? -1 : fence.fd;
}

/* fence ID: the buffer is being written, until the next signal */
int do_fence(void)
{
	struct dma_buf_import_sync_file sync = { .flags = DMA_BUF_SYNC_WRITE, .fd = new_fence() };
	int dmabuf, ret;

	if (sync.fd < 0 || drmPrimeHandleToFD(device, next_buffer()->handle, 0, &dmabuf))
		return -1;
	ret = ioctl(dmabuf, DMA_BUF_IOCTL_IMPORT_SYNC_FILE, &sync);
	close(dmabuf);
	close(sync.fd);
	return ret;
}

/* in-fence: the next commit is to wait for the next signal */
int do_in_fence(void)
{
	int fence = new_fence();

	return fence < 0 ? -1 : set_plane("IN_FENCE_FD", fence);
}

/* signal */
int do_signal(void)
{
	uint32_t step = 1;

	signalled += step;
	return ioctl(timeline, SW_SYNC_INCREMENT, &step);
}

/* out-fence: the next commit is to return one */
int do_out_fence(void)
{
	if (out_fence > 0)
		close(out_fence);
	return set_crtc("OUT_FENCE_PTR", (uintptr_t)&out_fence);
}

/* out-state: report whether the last out-fence is signalled, and since when */
int do_out_state(void)
{
	struct sync_fence_info fence = {};
	struct sync_file_info file = { .num_fences = 1, .sync_fence_info = (uintptr_t)&fence };

	if (ioctl(out_fence, SYNC_IOC_FILE_INFO, &file))
		return -1;
	fprintf(report, "out %d %llu\n", fence.status, fence.timestamp_ns);
	return 0;
}
