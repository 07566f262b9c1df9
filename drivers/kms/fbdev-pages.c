// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The memory of /dev/fbN, and its mappings.
 *
 * Deferred I/O would do this job, but it follows only one device node. It misses
 * the stores through another, as in a container, and it keeps pointers to nodes
 * that have been deleted.
 */

#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/slab.h>
#include <linux/vmalloc.h>

#include "kms/fbdev-pages.h"

/**
 * struct sdbi_node - A device node through which the memory is mapped
 * @link: its place in the list of @pages
 * @pages: the memory. A mapping keeps its file open, and so this alive.
 * @mapping: the node's address space, which lasts for the same reason
 * @vmas: the number of mappings
 */
struct sdbi_node {
	struct list_head link;
	struct sdbi_pages *pages;
	struct address_space *mapping;
	unsigned int vmas;
};

static struct page *sdbi_pages_at(const struct sdbi_pages *pages, pgoff_t index)
{
	return vmalloc_to_page(pages->memory + index * PAGE_SIZE);
}

static void sdbi_pages_vm_open(struct vm_area_struct *vma)
{
	struct sdbi_node *node = vma->vm_private_data;

	guard(mutex)(&node->pages->lock);

	node->vmas++;
}

static void sdbi_pages_vm_close(struct vm_area_struct *vma)
{
	struct sdbi_node *node = vma->vm_private_data;

	guard(mutex)(&node->pages->lock);

	if (--node->vmas)
		return;

	list_del(&node->link);
	kfree(node);
}

static vm_fault_t sdbi_pages_fault(struct vm_fault *vmf)
{
	const struct sdbi_node *node = vmf->vma->vm_private_data;

	if (vmf->pgoff >= node->pages->count)
		return VM_FAULT_SIGBUS;

	vmf->page = sdbi_pages_at(node->pages, vmf->pgoff);
	get_page(vmf->page);

	return 0;
}

static vm_fault_t sdbi_pages_mkwrite(struct vm_fault *vmf)
{
	const struct sdbi_node *node = vmf->vma->vm_private_data;
	struct sdbi_pages *pages = node->pages;

	guard(mutex)(&pages->lock);

	__set_bit(vmf->pgoff, pages->dirty);
	pages->stored(pages, vmf->pgoff * PAGE_SIZE, PAGE_SIZE);

	/* The caller unlocks the page once it has made it writable. */
	lock_page(vmf->page);

	return VM_FAULT_LOCKED;
}

static const struct vm_operations_struct sdbi_pages_vm_ops = {
	.open = sdbi_pages_vm_open,
	.close = sdbi_pages_vm_close,
	.fault = sdbi_pages_fault,
	.page_mkwrite = sdbi_pages_mkwrite,
};

static struct sdbi_node *sdbi_pages_find_node(struct sdbi_pages *pages,
					      const struct address_space *mapping)
{
	struct sdbi_node *node;

	list_for_each_entry(node, &pages->nodes, link)
		if (node->mapping == mapping)
			return node;

	return NULL;
}

int sdbi_pages_mmap(struct sdbi_pages *pages, struct vm_area_struct *vma)
{
	struct sdbi_node *spare __free(kfree) = kzalloc(sizeof(*spare), GFP_KERNEL);
	struct sdbi_node *node;

	if (!spare)
		return -ENOMEM;

	guard(mutex)(&pages->lock);

	node = sdbi_pages_find_node(pages, vma->vm_file->f_mapping);
	if (!node) {
		swap(node, spare);
		node->pages = pages;
		node->mapping = vma->vm_file->f_mapping;
		list_add(&node->link, &pages->nodes);
	}
	node->vmas++;

	vma->vm_ops = &sdbi_pages_vm_ops;
	vma->vm_private_data = node;
	vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);

	return 0;
}

/**
 * sdbi_pages_clean() - Unmap the dirty pages, so that the next store to each is reported
 * @pages: the memory, whose lock is held. No mapping can change it until that is dropped.
 *
 * Return: whether any page was dirty.
 */
bool sdbi_pages_clean(struct sdbi_pages *pages)
{
	unsigned int index, start, end;
	struct sdbi_node *node;

	lockdep_assert_held(&pages->lock);

	if (bitmap_empty(pages->dirty, pages->count))
		return false;

	/* A fault that is under way would map its page after the unmapping. */
	for_each_set_bit(index, pages->dirty, pages->count) {
		struct page *page = sdbi_pages_at(pages, index);

		lock_page(page);
		unlock_page(page);
	}

	for_each_set_bitrange(start, end, pages->dirty, pages->count)
		list_for_each_entry(node, &pages->nodes, link)
			unmap_mapping_range(node->mapping, start * PAGE_SIZE,
					    (end - start) * PAGE_SIZE, false);
	bitmap_zero(pages->dirty, pages->count);

	return true;
}

/* The caller sets @pages->stored. */
int sdbi_pages_init(struct sdbi_pages *pages, size_t size)
{
	pages->count = DIV_ROUND_UP(size, PAGE_SIZE);
	mutex_init(&pages->lock);
	INIT_LIST_HEAD(&pages->nodes);

	pages->dirty = bitmap_zalloc(pages->count, GFP_KERNEL);
	if (!pages->dirty)
		return -ENOMEM;

	pages->memory = vzalloc(PAGE_ALIGN(size));
	if (!pages->memory) {
		bitmap_free(pages->dirty);
		return -ENOMEM;
	}

	return 0;
}

void sdbi_pages_fini(struct sdbi_pages *pages)
{
	vfree(pages->memory);
	bitmap_free(pages->dirty);
}
