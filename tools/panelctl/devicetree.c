// SPDX-License-Identifier: GPL-2.0-or-later
/* The live device tree. */

#include <endian.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "devicetree.h"
#include "util.h"

#define PROPERTY_LIMIT	1024

bool dt_has(const char *node, const char *property)
{
	return !access(format("%s/%s", node, property), F_OK);
}

uint32_t dt_u32(const char *node, const char *property, uint32_t fallback)
{
	size_t size;
	void *value = read_file(format("%s/%s", node, property), PROPERTY_LIMIT, &size);
	uint32_t cell = value && size >= sizeof(cell) ? be32toh(*(uint32_t *)value) : fallback;

	free(value);

	return cell;
}

bool dt_enabled(const char *node)
{
	const char *status = read_attribute(node, "status");

	return !*status || !strcmp(status, "okay") || !strcmp(status, "ok");
}

char **dt_strings(const char *node, const char *property)
{
	size_t size = 0, count = 0;
	char *list = read_file(format("%s/%s", node, property), PROPERTY_LIMIT, &size);
	char **strings = allocate(size + 1, sizeof(*strings));

	for (size_t at = 0; at < size; at += strlen(list + at) + 1)
		strings[count++] = list + at;

	return strings;
}

const char *dt_device(const char *node, const char *pattern)
{
	for (char **device = find_paths(pattern); *device; device++)
		if (same_file(node, format("%s/of_node", *device)))
			return *device;

	return NULL;
}

void dt_walk(const char *node, void (*visit)(const char *node, void *context), void *context)
{
	visit(node, context);
	for (char **child = find_paths(format("%s/*/", node)); *child; child++) {
		(*child)[strlen(*child) - 1] = '\0';
		dt_walk(*child, visit, context);
	}
}
