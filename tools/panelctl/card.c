// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The test card: a border, two rulers that cross, and four boxes that each check one setting
 * and name its cure. Glass that is too small for those gets one box, which names no cure.
 */

#include <sys/param.h>

#include "card.h"
#include "util.h"

#define RED		0xff0000
#define GREEN		0x00ff00
#define BLUE		0x0000ff
#define YELLOW		0xffff00
#define CYAN		0x00ffff

/* The border, and a gap inside it */
#define MARGIN		2

#define TICK_STEP	2
#define LONG_TICK_STEP	10
#define LONG_TICK	3
/* Ticks and numbers, and a gap on each side */
#define RULER_WIDTH	(LONG_TICK + CELL_HEIGHT + 2)

/* A box at scale 1. One that is high enough also shows the lines that are only extras. */
#define BOX_WIDTH	(8 * CELL_WIDTH)
#define BOX_HEIGHT	(3 * CELL_HEIGHT)
#define FULL_LINES	5
/* The only box has four lines. That is also enough room for a ruler's number. */
#define LONE_BOX_SIDE	(4 * CELL_HEIGHT)

struct box {
	struct canvas canvas;
	int scale;
	bool full;
};

struct line {
	const char *text;
	uint32_t ink, paper;
	bool extra;
};

static void draw_lines(const struct box *box, const struct line *lines, size_t count)
{
	const struct canvas *canvas = &box->canvas;
	int height = CELL_HEIGHT * box->scale, y = canvas->height;

	for (size_t i = 0; i < count; i++)
		if (box->full || !lines[i].extra)
			y -= height;
	y /= 2;

	for (const struct line *line = lines; line < lines + count; line++) {
		if (line->extra && !box->full)
			continue;
		canvas_fill(canvas, 0, y, canvas->width, height, line->paper);
		canvas_text(canvas, canvas->width / 2, y + box->scale, box->scale, line->ink,
			    line->text);
		y += height;
	}
}

/* One value along each side: the one that reads upright is the rotation that is needed. */
static void draw_rotation(const struct box *box, const struct card_settings *settings)
{
	const struct canvas *canvas = &box->canvas;
	int room = canvas->width - 2 * CELL_HEIGHT * box->scale;
	const char *title = "rotation";

	for (unsigned int angle = 0; angle < 360; angle += 90) {
		struct canvas view = canvas_rotated(canvas, angle);

		canvas_text(&view, view.width / 2, 1, box->scale, WHITE,
			    format("=%u", (settings->rotation + angle) % 360));
	}
	if (text_width(title) > room)
		title = "rot";
	canvas_text(canvas, canvas->width / 2, (canvas->height - CELL_HEIGHT) / 2, 1, CYAN, title);
}

static void draw_colours(const struct box *box, const struct card_settings *settings)
{
	const struct line lines[] = {
		{ "red", WHITE, RED, false },
		{ "green", BLACK, GREEN, true },
		{ "blue", WHITE, BLUE, true },
		{ "else", WHITE, BLACK, false },
		{ format("bgr=%d", !settings->bgr), CYAN, BLACK, false },
	};

	draw_lines(box, lines, ARRAY_SIZE(lines));
}

static void draw_inversion(const struct box *box, const struct card_settings *settings)
{
	const struct line lines[] = {
		{ "on black", WHITE, BLACK, false },
		{ "on white", BLACK, WHITE, true },
		{ "", WHITE, BLACK, true },
		{ "else", WHITE, BLACK, false },
		{ format("invert=%d", !settings->inverted), CYAN, BLACK, false },
	};

	draw_lines(box, lines, ARRAY_SIZE(lines));
}

/* This text is drawn reflected. It is legible only if the glass wrongly reflects it back. */
static void draw_mirror(const struct box *box, const struct card_settings *settings)
{
	const struct line lines[] = {
		{ "", WHITE, BLACK, true },
		{ "", WHITE, BLACK, true },
		{ "can read", WHITE, BLACK, false },
		{ "this", WHITE, BLACK, false },
		{ format("mirror=%d", !settings->mirrored), CYAN, BLACK, false },
	};
	const struct canvas *canvas = &box->canvas;
	struct box reflected = *box;

	reflected.canvas = canvas_reflected(canvas);
	draw_lines(&reflected, lines, ARRAY_SIZE(lines));

	for (int x = 0; box->full && x < canvas->width; x++)
		canvas_fill(canvas, x, 0, 1, CELL_HEIGHT * box->scale,
			    0x010101 * (x * UINT8_MAX / canvas->width));
}

static struct box make_box(const struct canvas *canvas, int x, int y, int width, int height)
{
	int scale = MAX(MIN(width / BOX_WIDTH, height / (FULL_LINES * CELL_HEIGHT)), 1);

	return (struct box){
		.canvas = canvas_part(canvas, x, y, width, height),
		.scale = scale,
		.full = height >= FULL_LINES * CELL_HEIGHT,
	};
}

