// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl test: the card, and the pattern that shows tearing. */

#include <stdio.h>

#include "card.h"
#include "devicetree.h"
#include "panelctl.h"
#include "screen.h"
#include "util.h"

#define BAR_WIDTH	24
#define BAR_STEP	4

static void explain_card(const struct card_settings *now)
{
	printf("A white line should run along all four edges. Otherwise, in this order:\n"
	       "  Black and white are exchanged   invert=%d\n"
	       "  Red and blue are exchanged      bgr=%d\n"
	       "  The text is reflected           mirror=%d\n"
	       "  An edge is cut off              the ruler's reading there is the change for\n"
	       "                                  x-offset=%u or y-offset=%u; ticks are 2 apart\n"
	       "  Black or noise past an edge     a larger width or height, if no edge is cut off\n"
	       "  The card is rotated             rotation= the number that reads upright\n"
	       "Add the parameter to the overlay's line in config.txt, and reboot.\n",
	       !now->inverted, !now->bgr, !now->mirrored, now->x_offset, now->y_offset);
}

static void show_card(struct screen *screen, const char *node, double seconds)
{
	const struct card_settings settings = {
		.rotation = dt_u32(node, "rotation", 0),
		.x_offset = dt_u32(node, "panel-timing/hback-porch", 0),
		.y_offset = dt_u32(node, "panel-timing/vback-porch", 0),
		.mirrored = dt_has(node, "sitronix,mirrored"),
		.inverted = dt_has(node, "sitronix,inverted"),
		.bgr = dt_has(node, "sitronix,bgr"),
	};

	card_draw(screen_canvas(screen), &settings);
	explain_card(&settings);
	screen_hold(screen, seconds);
}

/* The panel scans along one axis or the other, so one of the two bars shows any tear. */
static void show_moving_cross(struct screen *screen, double seconds)
{
	double end = now_s() + seconds;

	puts("Both bars should stay straight. A step in one of them is a tear.");
	if (!seconds)
		puts("Press Ctrl-C to end.");

	for (unsigned int at = 0; keep_going() && (!seconds || now_s() < end); at += BAR_STEP) {
		struct canvas *canvas = screen_canvas(screen);

		canvas_clear(canvas, BLACK);
		canvas_fill(canvas, at % canvas->width, 0, BAR_WIDTH, canvas->height, WHITE);
		canvas_fill(canvas, 0, at % canvas->height, canvas->width, BAR_WIDTH, WHITE);
		screen_present(screen);
	}
}

int cmd_test(const struct options *options)
{
	struct screen screen;
	struct panel panel;

	panel_find(&panel, options->device);
	screen_open(&screen, &panel);
	if (options->moving)
		show_moving_cross(&screen, options->seconds);
	else
		show_card(&screen, panel.node, options->seconds);

	return EXIT_OK;
}
