// SPDX-License-Identifier: GPL-2.0-or-later
/* Which device-tree nodes are for this driver. The module knows its chips; panelctl does not. */

#include <string.h>

#include "devicetree.h"
#include "identify.h"
#include "panel.h"
#include "panelctl.h"
#include "util.h"

#define VENDOR		"sitronix,"
#define MODULE_NAME	"sitronix_dbi"
#define INDEX_LIMIT	(16 << 20)

enum owner {
	OWNER_UNKNOWN,
	OWNER_OTHER,
	OWNER_US,
};

/* Ask the module aliases of every installed kernel, since the running one may lack our module. */
static enum owner alias_owner(const char *compatible)
{
	const char *alias = format("alias of:N*T*C%s ", compatible);
	const char *ours = format("%s" MODULE_NAME "\n", alias);
	enum owner owner = OWNER_UNKNOWN;

	for (char **path = find_paths("/lib/modules/*/modules.alias"); *path; path++) {
		char *index = read_file(*path, INDEX_LIMIT, NULL);

		if (index && strstr(index, ours))
			owner = OWNER_US;
		else if (index && strstr(index, alias) && owner == OWNER_UNKNOWN)
			owner = OWNER_OTHER;
		free(index);
	}

	return owner;
}

/*
 * Judge a node that no installed module claims. fbtft requires buswidth, panels with a video
 * input have a port, and Sitronix's touch controllers are on I2C. Our binding has none of these.
 */
static bool looks_like_ours(const char *node)
{
	const char *device = node_device(node);

	if (device && *link_name(device, "driver") && !dt_has(device, "spidev"))
		return false;

	return !dt_has(node, "buswidth") && !dt_has(node, "port") &&
	       !dt_device(node, "/sys/bus/i2c/devices/*");
}

const char *node_device(const char *node)
{
	const char *device = dt_device(node, "/sys/bus/spi/devices/*");

	if (device)
		return device;

	return dt_device(node, "/sys/bus/platform/devices/*");
}

bool node_is_panel(const char *node)
{
	const char *first = read_attribute(node, "compatible");
	bool unclaimed = true;

	if (*first && dt_device(node, "/sys/bus/*/drivers/" DRIVER_NAME "/*"))
		return true;

	for (char **compatible = dt_strings(node, "compatible"); *compatible; compatible++) {
		enum owner owner;

		if (strncmp(*compatible, VENDOR, strlen(VENDOR)))
			continue;
		owner = alias_owner(*compatible);
		if (owner == OWNER_US)
			return true;
		if (owner == OWNER_OTHER)
			unclaimed = false;
	}

	return unclaimed && !strncmp(first, VENDOR, strlen(VENDOR)) && looks_like_ours(node);
}

bool node_is_called(const char *node, const char *name)
{
	const char *device = node_device(node);
	struct panel panel;

	if (!name)
		return true;
	if (!device)
		return false;
	if (panel_from_device(&panel, device))
		return panel_is_called(&panel, name);

	return device_is_called(device, name);
}
