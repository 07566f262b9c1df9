/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_COPY_H
#define PANELCTL_MIRROR_COPY_H

#include "mirror_buffer.h"

/* A rectangle of whole pixels */
struct part {
	int x, y, width, height;
};

/* A copy of a part of the source's buffer, in a form that the panel can show */
struct copy {
	struct buffer buffer;
	struct part part;
	/* A look reads every @stride'th strip of rows, from strip @phase on. */
	int stride, phase;
	/* Since @phase was 0: the CPU time, and whether anything has changed */
	double round_s;
	bool round_changed;
};

/* The rows of @source that can only be read together */
int strip_rows(const struct buffer *source);

/* Copy @part of a mapped buffer. Returns false if there is no memory for it. */
bool copy_take(struct copy *copy, const struct buffer *source, struct part part,
	       struct output *output, struct rows *damage);
/* Look for what has since been drawn into it. @shrink of its rows make one on the glass. */
void copy_look(struct copy *copy, const struct buffer *source, double shrink, struct rows *damage);

#endif
