/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FRAME_CONVERT_H
#define SDBI_FRAME_CONVERT_H

#include "frame/layout.h"
#include "frame/orientation.h"
#include "frame/source.h"

struct drm_rect sdbi_convert(u8 *dst, const struct sdbi_layout *layout,
			     const struct sdbi_source *src, const struct drm_rect *clip,
			     struct sdbi_row_buffers *buffers);

#endif
