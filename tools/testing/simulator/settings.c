// SPDX-License-Identifier: GPL-2.0-or-later
/* Settings, from device-tree properties and from control files. */

#undef pr_fmt
#define pr_fmt(fmt) "dbi-sim: " fmt

#include <linux/of.h>
#include <linux/string.h>

#include "sim.h"

#define MAX_ASSIGNMENTS	16

static const struct sim_setting *find(const struct sim_setting *table, const char *name)
{
	for (; table->name; table++)
		if (!strcmp(table->name, name))
			return table;

	return NULL;
}

static bool allowed(const struct sim_setting *setting, int value)
{
	return value >= setting->min && value <= setting->max;
}

static bool parse_text(const struct sim_setting *setting, const char *text, int *value)
{
	if (setting->words)
		*value = match_string(setting->words, -1, text);
	else if (kstrtoint(text, 0, value))
		return false;

	return allowed(setting, *value);
}

static bool parse_property(const struct sim_setting *setting, const struct property *prop,
			   int *value)
{
	if (setting->words)
		return strnlen(prop->value, prop->length) == prop->length - 1 &&
		       parse_text(setting, prop->value, value);

	if (prop->length == sizeof(__be32))
		*value = be32_to_cpup(prop->value);
	else if (!prop->length)
		*value = 1;
	else
		return false;

	return allowed(setting, *value);
}

int sim_settings_load(const struct sim_setting *table, void *settings, struct device_node *np)
{
	static const char *const standard[] = { "compatible", "name", "phandle", "status" };
	const struct sim_setting *setting;
	struct property *prop;

	for (setting = table; setting->name; setting++)
		*(int *)(settings + setting->offset) = setting->initial;

	for_each_property_of_node(np, prop) {
		if (match_string(standard, ARRAY_SIZE(standard), prop->name) >= 0)
			continue;

		setting = find(table, prop->name);
		if (!setting) {
			pr_err("%pOF: %s is not a setting\n", np, prop->name);
			return -EINVAL;
		}
		if (!parse_property(setting, prop, settings + setting->offset)) {
			pr_err("%pOF: bad value for %s\n", np, prop->name);
			return -EINVAL;
		}
	}

	return 0;
}

void sim_settings_show(const struct sim_setting *table, const void *settings, struct seq_file *m)
{
	for (; table->name; table++) {
		int value = READ_ONCE(*(const int *)(settings + table->offset));

		if (table->words)
			seq_printf(m, "%s=%s\n", table->name, table->words[value]);
		else
			seq_printf(m, "%s=%d\n", table->name, value);
	}
}

/* Calls @set for each "name=value" in @text, in order. If one is bad, none is set. */
int sim_settings_write(const struct sim_setting *table, char *text,
		       void (*set)(void *owner, size_t offset, int value), void *owner)
{
	size_t offsets[MAX_ASSIGNMENTS];
	int values[MAX_ASSIGNMENTS];
	unsigned int i, count = 0;
	char *word;

	while ((word = strsep(&text, " \t\r\n"))) {
		const struct sim_setting *setting;
		const char *name;

		if (!*word)
			continue;
		if (count == MAX_ASSIGNMENTS)
			return -E2BIG;

		name = strsep(&word, "=");
		setting = find(table, name);
		if (!setting || !setting->live) {
			pr_err("%s is not a run-time setting\n", name);
			return -EINVAL;
		}
		if (!word || !parse_text(setting, word, &values[count])) {
			pr_err("bad value for %s\n", name);
			return -EINVAL;
		}
		offsets[count++] = setting->offset;
	}

	for (i = 0; i < count; i++)
		set(owner, offsets[i], values[i]);

	return 0;
}
