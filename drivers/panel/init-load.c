// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Loads and sends the optional init file, which has a glass maker's gamma and
 * voltages. The whole file is checked during probe, before any of it is sent.
 * The device tree may hold such commands too, which then stand in for a file.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/firmware.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "chips/dcs.h"
#include "panel/init-load.h"

#define SDBI_INIT_COMMANDS	"sitronix,init-commands"

/* Returns what the chip's filter must know beforehand, and nothing else. */
static struct sdbi_glass sdbi_init_file_context(const struct sdbi_controller *ctrl)
{
	return (struct sdbi_glass) {
		.keep_timing = ctrl->glass.keep_timing,
		.on_chip_backlight = ctrl->glass.on_chip_backlight,
		.stays_locked = ctrl->glass.stays_locked,
	};
}

/* Takes over what the file says of the glass, unless the device tree has set it. */
static void sdbi_init_file_adopt(struct sdbi_glass *glass, const struct sdbi_glass *wanted)
{
	glass->inverted |= wanted->inverted ^ wanted->reverse_inverted;

	/* As under fbtft, a file that reverses the colour order also reverses the property. */
	if (wanted->reverse_bgr)
		glass->bgr ^= !wanted->bgr;
	else
		glass->bgr |= wanted->bgr;

	if (!glass->vop_uv)
		glass->vop_uv = wanted->vop_uv;
	if (!glass->bias)
		glass->bias = wanted->bias;
	glass->cold_uv = wanted->cold_uv;
	glass->dimming = wanted->dimming;
	glass->rate_bits = wanted->rate_bits;
	glass->power_bits = wanted->power_bits;
}

/*
 * People run sequences that were written for other chips, because a locked chip
 * ignores their vendor commands. Returns how many those are if the file is such a
 * sequence: it wakes the chip, as no mere list of settings does, but has no key.
 */
static unsigned int sdbi_init_file_locked_out(struct sdbi_init_file file,
					      const struct sdbi_chip *chip)
{
	struct sdbi_init_command cmd;
	unsigned int count = 0;
	bool wakes = false;

	if (!chip->ops.is_key)
		return 0;

	while (sdbi_init_file_next(&file, &cmd)) {
		if (chip->ops.is_key(&cmd))
			return 0;

		wakes |= cmd.opcode == MIPI_DCS_EXIT_SLEEP_MODE;
		count += cmd.opcode >= SDBI_DCS_FIRST_VENDOR;
	}

	return wakes ? count : 0;
}

/* Messages begin with @source, and count their offsets from @origin. */
static int sdbi_init_file_check(struct sdbi_init_file file, struct sdbi_controller *ctrl,
				const char *source, size_t origin)
{
	unsigned int locked_out = sdbi_init_file_locked_out(file, ctrl->chip);
	const struct sdbi_chip *chip = ctrl->chip;
	struct device *dev = ctrl->bus->dev;
	struct sdbi_init_command cmd;
	struct sdbi_glass wanted;

	ctrl->glass.stays_locked = locked_out;
	wanted = sdbi_init_file_context(ctrl);

	while (sdbi_init_file_next(&file, &cmd)) {
		if (cmd.is_delay)
			continue;

		switch (chip->ops.filter_init(&cmd, &wanted, &ctrl->controls)) {
		case SDBI_REFUSE_NVM:
			return dev_err_probe(dev, -EINVAL,
					     "%s: offset %zu: command 0x%02x would program the NVM of an %s\n",
					     source, file.offset - origin, cmd.opcode, chip->name);
		case SDBI_REFUSE_VALUE:
			return dev_err_probe(dev, -EINVAL,
					     "%s: offset %zu: an %s does not allow command 0x%02x with these parameters\n",
					     source, file.offset - origin, chip->name, cmd.opcode);
		default:
			break;
		}
	}

	if (file.error)
		return dev_err_probe(dev, -EINVAL, "%s: offset %zu: %s\n", source,
				     file.offset - origin, file.error);

	if (locked_out)
		dev_warn(dev,
			 "%s: never unlocks the %s, so it may be for another chip; its %u vendor commands are left out\n",
			 source, chip->name, locked_out);

	sdbi_init_file_adopt(&ctrl->glass, &wanted);

	return 0;
}

static int sdbi_init_file_request(struct sdbi_init_file *file, struct sdbi_controller *ctrl,
				  const char *name)
{
	char *source __free(kfree) = kasprintf(GFP_KERNEL, "firmware-name: %s", name);
	struct device *dev = ctrl->bus->dev;
	const struct firmware *firmware;
	int ret;

	if (!source)
		return -ENOMEM;

	/* The sysfs fallback would stall a boot for a minute over a missing file. */
	ret = request_firmware_direct(&firmware, name, dev);
	if (ret)
		return dev_err_probe(dev, ret, "%s: cannot load it from /lib/firmware\n", source);

	*file = (struct sdbi_init_file) { .data = firmware->data, .size = firmware->size };
	ret = sdbi_init_file_check(*file, ctrl, source, 0);
	if (!ret) {
		file->data = devm_kmemdup(dev, firmware->data, firmware->size, GFP_KERNEL);
		if (!file->data)
			ret = -ENOMEM;
	}
	release_firmware(firmware);

	return ret;
}

