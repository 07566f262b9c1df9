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

/* What the driver does with a command of an init file */
enum sdbi_init_action {
	SDBI_SEND,
	SDBI_SKIP,
	SDBI_REFUSE_NVM,
	SDBI_REFUSE_VALUE,
};

#endif
