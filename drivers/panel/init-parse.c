// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Parses an init file. The format is that of panel-mipi-dbi: a magic string and a
 * version, then for each command its opcode, a count and that many parameters.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/string.h>
#include <linux/stringify.h>

#include "panel/init-parse.h"

#define SDBI_INIT_FILE_DELAY	0x00

static bool sdbi_init_file_fail(struct sdbi_init_file *file, size_t offset, const char *error)
{
	file->offset = offset;
	file->error = error;

	return false;
}

static bool sdbi_init_file_header(struct sdbi_init_file *file)
{
	/* The last byte is the version. */
	size_t len = SDBI_INIT_FILE_HEADER_SIZE - 1;

	if (file->size > SDBI_INIT_FILE_MAX_SIZE)
		return sdbi_init_file_fail(file, SDBI_INIT_FILE_MAX_SIZE, "the file is larger than "
					  __stringify(SDBI_INIT_FILE_MAX_SIZE) " bytes");
	if (file->size <= len)
		return sdbi_init_file_fail(file, file->size, "the header is truncated");
	if (memcmp(file->data, SDBI_INIT_FILE_HEADER, len))
		return sdbi_init_file_fail(file, 0, "no \"MIPI DBI\" header; is it compiled?");
	if (file->data[len] != SDBI_INIT_FILE_HEADER[len])
		return sdbi_init_file_fail(file, len, "the format version is not 1");
	if (file->size == len + 1)
		return sdbi_init_file_fail(file, file->size, "the file has no commands");

	file->next = len + 1;

	return true;
}

/**
 * sdbi_init_file_next() - Parse the next command
 * @file: the position; before the first call, only its data and size are set
 * @cmd: the result
 *
 * Return: true after a command. False at the end of the file, or after an error,
 * which sets @file->error.
 */
bool sdbi_init_file_next(struct sdbi_init_file *file, struct sdbi_init_command *cmd)
{
	const u8 *bytes;
	size_t left;

	if (!file->next && !sdbi_init_file_header(file))
		return false;

	bytes = file->data + file->next;
	left = file->size - file->next;
	if (!left)
		return false;
	if (left < 2 || left - 2 < bytes[1])
		return sdbi_init_file_fail(file, file->next, "the command is truncated");

	cmd->opcode = bytes[0];
	cmd->count = bytes[1];
	cmd->params = bytes + 2;
	cmd->is_delay = cmd->opcode == SDBI_INIT_FILE_DELAY && cmd->count == 1;

	if (cmd->is_delay)
		file->delay_ms += cmd->params[0];
	if (file->delay_ms > SDBI_INIT_FILE_MAX_DELAY_MS)
		return sdbi_init_file_fail(file, file->next, "the delays add up to more than "
					  __stringify(SDBI_INIT_FILE_MAX_DELAY_MS) " ms");

	file->offset = file->next;
	file->next += 2 + cmd->count;

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(sdbi_init_file_next);
