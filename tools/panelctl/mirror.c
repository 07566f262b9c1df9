// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl mirror */

#include <err.h>

#include "panelctl.h"

int cmd_mirror(const struct options *options)
{
	errx(EXIT_FAILED, "'%s' is not built yet", options->args[-1]);
}
