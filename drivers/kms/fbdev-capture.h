/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_KMS_FBDEV_CAPTURE_H
#define SDBI_KMS_FBDEV_CAPTURE_H

#include <linux/types.h>

struct fb_info;
struct vm_area_struct;

int sdbi_capture_init(struct fb_info *info);
void sdbi_capture_fini(struct fb_info *info);
int sdbi_capture_mmap(struct fb_info *info, struct vm_area_struct *vma);
ssize_t sdbi_capture_write(struct fb_info *info, const char __user *buf, size_t count,
			   loff_t *ppos);
void sdbi_capture_damage(struct fb_info *info, u32 x, u32 y, u32 width, u32 height);
void sdbi_capture_now(struct fb_info *info);
bool sdbi_capture_other_is_drawing(struct fb_info *info);

#endif
