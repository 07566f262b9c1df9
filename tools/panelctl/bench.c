// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl bench: three workloads, reported as Markdown. */

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/utsname.h>

#include "devicetree.h"
#include "info.h"
#include "panelctl.h"
#include "screen.h"
#include "util.h"

#define DEFAULT_SECONDS	3
#define WARM_UP_FRAMES	4
#define SPRITE_SIZE	32
#define SPRITE_STEP	3
#define SCROLL_STEP	12

/* Every pixel changes, and no row repeats another, so the driver can neither skip nor scroll. */
static void draw_video(const struct canvas *canvas, unsigned int frame)
{
	uint32_t flip = frame % 2 ? 0x001000 : 0;

	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			canvas->origin[y * canvas->y_step + x] =
				((x + frame) & 0xff) << 16 | flip | ((x + y) & 0xff);
}

static void draw_sprite(const struct canvas *canvas, unsigned int frame)
{
	canvas_clear(canvas, BLACK);
	canvas_fill(canvas, frame * SPRITE_STEP % canvas->width, canvas->height / 2, SPRITE_SIZE,
		    SPRITE_SIZE, WHITE);
}

static void draw_scroll(const struct canvas *canvas, unsigned int frame)
{
	char text[64] = "";

	canvas_clear(canvas, BLACK);
	for (int y = 0; y < canvas->height; y += SCROLL_STEP) {
		uint32_t seed = frame + y / SCROLL_STEP;

		for (size_t i = 0; i < sizeof(text) - 1; i++) {
			seed = seed * 1664525 + 1013904223;
			text[i] = 'a' + (seed >> 16) % 26;
		}
		canvas_text(canvas, canvas->width / 2, y, 1, WHITE, text);
	}
}

static const struct workload {
	const char *name;
	void (*draw)(const struct canvas *canvas, unsigned int frame);
} workloads[] = {
	{ "video", draw_video },
	{ "sprite", draw_sprite },
	{ "scroll", draw_scroll },
};

static void step(struct screen *screen, const struct workload *workload)
{
	workload->draw(screen_canvas(screen), screen->frames);
	screen_present(screen);
}

static void run(struct screen *screen, const struct panel *panel,
		const struct workload *workload, double seconds)
{
	struct stats before, after;
	unsigned int frames = 0;

	for (int i = 0; i < WARM_UP_FRAMES; i++)
		step(screen, workload);

	before = stats_read(panel);
	do {
		step(screen, workload);
		frames++;
	} while (keep_going() && now_s() < before.time_s + seconds);
	after = stats_read(panel);

	printf("| %-8s | %8.1f | %11" PRIu64 " | %4" PRIu64 " | %6" PRIu64 " |\n", workload->name,
	       frames / (after.time_s - before.time_s),
	       stats_change(&before, &after, "bytes") / frames,
	       stats_change(&before, &after, "late_frames"),
	       stats_change(&before, &after, "errors"));
}

int cmd_bench(const struct options *options)
{
	struct utsname system;
	struct screen screen;
	struct panel panel;
	struct stats stats;

	panel_find(&panel, options->device);
	stats = stats_read(&panel);
	if (!stats.text)
		errx(EXIT_FAILED, "%s", stats_advice());
	screen_open(&screen, &panel);

	uname(&system);
	printf("```\nboard:    %s\nkernel:   %s %s\npanelctl: " VERSION "\n",
	       read_attribute(DT_ROOT, "model"), system.release, system.machine);
	info_describe(&panel, &stats);
	printf("```\n\n"
	       "| Workload | Frames/s | Bytes/frame | Late | Errors |\n"
	       "|----------|---------:|------------:|-----:|-------:|\n");
	for (size_t i = 0; i < ARRAY_SIZE(workloads) && keep_going(); i++)
		run(&screen, &panel, &workloads[i], options->seconds ?: DEFAULT_SECONDS);

	return keep_going() ? EXIT_OK : EXIT_FAILED;
}
