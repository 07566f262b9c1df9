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
	const char *connector;	/* its folder in sysfs, as in .../card1-SPI-1 */
	const char *backlight;	/* likewise; it need not exist */
	unsigned int minor;
};

/* The driver's statistics at one moment. */
struct stats {
	const char *text;	/* NULL, with errno set, if debugfs cannot be read */
	double time_s;
};

/* Describe the panel on a device; false unless this driver runs it. */
bool panel_from_device(struct panel *panel, const char *device);
/* Whether @name is that of a device (spi0.0 or spi0-0), or a path to its folder in sysfs. */
bool device_is_called(const char *device, const char *name);
/* Likewise, or whether it names the panel's card, framebuffer, connector or backlight. */
bool panel_is_called(const struct panel *panel, const char *name);
/* The panel that --device names, or the first. Exits if there is none. */
void panel_find(struct panel *panel, const char *wanted);
/* SPI-1 */
const char *panel_connector_name(const struct panel *panel);
/* /dev/fbN. Exits if there is none. */
const char *panel_fb_path(const struct panel *panel);
/* Open a card or a framebuffer, or exit. */
int panel_open(const char *path);
/* Exit, because a KMS program has the panel. */
void panel_busy(const struct panel *panel) __attribute__((__noreturn__));
/* Say so if 'panelctl off' hides what is about to be drawn. */
void panel_warn_if_off(const struct panel *panel);

struct stats stats_read(const struct panel *panel);
const char *stats_word(const struct stats *stats, const char *key);
uint64_t stats_number(const struct stats *stats, const char *key);
/* How far a counter has moved. */
uint64_t stats_change(const struct stats *before, const struct stats *after, const char *key);
/* What to do when stats_read() has just failed. */
const char *stats_advice(void);

#endif
