/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Chooses between the kernel's mipi-dbi functions and those in mipi-dbi.c. The
 * kernel's header is there in either case, and declares ours under these names.
 */

#ifndef SDBI_COMPAT_MIPI_DBI_H
#define SDBI_COMPAT_MIPI_DBI_H

#include <linux/version.h>

#if !IS_REACHABLE(CONFIG_DRM_MIPI_DBI)
#define mipi_dbi_command_stackbuf sdbi_compat_command
#endif

/*
 * Before Linux 6.6 the kernel's function takes the SPI bus lock, which our callers
 * hold already. No header shows that change, and ours is right with or without it.
 */
#if !IS_REACHABLE(CONFIG_DRM_MIPI_DBI) || LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define mipi_dbi_spi_transfer sdbi_compat_spi_transfer
#endif

#endif
