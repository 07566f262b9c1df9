// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Statistics. There is no file for raw commands: one of them could program
 * the chip's NVM, or make its frame memory differ from the shadow.
 */

#include <linux/math64.h>
#include <linux/seq_file.h>

#include <drm/drm_debugfs.h>
#include <drm/drm_file.h>

#include "debugfs.h"
#include "flush/control.h"
#include "frame/compose.h"
#include "kms/device.h"

static int sdbi_stats_show(struct seq_file *file, void *unused)
{
	struct drm_info_node *node = file->private;
	struct sdbi_device *sdbi = to_sdbi(node->minor->dev);
	const struct sdbi_controller *ctrl = &sdbi->panel.ctrl;
	const struct sdbi_canvas *canvas = READ_ONCE(sdbi->canvas);
	struct sdbi_status status = sdbi_flush_status(&sdbi->flush);

	seq_printf(file, "chip: %s\n", ctrl->chip->name);
	seq_printf(file, "bus: %s\n", ctrl->bus->name);
	seq_printf(file, "format: %s\n", sdbi_format_name(status.format));
	seq_printf(file, "sync: %s\n", sdbi_vblank_source_name(status.source));
	seq_printf(file, "readable: %d\n", status.readable);
	seq_printf(file, "frames: %llu\n", status.counts.frames);
	seq_printf(file, "bytes: %llu\n", status.bytes);
	seq_printf(file, "windows: %llu\n", status.windows);
	seq_printf(file, "scrolls: %llu\n", status.counts.scrolls);
	seq_printf(file, "late_frames: %llu\n", status.counts.late_frames);
	seq_printf(file, "errors: %llu\n", status.counts.errors);
	seq_printf(file, "refresh_mhz: %llu\n", div_u64(PSEC_PER_SEC, status.beam.period_ns));
	seq_printf(file, "bus_bps: %llu\n",
		   div_u64(BITS_PER_BYTE * PSEC_PER_SEC, status.beam.speed.byte_ps));
	seq_printf(file, "window_ns: %u\n", status.beam.speed.window_ns);
	seq_printf(file, "scaler_bytes: %llu\n", canvas ? canvas->bytes_read : 0);

	return 0;
}

void sdbi_debugfs_init(struct drm_minor *minor)
{
	static const struct drm_info_list stats = { .name = "stats", .show = sdbi_stats_show };

	drm_debugfs_create_files(&stats, 1, minor->debugfs_root, minor);
}
