/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_INITTEXT_H
#define PANELCTL_INITTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The driver refuses a file that is past either limit. */
#define INIT_MAX_SIZE		4096
#define INIT_MAX_DELAY_MS	3000

/* No byte of an init file takes more than 7 characters of text. */
#define INIT_MAX_TEXT		(7 * INIT_MAX_SIZE)

struct init_file {
	uint8_t data[INIT_MAX_SIZE];
	size_t size;
};

struct init_error {
	char message[160];	/* starts with "line N" or "offset N" where there is one */
};

/* Neither function does I/O or allocates. On failure they return false and fill in @error. */
bool init_compile(const uint8_t *text, size_t size, struct init_file *file,
		  struct init_error *error);
bool init_decompile(const uint8_t *data, size_t size, char text[INIT_MAX_TEXT],
		    struct init_error *error);

#endif
