/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_FLUSH_CONTROL_H
#define SDBI_FLUSH_CONTROL_H

#include "chips/settings.h"
#include "flush/flush.h"

/**
 * struct sdbi_status - What sysfs and debugfs show; see Documentation/controls.md
 * @controls: the settings that users can change
 * @format: the pixel format on the wire
 * @source: what drives the vblank clock
 * @beam: the speeds of the scan and the bus
 * @readable: the controller answers reads
 * @counts: what the loop has done
 * @windows: the windows that it has written
 * @bytes: the pixel data in them
 */
struct sdbi_status {
	struct sdbi_controls controls;
	enum sdbi_format format;
	enum sdbi_vblank_source source;
	struct sdbi_beam beam;
	bool readable;
	struct sdbi_counts counts;
	u64 windows;
	u64 bytes;
};

/* Changes some of @controls, or fails. It runs in the loop's thread. */
typedef int (*sdbi_edit_fn)(struct sdbi_controls *controls, const void *data);

int sdbi_flush_edit(struct sdbi_flush *flush, sdbi_edit_fn edit, const void *data);
int sdbi_flush_set_format(struct sdbi_flush *flush, enum sdbi_format format);
int sdbi_flush_restart(struct sdbi_flush *flush);
struct sdbi_status sdbi_flush_status(struct sdbi_flush *flush);

#endif
