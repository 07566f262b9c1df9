/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Chooses between the kernel's mipi-dbi functions and those in mipi-dbi.c. The
 * kernel's header is there in either case, and declares ours under these names.
 */

#ifndef SDBI_COMPAT_MIPI_DBI_H
#define SDBI_COMPAT_MIPI_DBI_H

#if !IS_REACHABLE(CONFIG_DRM_MIPI_DBI)
#define mipi_dbi_command_stackbuf sdbi_compat_command
#endif

/* Our callers hold the SPI bus lock, which the function of older kernels takes itself. */
#if !IS_REACHABLE(CONFIG_DRM_MIPI_DBI) || defined(SDBI_NO_LOCKED_TRANSFER)
#define mipi_dbi_spi_transfer sdbi_compat_spi_transfer
#endif

#endif
