// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl test: the card, and the pattern that shows tearing. */

#include <stdio.h>
#include <string.h>

#include "card.h"
#include "devicetree.h"
#include "panelctl.h"
#include "screen.h"
#include "util.h"

#define BAR_WIDTH	24
#define BAR_STEP	4

/* The columns and rows of each chip's memory */
static const struct memory {
	const char *compatible;
	int width, height;
} memories[] = {
	{ "sitronix,st7687s", 128, 128 },
	{ "sitronix,st7713", 132, 132 },
	{ "sitronix,st7735s", 132, 162 },
	{ "sitronix,st7781r", 240, 320 },
	{ "sitronix,st7787", 240, 320 },
	{ "sitronix,st7789vw", 240, 320 },
	{ "sitronix,st7796s", 320, 480 },
};

static const struct memory *find_memory(const char *node)
{
	for (char **compatible = dt_strings(node, "compatible"); *compatible; compatible++)
		for (size_t i = 0; i < ARRAY_SIZE(memories); i++)
			if (!strcmp(*compatible, memories[i].compatible))
				return &memories[i];

	return NULL;
}

static void explain_edges(const struct canvas *canvas, const struct card_settings *now,
			  const struct memory *memory)
{
	int width = now->rotation % 180 ? canvas->height : canvas->width;
	int height = now->rotation % 180 ? canvas->width : canvas->height;

	printf("3. A white line should run along each edge. Else find the first and last x and y.\n"
	       "   The rulers' ticks are 2 apart, and rise from a long one towards its number.\n"
	       "     The line is at the edge       x from %u to %u, y from %u to %u\n"
	       "     The edge cuts a ruler off     its last visible pixel\n"
	       "     Black or noise past the line  that many pixels further out\n",
	       now->x_offset, now->x_offset + width - 1, now->y_offset, now->y_offset + height - 1);
	if (memory)
		printf("     If in doubt, try the limits   x from 0 to %d, y from 0 to %d\n",
		       memory->width - 1, memory->height - 1);
	puts("   Give x-offset=FIRST and width=LAST-FIRST+1, and so y-offset and height.");
}

static void explain_card(const struct canvas *canvas, const struct card_settings *now,
			 const char *node)
{
	printf("Correct what you see, in this order:\n"
	       "1. The background is white         invert=%d\n"
	       "2. The numbers are reflected       mirror=%d\n",
	       !now->inverted, !now->mirrored);
	explain_edges(canvas, now, find_memory(node));
	printf("4. The word red is on blue         bgr=%d\n"
	       "5. That word is upside down        rotation=%u\n"
	       "     Its top is to the left        rotation=%u\n"
	       "     Its top is to the right       rotation=%u\n\n",
	       !now->bgr, (now->rotation + 180) % 360, (now->rotation + 270) % 360,
	       (now->rotation + 90) % 360);
	puts("On a Raspberry Pi, run 'sudo " DRIVER_NAME "-setup PARAMETER...', and reboot.\n"
	     "Or run 'sudo " DRIVER_NAME "-setup --find', which asks what you see.");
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
	explain_card(screen_canvas(screen), &settings, node);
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
