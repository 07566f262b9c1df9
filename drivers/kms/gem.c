// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Dumb buffers, and buffers imported from other devices. The GEM DMA helper
 * imports only contiguous ones, but this driver needs only a CPU mapping.
 */

#include <linux/dma-buf.h>
#include <linux/slab.h>

#include <drm/drm_gem.h>
#include <drm/drm_gem_dma_helper.h>
#include <drm/drm_prime.h>

#include "kms/gem.h"

/* Dumb buffers are contiguous, because the GPU of a Raspberry Pi 0 to 3 renders into no other. */
int sdbi_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			 struct drm_mode_create_dumb *args)
{
	/* Some programs ignore the pitch, so the rows are packed. */
	args->pitch = DIV_ROUND_UP_ULL(mul_u32_u32(args->width, args->bpp), BITS_PER_BYTE);
	args->size = mul_u32_u32(args->pitch, args->height);
	if (args->size > INT_MAX)
		return -EINVAL;

	return drm_gem_dma_dumb_create_internal(file, drm, args);
}

struct sdbi_import {
	struct drm_gem_object base;
	struct dma_buf *dma_buf;
	struct sg_table *table;
	struct iosys_map map;
};

static struct sdbi_import *to_sdbi_import(struct drm_gem_object *object)
{
	return container_of(object, struct sdbi_import, base);
}

static void sdbi_import_free(struct drm_gem_object *object)
{
	struct sdbi_import *import = to_sdbi_import(object);

	dma_buf_vunmap_unlocked(import->dma_buf, &import->map);
	drm_gem_object_release(object);
	drm_prime_gem_destroy(object, import->table);
	kfree(import);
}

static int sdbi_import_vmap(struct drm_gem_object *object, struct iosys_map *map)
{
	*map = to_sdbi_import(object)->map;

	return 0;
}

static const struct drm_gem_object_funcs sdbi_import_funcs = {
	.free = sdbi_import_free,
	.vmap = sdbi_import_vmap,
};

struct drm_gem_object *sdbi_gem_import(struct drm_device *drm,
				       struct dma_buf_attachment *attachment,
				       struct sg_table *table)
{
	struct dma_buf *dma_buf = attachment->dmabuf;
	struct sdbi_import *import;
	int ret;

	if (!PAGE_ALIGNED(dma_buf->size))
		return ERR_PTR(-EINVAL);

	import = kzalloc(sizeof(*import), GFP_KERNEL);
	if (!import)
		return ERR_PTR(-ENOMEM);

	/* Map it once here, and not for each frame. */
	ret = dma_buf_vmap_unlocked(dma_buf, &import->map);
	if (ret) {
		kfree(import);
		return ERR_PTR(ret);
	}

	import->dma_buf = dma_buf;
	import->table = table;
	import->base.funcs = &sdbi_import_funcs;
	drm_gem_private_object_init(drm, &import->base, dma_buf->size);

	return &import->base;
}
