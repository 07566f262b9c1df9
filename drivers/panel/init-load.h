/* SPDX-License-Identifier: GPL-2.0-or-later */

#ifndef SDBI_PANEL_INIT_LOAD_H
#define SDBI_PANEL_INIT_LOAD_H

#include "panel/init-parse.h"

struct sdbi_controller;

int sdbi_init_file_load(struct sdbi_init_file *file, struct sdbi_controller *ctrl,
			const char *name);
void sdbi_init_file_send(const struct sdbi_init_file *file, struct sdbi_controller *ctrl);
bool sdbi_init_file_resend_next(struct sdbi_init_file *position, struct sdbi_controller *ctrl);

#endif
