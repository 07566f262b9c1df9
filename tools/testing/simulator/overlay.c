// SPDX-License-Identifier: GPL-2.0-or-later
/* Applies and removes device-tree overlays, so that one boot can run many boards. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "sim.h"

#define MAX_OVERLAYS	16
#define MAX_BLOB	SZ_64K

struct upload {
	size_t len;
	/* The second word of a blob is its length. */
	__be32 blob[MAX_BLOB / sizeof(__be32)];
};

static DEFINE_MUTEX(overlay_lock);	/* guards the next two */
static int overlay_ids[MAX_OVERLAYS];
static unsigned int overlay_count;

static int board_error;

/* Called when a board fails to probe, so that the write of its overlay fails too. */
void sim_overlay_refuse(int error)
{
	WRITE_ONCE(board_error, error);
}

static int overlay_apply(const struct upload *upload)
{
	int id = 0, ret;

	guard(mutex)(&overlay_lock);

	if (overlay_count == MAX_OVERLAYS)
		return -ENOSPC;

	WRITE_ONCE(board_error, 0);
	ret = of_overlay_fdt_apply(upload->blob, upload->len, &id, NULL);
	wait_for_device_probe();
	if (!ret)
		ret = READ_ONCE(board_error);
	if (ret)
		of_overlay_remove(&id);
	else
		overlay_ids[overlay_count++] = id;

	return ret;
}

static int overlay_remove(void *unused, u64 wanted)
{
	int i, ret = wanted ? -ENOENT : 0;

	guard(mutex)(&overlay_lock);

	for (i = overlay_count - 1; i >= 0; i--) {
		int id = overlay_ids[i];

		if (wanted && id != wanted)
			continue;

		ret = of_overlay_remove(&id);
		if (ret)
			break;

		overlay_count--;
		memmove(&overlay_ids[i], &overlay_ids[i + 1], (overlay_count - i) * sizeof(id));
	}

	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(remove_ops, NULL, overlay_remove, "%llu\n");

static int overlay_open(struct inode *inode, struct file *file)
{
	struct upload *upload = kvzalloc(sizeof(*upload), GFP_KERNEL);

	file->private_data = upload;

	return upload ? 0 : -ENOMEM;
}

static ssize_t overlay_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	char text[MAX_OVERLAYS * 12];
	unsigned int i, used = 0;

	scoped_guard(mutex, &overlay_lock)
		for (i = 0; i < overlay_count; i++)
			used += scnprintf(text + used, sizeof(text) - used, "%d\n", overlay_ids[i]);

	return simple_read_from_buffer(buf, len, pos, text, used);
}

static ssize_t overlay_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct upload *upload = file->private_data;
	int ret;

	if (len > MAX_BLOB - upload->len)
		return -EFBIG;
	if (copy_from_user((u8 *)upload->blob + upload->len, buf, len))
		return -EFAULT;

	upload->len += len;
	if (upload->len < 2 * sizeof(__be32))
		return len;
	if (be32_to_cpu(upload->blob[1]) > MAX_BLOB)
		return -EINVAL;
	if (upload->len < be32_to_cpu(upload->blob[1]))
		return len;

	ret = overlay_apply(upload);
	upload->len = 0;
	if (ret)
		return ret;

	return len;
}

static int overlay_release(struct inode *inode, struct file *file)
{
	kvfree(file->private_data);

	return 0;
}

static const struct file_operations overlay_ops = {
	.owner = THIS_MODULE,
	.open = overlay_open,
	.read = overlay_read,
	.write = overlay_write,
	.release = overlay_release,
};

void sim_overlay_init(void)
{
	debugfs_create_file("overlay", 0600, sim_debugfs, NULL, &overlay_ops);
	debugfs_create_file_unsafe("remove", 0200, sim_debugfs, NULL, &remove_ops);
}

void sim_overlay_exit(void)
{
	overlay_remove(NULL, 0);
}
