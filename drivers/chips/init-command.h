/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_CHIPS_INIT_COMMAND_H
#define SDBI_CHIPS_INIT_COMMAND_H

#include <linux/types.h>

/**
 * struct sdbi_init_command - One command or delay of an init file
 * @is_delay: wait @params[0] ms and send nothing
 * @opcode: the command, or the register's index
 * @count: number of parameters
 * @params: the parameters, inside the file
 */
struct sdbi_init_command {
	bool is_delay;
	u8 opcode;
	u8 count;
	const u8 *params;
};

/**
 * enum sdbi_init_action - What the driver does with a command of an init file
 * @SDBI_SEND: sends it
 * @SDBI_SEND_GAMMA: sends it; it is a gamma table, which a preset would replace
 * @SDBI_SEND_ONCE: sends it, but only once after a reset; a repeat would change something
 * @SDBI_SKIP: leaves it out, because the driver is in charge of that setting
 * @SDBI_REFUSE_NVM: fails probe, because it would program the chip's NVM
 * @SDBI_REFUSE_VALUE: fails probe, because the datasheet forbids its parameters
 */
enum sdbi_init_action {
	SDBI_SEND,
	SDBI_SEND_GAMMA,
	SDBI_SEND_ONCE,
	SDBI_SKIP,
	SDBI_REFUSE_NVM,
	SDBI_REFUSE_VALUE,
};

#endif
