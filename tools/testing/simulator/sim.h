/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every part of the simulator uses: settings, debugfs files and time. */
#ifndef DBI_SIM_H
#define DBI_SIM_H

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/seq_file.h>
#include <linux/types.h>

#define SIM_NONE	(-1)
#define SIM_NEVER	U64_MAX

/* A time whose name ends in _q is in units of 1/1024 ns, so that its multiples stay accurate. */
#define SIM_Q		10

/**
 * struct sim_setting - an int that the device tree or a control file sets
 * @name: property name; NULL ends a table
 * @offset: where the int lies in its owner's settings
 * @initial: default
 * @min: lowest value
 * @max: highest value
 * @words: if set, the value is an index into these, which end with NULL
 * @live: may change at run time
 */
struct sim_setting {
	const char *name;
	size_t offset;
	int initial;
	int min;
	int max;
	const char *const *words;
	bool live;
};

#define SIM_NUMBER(type, _name, member, _initial, _min, _max, _live) \
	{ _name, offsetof(type, member), _initial, _min, _max, NULL, _live }
#define SIM_WORD(type, _name, member, _initial, _words, _live) \
	{ _name, offsetof(type, member), _initial, 0, INT_MAX, _words, _live }

int sim_settings_load(const struct sim_setting *table, void *settings, struct device_node *np);
void sim_settings_show(const struct sim_setting *table, const void *settings, struct seq_file *m);
int sim_settings_write(const struct sim_setting *table, char *text,
		       void (*set)(void *owner, size_t offset, int value), void *owner);

/**
 * struct sim_file - a debugfs file
 * @name: NULL ends a table
 * @show: prints the content
 * @write: takes what was written, as a string; optional
 * @size: upper bound on a long file's length, so that seq_file calls @show only once
 */
struct sim_file {
	const char *name;
	void (*show)(void *owner, struct seq_file *m);
	int (*write)(void *owner, char *text);
	size_t size;
};

int sim_files_add(struct device *dev, struct dentry *dir, const struct sim_file *table,
		  void *owner);

extern struct dentry *sim_debugfs;

void sim_overlay_init(void);
void sim_overlay_exit(void);
void sim_overlay_refuse(int error);

#endif
