// SPDX-License-Identifier: GPL-2.0-or-later
/* File operations that the debugfs files of boards and panels share. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "sim.h"

struct bound_file {
	const struct sim_file *file;
	void *owner;
};

static int file_show(struct seq_file *m, void *unused)
{
	struct bound_file *bound = m->private;

	bound->file->show(bound->owner, m);

	return 0;
}

static int file_open(struct inode *inode, struct file *file)
{
	struct bound_file *bound = inode->i_private;

	if (!bound->file->size || !(file->f_mode & FMODE_READ))
		return single_open(file, file_show, bound);

	return single_open_size(file, file_show, bound, bound->file->size);
}

static ssize_t file_write(struct file *file, const char __user *buf, size_t len, loff_t *pos)
{
	struct bound_file *bound = file_inode(file)->i_private;
	char *text;
	int ret;

	if (!bound->file->write || len > PAGE_SIZE)
		return -EINVAL;

	text = memdup_user_nul(buf, len);
	if (IS_ERR(text))
		return PTR_ERR(text);

	ret = bound->file->write(bound->owner, text);
	kfree(text);
	if (ret)
		return ret;

	return len;
}

static const struct file_operations file_ops = {
	.owner = THIS_MODULE,
	.open = file_open,
	.read = seq_read,
	.write = file_write,
	.llseek = seq_lseek,
	.release = single_release,
};

static void file_remove(void *dentry)
{
	debugfs_remove(dentry);
}

int sim_files_add(struct device *dev, struct dentry *dir, const struct sim_file *table,
		  void *owner)
{
	for (; table->name; table++) {
		struct bound_file *bound = devm_kzalloc(dev, sizeof(*bound), GFP_KERNEL);
		struct dentry *dentry;
		int ret;

		if (!bound)
			return -ENOMEM;

		bound->file = table;
		bound->owner = owner;
		dentry = debugfs_create_file(table->name, table->write ? 0600 : 0400, dir, bound,
					     &file_ops);
		ret = devm_add_action_or_reset(dev, file_remove, dentry);
		if (ret)
			return ret;
	}

	return 0;
}
