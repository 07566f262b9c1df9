// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Changes and reads the settings of a panel, through the loop that owns it.
 */

#include "flush/control.h"
#include "panel/controls.h"
#include "panel/panel.h"

struct sdbi_edit {
	sdbi_edit_fn edit;
	const void *data;
};

static int sdbi_flush_apply_edit(struct sdbi_loop *loop, void *data)
{
	struct sdbi_controls old = loop->panel->ctrl.controls, new = old;
	const struct sdbi_edit *edit = data;
	int ret;

	ret = edit->edit(&new, edit->data) ?: sdbi_panel_set_controls(loop->panel, &new);
	if (ret)
		return ret;

	/* The picture may have to be sent again, and a failed command calls for a restart. */
	sdbi_loop_run(loop);
	ret = sdbi_loop_insist(loop, NULL);
	if (ret)
		sdbi_panel_set_controls(loop->panel, &old);

	return ret;
}

/**
 * sdbi_flush_edit() - Change the controls, and wait until the controller has them
 * @flush: the flush state
 * @edit: makes the change
 * @data: its argument
 *
 * A panel that is off gets the controls when it is next started.
 *
 * Return: 0, or an error of @edit or of the bus. The old controls then stay.
 */
int sdbi_flush_edit(struct sdbi_flush *flush, sdbi_edit_fn edit, const void *data)
{
	return sdbi_loop_call(&flush->loop, sdbi_flush_apply_edit,
			      &(struct sdbi_edit) { edit, data });
}

struct sdbi_reformat {
	struct sdbi_layout layout;
	u8 *pictures;
};

static int sdbi_flush_apply_format(struct sdbi_loop *loop, void *data)
{
	const struct sdbi_reformat *reformat = data;

	sdbi_shadow_adopt(&loop->mailbox->shadow, &reformat->layout, reformat->pictures);
	sdbi_panel_set_format(loop->panel, reformat->layout.format);

	return sdbi_loop_pause(loop, NULL);
}

/**
 * sdbi_flush_set_format() - Change the pixel format on the wire
 * @flush: the flush state
 * @format: one of the chip's formats
 *
 * This must exclude sdbi_flush_put(), and the next frame must be damaged all over.
 *
 * Return: 0, -EINVAL if the bus cannot carry the format, or -ENOMEM.
 */
int sdbi_flush_set_format(struct sdbi_flush *flush, enum sdbi_format format)
{
	int wire_format = sdbi_ctrl_wire_format(&flush->loop.panel->ctrl, format);
	struct sdbi_reformat reformat;

	if (wire_format < 0)
		return wire_format;
	if (wire_format == flush->mailbox.shadow.layout.format)
		return 0;

	sdbi_layout_init(&reformat.layout, wire_format, &flush->loop.writer.area);
	reformat.pictures = sdbi_shadow_alloc(&reformat.layout);
	if (!reformat.pictures)
		return -ENOMEM;

	return sdbi_loop_call(&flush->loop, sdbi_flush_apply_format, &reformat);
}

static int sdbi_flush_run_restart(struct sdbi_loop *loop, void *unused)
{
	sdbi_panel_distrust(loop->panel);
	sdbi_loop_run(loop);

	return sdbi_loop_insist(loop, NULL);
}

/* Resets a panel that is on, sets it up and redraws it. Returns 0 or a bus error. */
int sdbi_flush_restart(struct sdbi_flush *flush)
{
	return sdbi_loop_call(&flush->loop, sdbi_flush_run_restart, NULL);
}

static int sdbi_flush_read_status(struct sdbi_loop *loop, void *status)
{
	struct sdbi_timing timing;

	sdbi_loop_describe(loop, &timing);
	*(struct sdbi_status *)status = (struct sdbi_status) {
		.controls = loop->panel->ctrl.controls,
		.format = loop->panel->ctrl.format,
		.source = sdbi_vblank_read(loop->clock).source,
		.beam = timing.beam,
		.readable = loop->panel->readable,
		.counts = loop->counts,
		.windows = loop->writer.windows,
		.bytes = loop->writer.bytes,
	};

	return 0;
}

struct sdbi_status sdbi_flush_status(struct sdbi_flush *flush)
{
	struct sdbi_status status;

	sdbi_loop_call(&flush->loop, sdbi_flush_read_status, &status);

	return status;
}
