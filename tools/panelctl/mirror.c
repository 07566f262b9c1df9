// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl mirror: its options, and when it looks at the source. */

#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <float.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "mirror_stack.h"
#include "panelctl.h"
#include "util.h"

/* Between looks: at a picture that moves, at one that is still, and for a display or the panel */
#define MOVING_S	0.016
#define STILL_S		0.04
#define ABSENT_S	0.1
/* While the picture moves, a flip is noticed within this time. Finding one costs little. */
#define FLIP_POLL_S	0.003
/* Changes that are further apart than this, such as the blinks of a cursor, are not movement. */
#define MOVEMENT_GAP_S	0.1

#define MAX_FPS		1000
#define MAX_SIDE	65535

struct mirror {
	enum fit fit;
	struct box crop;
	double interval_s;	/* from --fps, or 0 */

	struct source source;
	struct scene scene;
	struct stack stack;
	struct output output;
	char announced[128];

	double changed_s;	/* the last look that found a change */
	double moving_until_s;
	double due_s;		/* --fps allows no frame before this */
};

static enum fit parse_fit(const char *text)
{
	static const char * const names[] = {
		[FIT_CONTAIN] = "contain", [FIT_COVER] = "cover", [FIT_STRETCH] = "stretch",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(text, names[i]))
			return i;

	errx(EXIT_USAGE, "--fit takes contain, cover or stretch, not '%s'", text);
}

static struct box parse_crop(const char *text)
{
	static const char after[] = "x++";
	unsigned long numbers[sizeof(after)];
	char *at = (char *)text;

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		bool digit = isdigit((unsigned char)*at);

		numbers[i] = strtoul(at, &at, 10);
		if (!digit || *at++ != after[i] || numbers[i] > MAX_SIDE || (i < 2 && !numbers[i]))
			errx(EXIT_USAGE, "--crop takes WxH+X+Y, such as 320x240+160+0, not '%s'",
			     text);
	}

	return (struct box){ numbers[2], numbers[3],
			     numbers[2] + numbers[0], numbers[3] + numbers[1] };
}

static double parse_fps(const char *text)
{
	char *end;
	double fps = strtod(text, &end);

	if (*end || !(fps > 0 && fps <= MAX_FPS))
		errx(EXIT_USAGE, "--fps takes a number above 0 and up to %d, not '%s'", MAX_FPS,
		     text);

	return fps;
}

static struct view fit_view(const struct mirror *mirror, struct box source)
{
	return view_fit(source, mirror->fit, mirror->output.glass.hdisplay,
			mirror->output.glass.vdisplay);
}

static void check_crop(const struct mirror *mirror, const char *text)
{
	struct view view = fit_view(mirror, mirror->crop);

	if (box_width(view.glass) > MAX_SCALE * box_width(view.source) ||
	    box_height(view.glass) > MAX_SCALE * box_height(view.source))
		errx(EXIT_USAGE, "--crop %s is too small: the panel enlarges at most %d times",
		     text, MAX_SCALE);
}

/* Says what is shown, whenever that changes. */
static void announce(struct mirror *mirror, bool in_view)
{
	const struct scene *scene = &mirror->scene;
	char text[sizeof(mirror->announced)];

	if (scene->width)
		snprintf(text, sizeof(text), "%s, %dx%d", mirror->source.name, scene->width,
			 scene->height);
	else
		snprintf(text, sizeof(text), "%s", mirror->source.wanted ?: "another display");
	if (!strcmp(text, mirror->announced))
		return;

	strcpy(mirror->announced, text);
	if (!scene->width)
		printf("Waiting for %s to come on.\n", text);
	else if (in_view)
		printf("Mirroring %s.\n", text);
	else
		warnx("--crop lies outside %s", text);
}

static void switch_off(struct mirror *mirror)
{
	struct frame frame;

	stack_close(&mirror->stack, &mirror->output);
	frame_init(&frame, 0);
	output_show(&mirror->output, &frame);
}

