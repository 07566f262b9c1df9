// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * meddle SEED NODE...: open, map, use, unmap and close these fbdev and DRM nodes in a random
 * order, until killed. Any call may fail, since the devices come and go.
 *
 * meddle copy SOURCE NODE: write() 256 bytes to the node from a mapping of the source.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define SLOTS		3
#define PAGE		4096
#define COPY_BYTES	256

static struct slot {
	int fd;
	char *map;
	int protection;
} slots[SLOTS];

static char **nodes;
static int node_count;

static void shut(struct slot *slot)
{
	close(slot->fd);
	slot->fd = -1;
}

static void reopen(struct slot *slot)
{
	shut(slot);
	slot->fd = open(nodes[rand() % node_count], O_RDWR);
}

static void unmap(struct slot *slot)
{
	if (slot->map != MAP_FAILED)
		munmap(slot->map, PAGE);
	slot->map = MAP_FAILED;
}

/* Of a card, this maps a new buffer, and may keep its dma-buf in place of the card. */
static void map(struct slot *slot)
{
	uint64_t size, offset = 0;
	uint32_t handle = 0, pitch;
	int exported;

	unmap(slot);
	if (!drmModeCreateDumbBuffer(slot->fd, 32, 32, 32, 0, &handle, &pitch, &size))
		drmModeMapDumbBuffer(slot->fd, handle, &offset);

	if (handle && rand() % 2 && !drmPrimeHandleToFD(slot->fd, handle, DRM_RDWR, &exported)) {
		shut(slot);
		slot->fd = exported;
		offset = 0;
	}

	slot->protection = rand() % 3 ? PROT_READ | PROT_WRITE : PROT_READ;
	slot->map = mmap(NULL, PAGE, slot->protection,
			 handle || rand() % 4 ? MAP_SHARED : MAP_PRIVATE, slot->fd, offset);
}

static void touch(struct slot *slot)
{
	if (slot->map == MAP_FAILED)
		return;

	if (slot->protection & PROT_WRITE)
		memset(slot->map, rand(), rand() % PAGE);
	else if (memchr(slot->map, 1, PAGE))
		msync(slot->map, PAGE, MS_SYNC);
}

static void touch_in_a_child(struct slot *slot)
{
	if (!fork()) {
		touch(slot);
		_exit(0);
	}
	wait(NULL);
}

/* The source may be the device's own memory. */
static void write_from_a_mapping(struct slot *slot)
{
	if (pwrite(slot->fd, slots[rand() % SLOTS].map, rand() % PAGE, 0) > 0 && rand() % 2)
		fsync(slot->fd);
}

static void control(struct slot *slot)
{
	struct fb_var_screeninfo var = { };

	if (rand() % 8)
		ioctl(slot->fd, rand() % 3 ? FBIO_WAITFORVSYNC : FBIOPAN_DISPLAY, &var);
	else
		ioctl(slot->fd, FBIOBLANK, rand() % 3 ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN);
}

/* Gives rmmod its chance. */
static void let_go(struct slot *first)
{
	for (int i = 0; i < SLOTS; i++) {
		struct slot *slot = &slots[(first - slots + i) % SLOTS];

		if (rand() % 2)
			shut(slot);
		unmap(slot);
		shut(slot);
	}
	usleep(rand() % 200000);
}

static int copy(const char *source, const char *node)
{
	void *data = mmap(NULL, COPY_BYTES, PROT_READ, MAP_SHARED, open(source, O_RDONLY), 0);

	if (write(open(node, O_WRONLY), data, COPY_BYTES) != COPY_BYTES)
		err(1, "write");

	return 0;
}

int main(int argc, char **argv)
{
	static void (* const steps[])(struct slot *) = {
		reopen, reopen, reopen, map, map, map, touch, touch, touch, touch_in_a_child,
		write_from_a_mapping, control, control, unmap, shut,
	};

	if (argc == 4 && !strcmp(argv[1], "copy"))
		return copy(argv[2], argv[3]);
	if (argc < 3)
		errx(2, "usage: meddle SEED NODE...");

	srand(atoi(argv[1]));
	nodes = argv + 2;
	node_count = argc - 2;
	for (int i = 0; i < SLOTS; i++)
		slots[i] = (struct slot){ .fd = -1, .map = MAP_FAILED };

	for (;;) {
		struct slot *slot = &slots[rand() % SLOTS];

		if (rand() % 40)
			steps[rand() % (sizeof(steps) / sizeof(*steps))](slot);
		else
			let_go(slot);
		usleep(rand() % 4000);
	}
}
