// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * IGT finds a connector in sysfs by the name of its type, and has none for SPI.
 * Preloaded, this gives it libdrm's names, which are the kernel's.
 */

#include <stdint.h>

const char *drmModeGetConnectorTypeName(uint32_t type);

const char *kmstest_connector_type_str(int type)
{
	return drmModeGetConnectorTypeName(type);
}
