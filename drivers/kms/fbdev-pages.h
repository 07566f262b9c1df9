/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_FBDEV_PAGES_H
#define SDBI_KMS_FBDEV_PAGES_H

#include <linux/mutex.h>
#include <linux/types.h>

struct vm_area_struct;

/**
 * struct sdbi_pages - Memory whose mappings report the first store to each page
 * @memory: the pages
 * @count: their number
 * @stored: is told of each page that becomes writable; called with @lock held
 * @lock: guards all below, and holds up every store to a page that is not dirty.
 *	Page faults take it, so user memory must not be touched under it.
 * @dirty: a bit for each page that may be mapped writable
 * @nodes: the device nodes through which the memory is mapped
 */
struct sdbi_pages {
	void *memory;
	unsigned int count;
	void (*stored)(struct sdbi_pages *pages, u32 offset, u32 size);

	struct mutex lock; /* see above */
	unsigned long *dirty;
	struct list_head nodes;
};

int sdbi_pages_init(struct sdbi_pages *pages, size_t size);
void sdbi_pages_fini(struct sdbi_pages *pages);
int sdbi_pages_mmap(struct sdbi_pages *pages, struct vm_area_struct *vma);
bool sdbi_pages_clean(struct sdbi_pages *pages);

#endif
