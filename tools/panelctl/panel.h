/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_PANEL_H
#define PANELCTL_PANEL_H

#include <stdbool.h>
#include <stdint.h>

struct panel {
	const char *name;	/* spi0.0 */
	const char *device;	/* its folder in sysfs */
	const char *node;	/* its device-tree node */
	const char *card;	/* /dev/dri/cardN */
	const char *fb;		/* fbN, or "" */
	unsigned int minor;
};

/* The driver's statistics at one moment. */
struct stats {
	const char *text;	/* NULL, with errno set, if debugfs cannot be read */
	double time_s;
};

/* Describe the panel on a device; false unless this driver runs it. */
bool panel_from_device(struct panel *panel, const char *device);
/* Whether @name is the panel's device (spi0.0), its card (card1), or a path to the card. */
bool panel_is_called(const struct panel *panel, const char *name);
/* The panel that --device names, or the first. Exits if there is none. */
void panel_find(struct panel *panel, const char *wanted);

struct stats stats_read(const struct panel *panel);
const char *stats_word(const struct stats *stats, const char *key);
uint64_t stats_number(const struct stats *stats, const char *key);
/* How far a counter has moved. */
uint64_t stats_change(const struct stats *before, const struct stats *after, const char *key);
/* What to do when stats_read() has just failed. */
const char *stats_advice(void);

#endif
