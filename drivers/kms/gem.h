/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_GEM_H
#define SDBI_KMS_GEM_H

struct dma_buf_attachment;
struct drm_device;
struct drm_file;
struct drm_mode_create_dumb;
struct sg_table;

int sdbi_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			 struct drm_mode_create_dumb *args);
struct drm_gem_object *sdbi_gem_import(struct drm_device *drm,
				       struct dma_buf_attachment *attachment,
				       struct sg_table *table);

#endif
