/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_SOURCE_H
#define PANELCTL_MIRROR_SOURCE_H

#include "mirror_kms.h"
#include "panel.h"

#define MAX_SOURCE_PLANES	64
#define MAX_LAYERS		8
#define SOURCE_NAME_SIZE	64

/* What a display shows at one moment */
struct scene {
	int width, height;	/* 0: the display is off */
	int count;
	struct scene_plane {
		const struct object *object;
		struct state state;
	} planes[MAX_LAYERS];	/* from the bottom up */
};

/* The display that is mirrored */
struct source {
	const char *wanted;		/* --from, or NULL */
	char name[SOURCE_NAME_SIZE];	/* card0-HDMI-A-1 */
	unsigned int minor;
	int card;			/* -1: there is none */
	bool lost;			/* the card or the connector has gone */
	int status;			/* the connector's file in sysfs */
	struct object connector, crtc;
	double survey_s;		/* when to read all of it again */
	int num_planes;
	struct source_plane {
		struct object object;
		int type;
		bool lit;		/* it has a framebuffer */
		bool abandoned;		/* a primary plane that has lost its framebuffer */
	} planes[MAX_SOURCE_PLANES];
};

/* Exits if @wanted names no display other than @panel. */
void source_init(struct source *source, const char *wanted, const struct panel *panel);
/* Change to a display that is on, if there is one. Close the old card's buffers first. */
void source_search(struct source *source, unsigned int panel_minor);
/*
 * Bring @scene up to date, and return whether its planes have changed. It is off if
 * there is no source, or that has gone.
 */
bool source_read(struct source *source, struct scene *scene);

#endif
