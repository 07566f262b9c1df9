// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Commands to a controller, with a sticky error.
 */

#include <linux/device.h>
#include <linux/string.h>

#include "chips/controller.h"

void sdbi_ctrl_write(struct sdbi_controller *ctrl, u8 command, const u8 *params, size_t len)
{
	if (!ctrl->error)
		ctrl->error = sdbi_bus_command(ctrl->bus, command, params, len);
}

/* After an error, the answer is all zeros. */
void sdbi_ctrl_read(struct sdbi_controller *ctrl, u8 command, u8 *answer, size_t len)
{
	memset(answer, 0, len);
	if (!ctrl->error)
		ctrl->error = sdbi_bus_read(ctrl->bus, command, answer, len);
}

/* Returns the form that one of the chip's formats takes on its bus, or -EINVAL if it has none. */
int sdbi_ctrl_wire_format(const struct sdbi_controller *ctrl, enum sdbi_format format)
{
	if (!ctrl->bus->wide)
		return format;
	if (!(ctrl->chip->wide_formats & BIT(format)))
		return -EINVAL;

	return format == SDBI_RGB444 ? SDBI_XRGB4444 : format;
}

void sdbi_ctrl_set_period(struct sdbi_controller *ctrl, u32 period_ns)
{
	if (ctrl->rates.first != ctrl->rates.last)
		ctrl->chip->ops.set_rate(ctrl, sdbi_rates_code(&ctrl->rates, period_ns));
	ctrl->period_ns = period_ns;
}

/* Applies brightness and contrast, and the gamma preset unless that would replace a table. */
void sdbi_ctrl_set_levels(struct sdbi_controller *ctrl)
{
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;

	if (ops->set_gamma && !ctrl->controls.gamma_tables)
		ops->set_gamma(ctrl);
	if (ops->set_levels)
		ops->set_levels(ctrl);
}

/* Module makers may program their own ID, so a mismatch proves nothing. */
void sdbi_ctrl_log_id(struct sdbi_controller *ctrl, u32 id, u32 status, bool known)
{
	struct device *dev = ctrl->bus->dev;

	if (ctrl->error)
		return;

	dev_info(dev, "ID %x, status %x\n", id, status);
	if (!known)
		dev_warn(dev, "ID mismatch: %x is not that of an %s; check the compatible\n", id,
			 ctrl->chip->name);
}