/* In one column or two, with half of the boxes above the ruler at @ruler_y. */
static void draw_checks(const struct canvas *canvas, const struct card_settings *settings,
			int columns, int ruler_x, int ruler_y)
{
	static void (* const checks[])(const struct box *box,
				       const struct card_settings *settings) = {
		draw_rotation, draw_colours, draw_inversion, draw_mirror,
	};
	int rows = ARRAY_SIZE(checks) / columns;
	int width = ruler_x - MARGIN, height = (ruler_y - MARGIN) / (rows / 2);

	for (size_t i = 0; i < ARRAY_SIZE(checks); i++) {
		int row = i / columns;
		int x = i % columns ? canvas->width - MARGIN - width : MARGIN;
		int y = row < rows / 2 ? MARGIN + row * height :
					 canvas->height - MARGIN - (rows - row) * height;
		struct box box = make_box(canvas, x, y, width, height);

		checks[i](&box, settings);
	}
}

static void draw_lone_box(const struct canvas *canvas, int ruler_x, int ruler_y)
{
	static const struct line lines[] = {
		{ "^ up", WHITE, BLACK, false },
		{ "red", WHITE, RED, false },
		{ "green", BLACK, GREEN, false },
		{ "blue", WHITE, BLUE, false },
	};
	struct box box = make_box(canvas, MARGIN, MARGIN, ruler_x - MARGIN, ruler_y - MARGIN);

	draw_lines(&box, lines, ARRAY_SIZE(lines));
}

/**
 * draw_ruler() - Number the columns or rows of the chip's memory along a line
 * @canvas: the card
 * @settings: those in force
 * @angle: 0 for the ruler across the card, 90 for the one that runs up it
 * @y: the ruler's distance from the card's top or left edge
 * @gap: where it leaves room for the other ruler, which may be past its end
 *
 * Where the glass cuts the card off, the ruler thus shows where the glass lies in the memory.
 */
static void draw_ruler(const struct canvas *canvas, const struct card_settings *settings,
		       unsigned int angle, int y, int gap)
{
	struct canvas view = canvas_rotated(canvas, angle);
	unsigned int rotation = (settings->rotation + angle) % 360;
	bool along_x = rotation % 180 == 0;
	bool falls = (rotation == 90 || rotation == 180) != (along_x && settings->mirrored);
	int offset = along_x ? settings->x_offset : settings->y_offset;
	struct canvas rising = falls ? canvas_reflected(&view) : view;
	int free_from = MARGIN;

	if (falls)
		gap = view.width - gap - RULER_WIDTH;

	for (int x = 1; x < view.width - 1; x++) {
		int value = offset + x, end, middle;
		const char *number;

		if (value % TICK_STEP || (x >= gap && x < gap + RULER_WIDTH))
			continue;
		canvas_fill(&rising, x, y + 1, 1, value % LONG_TICK_STEP ? 1 : LONG_TICK, YELLOW);
		if (value % LONG_TICK_STEP || x < free_from)
			continue;

		/* A number stands beside its tick, which is the longest, on the rising side. */
		number = format("%c%d", along_x ? 'x' : 'y', value);
		end = x + 2 + text_width(number);
		if (end > view.width - MARGIN || (x < gap && end > gap))
			continue;
		middle = x + 2 + text_width(number) / 2;
		canvas_fill(&rising, x, y + 1, 1, RULER_WIDTH - 2, YELLOW);
		canvas_text(&view, falls ? view.width - 1 - middle : middle, y + LONG_TICK + 2, 1,
			    YELLOW, number);
		free_from = end + CELL_WIDTH / 2;
	}
}

void card_draw(const struct canvas *canvas, const struct card_settings *settings)
{
	/* In the middle, the rulers are on the glass even if much of the card is not. */
	int x = (canvas->width - RULER_WIDTH) / 2, y = (canvas->height - RULER_WIDTH) / 2;

	canvas_clear(canvas, WHITE);
	canvas_fill(canvas, 1, 1, canvas->width - 2, canvas->height - 2, BLACK);

	if (x >= MARGIN + BOX_WIDTH && y >= MARGIN + BOX_HEIGHT) {
		draw_checks(canvas, settings, 2, x, y);
	} else if (canvas->width >= 2 * MARGIN + BOX_WIDTH + RULER_WIDTH &&
		   y >= MARGIN + 2 * BOX_HEIGHT) {
		x = MARGIN + BOX_WIDTH;
		draw_checks(canvas, settings, 1, x, y);
	} else if (MIN(canvas->width, canvas->height) >= MARGIN + LONE_BOX_SIDE + RULER_WIDTH) {
		x = MAX(x, MARGIN + LONE_BOX_SIDE);
		y = MAX(y, MARGIN + LONE_BOX_SIDE);
		draw_lone_box(canvas, x, y);
	}

	draw_ruler(canvas, settings, 0, y, x);
	draw_ruler(canvas, settings, 90, x, canvas->height);
}
