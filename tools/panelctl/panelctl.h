/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_H
#define PANELCTL_H

#include <stdbool.h>

#define DRIVER_NAME	"sitronix-dbi"

enum exit_status {
	EXIT_OK,
	EXIT_FAILED,
	EXIT_USAGE,
	EXIT_NO_PANEL,
	EXIT_BUSY,
};

struct options {
	const char *device;	/* NULL: the first panel */
	double seconds;		/* 0: the command's default */
	bool moving;
	bool keep;
	const char *from, *fit, *crop, *fps;	/* mirror's, as typed; NULL: not given */
	char **args;		/* after the command's name; ends with NULL */
};

int cmd_bench(const struct options *options);
int cmd_brightness(const struct options *options);
int cmd_console(const struct options *options);
int cmd_doctor(const struct options *options);
int cmd_info(const struct options *options);
int cmd_init(const struct options *options);
int cmd_mirror(const struct options *options);
int cmd_off(const struct options *options);
int cmd_on(const struct options *options);
int cmd_report(const struct options *options);
int cmd_show(const struct options *options);
int cmd_test(const struct options *options);

#endif
