// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl doctor: follow each panel from the device tree to the glass, and report. */

#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "devicetree.h"
#include "doctor.h"
#include "identify.h"
#include "panelctl.h"

#define FINDING_SIZE	4096
/* Every chip is rated for more. */
#define SAFE_HZ		8000000

static __printf(2, 0) void print_finding(const char *label, const char *fmt, va_list args)
{
	char text[FINDING_SIZE], *rest_of_text = text;

	vsnprintf(text, sizeof(text), fmt, args);
	for (char *line; (line = strsep(&rest_of_text, "\n")); label = "")
		if (*line)
			printf("%-8s %s\n", label, line);
}

void doctor_ok(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	print_finding("ok", fmt, args);
	va_end(args);
}

void doctor_note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	print_finding("note", fmt, args);
	va_end(args);
}

void doctor_problem(struct doctor *doctor, const char *fmt, ...)
{
	va_list args;

	doctor->problems++;
	va_start(args, fmt);
	print_finding("PROBLEM", fmt, args);
	va_end(args);
}

const char *doctor_device_option(const struct panel *panel)
{
	char **cards = find_paths("/sys/bus/*/drivers/" DRIVER_NAME "/*/drm");

	return cards[0] && cards[1] ? format(" -d %s", panel->name) : "";
}

static void examine(const char *node, void *context)
{
	struct doctor *doctor = context;
	const char *device;
	struct panel panel;

	if (!node_is_panel(node))
		return;
	doctor->nodes++;
	if (!node_is_called(node, doctor->wanted))
		return;
	doctor->examined++;
	doctor->plain += dt_has(node, "sitronix,plain");
	doctor->fastest_hz = MAX(doctor->fastest_hz, dt_u32(node, "spi-max-frequency", 0));

	doctor_ok("The device tree has a panel, %s, at %s.", read_attribute(node, "compatible"),
		  node + strlen(DT_ROOT));
	doctor_check_properties(doctor, node);
	device = node_device(node);
	if (device && panel_from_device(&panel, device))
		doctor_check_running(doctor, &panel);
	else if (device)
		doctor_explain_unbound(doctor, device);
	else
		doctor_explain_no_device(doctor, node);
}

static void explain_limits(const struct doctor *doctor)
{
	puts("\nNo problem found, but doctor cannot see the glass. It could not check the wiring,\n"
	     "nor that the chip, SPI mode, size, offsets and colours are those of your panel.\n"
	     "If 'panelctl test' shows nothing, noise or a wrong picture, find them with\n"
	     "'sudo " SETUP " --find'.");
	if (doctor->fastest_hz > SAFE_HZ)
		printf("If the picture has speckles, try speed=%u.\n", SAFE_HZ);
	if (doctor->plain < doctor->examined)
		puts("If the picture flickers or has stray pixels, add the parameter plain.");
	else
		puts("The parameter plain is set, so flicker or stray pixels point to the wiring.\n"
		     "If it has cured them, please send us the output of 'sudo panelctl report'.");
}

int cmd_doctor(const struct options *options)
{
	struct doctor doctor = { .wanted = options->device, .mirrors = mirror_is_running() };
	bool has_config;

	dt_walk(DT_ROOT, examine, &doctor);
	if (doctor.nodes && !doctor.examined)
		errx(EXIT_NO_PANEL, "no panel is called %s; leave out --device", doctor.wanted);

	doctor_check_mirror(&doctor);
	has_config = doctor_check_config(&doctor);
	if (!doctor.nodes)
		doctor_explain_no_node(&doctor, has_config);

	if (doctor.problems)
		return EXIT_FAILED;

	explain_limits(&doctor);

	return EXIT_OK;
}
