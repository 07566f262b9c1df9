/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_INIT_PARSE_H
#define SDBI_PANEL_INIT_PARSE_H

#include <linux/types.h>

#include "chips/init-command.h"

#define SDBI_INIT_FILE_HEADER		"MIPI DBI\0\0\0\0\0\0\0\1"
#define SDBI_INIT_FILE_HEADER_SIZE	(sizeof(SDBI_INIT_FILE_HEADER) - 1)
#define SDBI_INIT_FILE_MAX_SIZE		4096
#define SDBI_INIT_FILE_MAX_DELAY_MS	3000

/**
 * struct sdbi_init_file - A position in an init file
 * @data: the file
 * @size: its length
 * @offset: where the last command starts, or where the error is
 * @next: where the next command starts; 0 before the header is read
 * @delay_ms: the sum of the delays so far
 * @error: why parsing stopped before the end, or NULL
 */
struct sdbi_init_file {
	const u8 *data;
	size_t size;
	size_t offset;
	size_t next;
	unsigned int delay_ms;
	const char *error;
};

bool sdbi_init_file_next(struct sdbi_init_file *file, struct sdbi_init_command *cmd);

#endif