static int sdbi_init_file_from_property(struct sdbi_init_file *file, struct sdbi_controller *ctrl)
{
	const size_t header = SDBI_INIT_FILE_HEADER_SIZE;
	struct device *dev = ctrl->bus->dev;
	int count, ret;
	u8 *data;

	count = device_property_count_u8(dev, SDBI_INIT_COMMANDS);
	if (count <= 0 || count > SDBI_INIT_FILE_MAX_SIZE - header)
		return dev_err_probe(dev, -EINVAL, SDBI_INIT_COMMANDS ": must be 2 to %zu bytes\n",
				     SDBI_INIT_FILE_MAX_SIZE - header);

	data = devm_kmalloc(dev, header + count, GFP_KERNEL);
	if (!data)
		return -ENOMEM;

	memcpy(data, SDBI_INIT_FILE_HEADER, header);
	ret = device_property_read_u8_array(dev, SDBI_INIT_COMMANDS, data + header, count);
	if (ret)
		return dev_err_probe(dev, ret, SDBI_INIT_COMMANDS ": cannot read it\n");

	*file = (struct sdbi_init_file) { .data = data, .size = header + count };

	return sdbi_init_file_check(*file, ctrl, SDBI_INIT_COMMANDS, header);
}

/**
 * sdbi_init_file_load() - Load and check the init file, or else the device tree's commands
 * @file: receives a copy, which lasts while the device is bound; unchanged if there is neither
 * @ctrl: the controller, whose settings are updated with what the file says of the glass
 * @name: the file's name, or NULL
 *
 * Return: 0, or an error whose cause has been logged.
 */
int sdbi_init_file_load(struct sdbi_init_file *file, struct sdbi_controller *ctrl,
			const char *name)
{
	if (name)
		return sdbi_init_file_request(file, ctrl, name);
	if (device_property_present(ctrl->bus->dev, SDBI_INIT_COMMANDS))
		return sdbi_init_file_from_property(file, ctrl);

	return 0;
}

static enum sdbi_init_action sdbi_init_file_action(const struct sdbi_controller *ctrl,
						   const struct sdbi_init_command *cmd)
{
	struct sdbi_glass glass = sdbi_init_file_context(ctrl);
	struct sdbi_controls controls;

	if (cmd->is_delay)
		return SDBI_SKIP;

	return ctrl->chip->ops.filter_init(cmd, &glass, &controls);
}

void sdbi_init_file_send(const struct sdbi_init_file *file, struct sdbi_controller *ctrl)
{
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;
	struct sdbi_init_file position = *file;
	struct sdbi_init_command cmd;

	while (!ctrl->error && sdbi_init_file_next(&position, &cmd)) {
		if (cmd.is_delay)
			fsleep(cmd.params[0] * USEC_PER_MSEC);
		if (sdbi_init_file_action(ctrl, &cmd) == SDBI_SKIP)
			continue;

		if (ops->send_init)
			ops->send_init(ctrl, &cmd);
		else
			ctrl->error = mipi_dbi_command_stackbuf(&ctrl->bus->dbi, cmd.opcode,
								cmd.params, cmd.count);
	}
}

/* Returns whether the commands from @position on set the register @opcode. */
static bool sdbi_init_file_sets(struct sdbi_init_file position, u8 opcode)
{
	struct sdbi_init_command cmd;

	while (sdbi_init_file_next(&position, &cmd))
		if (cmd.opcode == opcode)
			return true;

	return false;
}

/**
 * sdbi_init_file_resend_next() - Send the file's next lasting setting to a running controller
 * @position: a position in the file, which is advanced
 * @ctrl: the controller
 *
 * Delays are left out. So are the values that a register passes through on the way
 * to its last one, and gamma tables that the user has replaced.
 *
 * Return: false if the file has no more.
 */
bool sdbi_init_file_resend_next(struct sdbi_init_file *position, struct sdbi_controller *ctrl)
{
	const struct sdbi_chip_ops *ops = &ctrl->chip->ops;
	struct sdbi_init_command cmd;

	while (sdbi_init_file_next(position, &cmd)) {
		enum sdbi_init_action action = sdbi_init_file_action(ctrl, &cmd);

		if (action == SDBI_SEND_GAMMA && ctrl->controls.gamma_tables)
			action = SDBI_SEND;
		if (action != SDBI_SEND || sdbi_init_file_sets(*position, cmd.opcode))
			continue;

		if (ops->send_init)
			ops->send_init(ctrl, &cmd);
		else
			sdbi_ctrl_write(ctrl, cmd.opcode, cmd.params, cmd.count);

		return true;
	}

	return false;
}
