// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl info. */

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "devicetree.h"
#include "info.h"
#include "panelctl.h"
#include "util.h"

#define MODES_LIMIT	1024

/* From sysfs, because closing the card would unblank the panel. */
static void describe_modes(const struct panel *panel)
{
	char *modes = read_file(format("%s/modes", panel->device), MODES_LIMIT, NULL);
	const char *preferred = read_attribute(panel->connector, "modes");
	const char *size = strsep(&modes, "@");

	if (!modes)
		return;

	printf("mode:     %s at %.1f Hz, rotation %u\n", size, atof(modes),
	       dt_u32(panel->node, "rotation", 0));
	if (*preferred && strcmp(preferred, size))
		printf("virtual:  %s\n", preferred);
	printf("rates:   ");
	while (modes)
		printf(" %.1f", atof(strsep(&modes, "@")));
	printf(" Hz\n");
}

void info_describe(const struct panel *panel, const struct stats *stats)
{
	uint32_t clock_hz = dt_u32(panel->node, "spi-max-frequency", 0);

	printf("device:   %s, %s%s%s\n", panel->name, panel->card, *panel->fb ? ", /dev/" : "",
	       panel->fb);
	printf("output:   %s\n", panel_connector_name(panel));
	printf("chip:     %s\n", stats->text ? stats_word(stats, "chip") :
					       read_attribute(panel->node, "compatible"));
	describe_modes(panel);
	if (clock_hz)
		printf("clock:    %g MHz requested\n", clock_hz / 1e6);
	if (!stats->text)
		return;

	printf("bus:      %s, %s, %.1f Mbit/s measured\n", stats_word(stats, "bus"),
	       stats_number(stats, "readable") ? "readable" : "write-only",
	       stats_number(stats, "bus_bps") / 1e6);
	printf("format:   %s\n", stats_word(stats, "format"));
	printf("sync:     %s, %.1f Hz\n", stats_word(stats, "sync"),
	       stats_number(stats, "refresh_mhz") / 1e3);
}

static void watch(const struct panel *panel, struct stats before, double seconds)
{
	catch_signals();
	for (; seconds > 0 && keep_going(); seconds--) {
		struct stats after;
		double elapsed;

		rest(MIN(seconds, 1));
		after = stats_read(panel);
		if (!after.text)
			errx(EXIT_NO_PANEL, "%s has gone", panel->name);

		elapsed = after.time_s - before.time_s;
		printf("now:      %.1f frames/s, %.0f bytes/s, %" PRIu64 " late\n",
		       stats_change(&before, &after, "frames") / elapsed,
		       stats_change(&before, &after, "bytes") / elapsed,
		       stats_change(&before, &after, "late_frames"));
		before = after;
	}
}

int cmd_info(const struct options *options)
{
	struct panel panel;
	struct stats stats;

	panel_find(&panel, options->device);
	stats = stats_read(&panel);
	if (!stats.text)
		warnx("%s", stats_advice());
	info_describe(&panel, &stats);
	if (!stats.text)
		return EXIT_OK;

	printf("total:    %s frames, %s bytes, %s late, %s errors\n", stats_word(&stats, "frames"),
	       stats_word(&stats, "bytes"), stats_word(&stats, "late_frames"),
	       stats_word(&stats, "errors"));
	watch(&panel, stats, options->seconds ?: 1);

	return EXIT_OK;
}
