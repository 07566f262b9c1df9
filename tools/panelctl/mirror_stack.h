/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PANELCTL_MIRROR_STACK_H
#define PANELCTL_MIRROR_STACK_H

#include "mirror_sheet.h"

/* All the source's planes that are in view */
struct stack {
	struct layer layers[MAX_LAYERS];
	struct sheet sheet;
	double flipped_s;	/* when any of them last got another buffer */
};

/*
 * Make the panel's frame for a @scene of the source's @card. Returns false if the
 * scene has changed meanwhile, and must be read again.
 */
bool stack_compose(struct stack *stack, struct frame *frame, struct output *output,
		   const struct scene *scene, int card, const struct view *view);
/* Let go of every buffer. */
void stack_close(struct stack *stack, struct output *output);

#endif
