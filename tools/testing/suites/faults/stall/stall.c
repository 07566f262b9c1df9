// SPDX-License-Identifier: GPL-2.0-or-later
/* /dev/stall maps like a file on a network share that hangs: a white page takes 3 s to come. */

#include <linux/delay.h>
#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/module.h>

#define STALL_MS	3000

static vm_fault_t stall_fault(struct vm_fault *vmf)
{
	vmf->page = alloc_page(GFP_KERNEL);
	if (!vmf->page)
		return VM_FAULT_OOM;

	memset(page_address(vmf->page), 0xff, PAGE_SIZE);
	msleep(STALL_MS);

	return 0;
}

static int stall_mmap(struct file *file, struct vm_area_struct *vma)
{
	static const struct vm_operations_struct ops = { .fault = stall_fault };

	vma->vm_ops = &ops;

	return 0;
}

static const struct file_operations stall_fops = {
	.owner = THIS_MODULE,
	.mmap = stall_mmap,
};

static struct miscdevice stall_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "stall",
	.fops = &stall_fops,
};
module_misc_device(stall_device);

MODULE_DESCRIPTION("Memory whose page faults take seconds");
MODULE_LICENSE("GPL");