/* Shows the scene that has just been read. Returns whether that is anything new. */
static bool look(struct mirror *mirror)
{
	struct scene *scene = &mirror->scene;
	struct frame frame;
	struct view view;
	struct box seen;

	if (!scene->width) {
		stack_close(&mirror->stack, &mirror->output);
		source_search(&mirror->source, mirror->output.minor);
		source_read(&mirror->source, scene);
	}

	seen = box_intersect(mirror->crop, (struct box){ 0, 0, scene->width, scene->height });
	announce(mirror, !box_is_empty(seen));
	if (box_is_empty(seen)) {
		switch_off(mirror);
		return false;
	}

	view = fit_view(mirror, seen);

	return stack_compose(&mirror->stack, &frame, &mirror->output, scene, mirror->source.card,
			     &view) && output_show(&mirror->output, &frame);
}

static void note_change(struct mirror *mirror, double now)
{
	if (mirror->stack.flipped_s >= now || now - mirror->changed_s < MOVEMENT_GAP_S)
		mirror->moving_until_s = now + SETTLE_S;
	mirror->changed_s = now;
	mirror->due_s = MAX(mirror->due_s, now - MOVING_S) + mirror->interval_s;
}

/* Sleeps until @time, but for no more than @most_s. Returns false if that time has come. */
static bool nap(double time, double most_s)
{
	double left_s = time - now_s();

	if (left_s <= 0 || !keep_going())
		return false;
	usleep(MIN(left_s, most_s) * 1e6 + 1);

	return true;
}

/* Waits for the look that follows the one at @last_s, and reads the scene for it. */
static void wait_to_look(struct mirror *mirror, double last_s, double end_s)
{
	bool moving = last_s < mirror->moving_until_s;
	double next_s = last_s + (moving ? MOVING_S : mirror->scene.width ? STILL_S : ABSENT_S);

	while (nap(MIN(mirror->due_s, end_s), ABSENT_S))
		;
	while (!moving && nap(next_s, ABSENT_S))
		;
	while (!source_read(&mirror->source, &mirror->scene) && nap(next_s, FLIP_POLL_S))
		;
}

/* Returns whether the panel is there, or has come back. */
static bool have_panel(struct mirror *mirror)
{
	struct output *output = &mirror->output;

	if (output->card >= 0 && !output_check(output)) {
		stack_close(&mirror->stack, output);
		output_close(output);
		mirror->announced[0] = '\0';
		printf("Waiting for the panel %s to come back.\n", output->panel->name);
	}

	return output->card >= 0 || output_open(output);
}

int cmd_mirror(const struct options *options)
{
	static struct mirror mirror = { .crop = { 0, 0, MAX_SIDE, MAX_SIDE } };
	double end_s = options->seconds ? now_s() + options->seconds : DBL_MAX;
	static struct panel panel;

	if (options->fit)
		mirror.fit = parse_fit(options->fit);
	if (options->crop)
		mirror.crop = parse_crop(options->crop);
	if (options->fps)
		mirror.interval_s = 1 / parse_fps(options->fps);

	panel_find(&panel, options->device);
	source_init(&mirror.source, options->from, &panel);
	mirror.output.panel = &panel;
	if (!output_open(&mirror.output))
		err(EXIT_FAILED, "cannot open %s%s", panel.card,
		    errno == EACCES ? " without sudo" : "");
	check_crop(&mirror, options->crop);
	catch_signals();

	for (double now = now_s(); keep_going() && now < end_s; now = now_s()) {
		if (have_panel(&mirror) && look(&mirror))
			note_change(&mirror, now);
		wait_to_look(&mirror, now, end_s);
	}

	/* The next program would inherit the properties of the planes. */
	if (mirror.output.card >= 0)
		switch_off(&mirror);

	return EXIT_OK;
}
