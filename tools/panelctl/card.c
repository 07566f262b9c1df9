// SPDX-License-Identifier: GPL-2.0-or-later
/* The test card: a border, two rulers that cross, and a check of one setting in each quarter. */

#include <sys/param.h>

#include "card.h"
#include "util.h"

#define YELLOW		0xffff00
#define CYAN		0x00ffff

#define RULER_WIDTH	28
#define TICK_STEP	2
#define LONG_TICK_STEP	10
#define MARGIN		2

/* From this length on, a side gets a gap beside its ruler, and labels further apart. */
#define ROOMY_SIDE	170

/* A quarter has room for this much text, at the largest scale that fits. */
#define QUARTER_COLUMNS	8
#define QUARTER_LINES	5

struct quarter {
	struct canvas canvas;
	int scale;
};

static void draw_line(const struct quarter *quarter, int line, uint32_t ink, uint32_t paper,
		      const char *text)
{
	const struct canvas *canvas = &quarter->canvas;
	int height = CELL_HEIGHT * quarter->scale;
	int y = (canvas->height - QUARTER_LINES * height) / 2 + line * height;

	canvas_fill(canvas, 0, y, canvas->width, height, paper);
	canvas_text(canvas, canvas->width / 2, y + quarter->scale / 2, quarter->scale, ink, text);
}

/* One value along each side: the one that reads upright is the rotation that is needed. */
static void draw_rotation(const struct quarter *quarter, const struct card_settings *settings)
{
	for (unsigned int angle = 0; angle < 360; angle += 90) {
		struct canvas view = canvas_rotated(&quarter->canvas, angle);

		canvas_text(&view, view.width / 2, 1, quarter->scale, WHITE,
			    format("=%u", (settings->rotation + angle) % 360));
	}
	canvas_text(&quarter->canvas, quarter->canvas.width / 2,
		    quarter->canvas.height / 2 - CELL_HEIGHT / 2, 1, CYAN,
		    quarter->canvas.width < 70 ? "rot" : "rotation");
}

static void draw_colours(const struct quarter *quarter, const struct card_settings *settings)
{
	draw_line(quarter, 0, WHITE, 0xff0000, "red");
	draw_line(quarter, 1, BLACK, 0x00ff00, "green");
	draw_line(quarter, 2, WHITE, 0x0000ff, "blue");
	draw_line(quarter, 3, WHITE, BLACK, "else");
	draw_line(quarter, 4, CYAN, BLACK, format("bgr=%d", !settings->bgr));
}

static void draw_inversion(const struct quarter *quarter, const struct card_settings *settings)
{
	draw_line(quarter, 0, WHITE, BLACK, "on black");
	draw_line(quarter, 1, BLACK, WHITE, "on white");
	draw_line(quarter, 3, WHITE, BLACK, "else");
	draw_line(quarter, 4, CYAN, BLACK, format("invert=%d", !settings->inverted));
}

/* One label is drawn reflected. It is legible only if the glass wrongly reflects it back. */
static void draw_mirror(const struct quarter *quarter, const struct card_settings *settings)
{
	const struct canvas *canvas = &quarter->canvas;
	struct quarter reflected = *quarter;

	for (int x = 0; x < canvas->width; x++)
		canvas_fill(canvas, x, 0, 1, CELL_HEIGHT * quarter->scale,
			    0x010101 * (x * UINT8_MAX / canvas->width));

	reflected.canvas.origin += (canvas->width - 1) * canvas->x_step;
	reflected.canvas.x_step *= -1;
	draw_line(&reflected, 2, WHITE, BLACK, "can read");
	draw_line(&reflected, 3, WHITE, BLACK, "this");
	draw_line(&reflected, 4, CYAN, BLACK, format("mirror=%d", !settings->mirrored));
}

/*
 * A ruler from the top edge to the middle. If that edge is cut off, the reading at the cut
 * is the change that the offset needs.
 */
static void draw_ruler(const struct canvas *view, char axis, char sign)
{
	int x = (view->width - RULER_WIDTH) / 2;
	int end = (view->height - RULER_WIDTH) / 2 + 1;
	int label_step = LONG_TICK_STEP * (view->height >= ROOMY_SIDE ? 2 : 1);

	for (int y = TICK_STEP; y < end; y += TICK_STEP) {
		canvas_fill(view, x, y, y % LONG_TICK_STEP ? 1 : 3, 1, YELLOW);
		if (y % label_step == 0 && y < 100 && y + CELL_HEIGHT / 2 <= end)
			canvas_text(view, x + RULER_WIDTH / 2 + 1, y - 3, 1, YELLOW,
				    format("%c%c%d", axis, sign, y));
	}
}

static void draw_rulers(const struct canvas *canvas, const struct card_settings *settings)
{
	/* The glass's top, left, bottom and right edges, as they lie in the chip's memory. */
	for (unsigned int edge = 0; edge < 4; edge++) {
		unsigned int angle = (edge * 90 + 360 - settings->rotation % 360) % 360;
		struct canvas view = canvas_rotated(canvas, angle);
		bool along_x = edge % 2;
		bool starts_memory = (edge < 2) != (along_x && settings->mirrored);

		draw_ruler(&view, along_x ? 'x' : 'y', starts_memory ? '+' : '-');
	}
}

static int quarter_side(int side)
{
	return (side - RULER_WIDTH) / 2 - MARGIN * (side >= ROOMY_SIDE ? 3 : 1);
}

void card_draw(const struct canvas *canvas, const struct card_settings *settings)
{
	static void (* const questions[])(const struct quarter *quarter,
					  const struct card_settings *settings) = {
		draw_rotation, draw_colours, draw_inversion, draw_mirror,
	};
	int width = quarter_side(canvas->width), height = quarter_side(canvas->height);
	int scale = MIN(width / (QUARTER_COLUMNS * CELL_WIDTH),
			height / (QUARTER_LINES * CELL_HEIGHT));

	canvas_clear(canvas, WHITE);
	canvas_fill(canvas, 1, 1, canvas->width - 2, canvas->height - 2, BLACK);

	for (size_t i = 0; width > 0 && height > 0 && i < ARRAY_SIZE(questions); i++) {
		int x = i % 2 ? canvas->width - width - MARGIN : MARGIN;
		int y = i / 2 ? canvas->height - height - MARGIN : MARGIN;
		struct quarter quarter = {
			.canvas = canvas_part(canvas, x, y, width, height),
			.scale = MAX(scale, 1),
		};

		questions[i](&quarter, settings);
	}
	draw_rulers(canvas, settings);
}
