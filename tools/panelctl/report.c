// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * panelctl report: what the project needs to know about a real panel, as Markdown.
 *
 * People post this in public. So each source is read through a list of what may be shown, and
 * nothing is added that could hold a serial number, an address, a name or a secret.
 */

#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>
#include <syslog.h>

#include "devicetree.h"
#include "identify.h"
#include "klog.h"
#include "panel.h"
#include "panelctl.h"
#include "util.h"

#define TEXT_LIMIT	(64 * 1024)
#define LOG_LINES	40

static const char questions[] =
	"## Please fill in\n\n"
	"- The panel's maker and product name, or a link:\n"
	"- What 'panelctl test' shows (a photo helps):\n"
	"- Whether 'panelctl test --moving' shows steps in its bars:\n";

static bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

static const char *distribution(void)
{
	char *text = read_file("/etc/os-release", TEXT_LIMIT, NULL);

	for (char *line; (line = strsep(&text, "\n"));)
		if (starts_with(line, "PRETTY_NAME="))
			return strchr(line, '=') + 1;

	return "unknown";
}

static void print_kernel_options(void)
{
	static const char * const wanted[] = { "fbcon=", "preempt=", "threadirqs", "isolcpus=" };
	char *text = read_file("/proc/cmdline", TEXT_LIMIT, NULL);

	printf("options: ");
	for (char *word; (word = strsep(&text, "\n "));)
		for (size_t i = 0; i < ARRAY_SIZE(wanted); i++)
			if (starts_with(word, wanted[i]))
				printf(" %s", word);
	printf("\n");
}

static void print_system(void)
{
	struct utsname system;

	uname(&system);
	printf("## System\n\n```\nboard:    %s\nsystem:   %s\nkernel:   %s %s\n",
	       read_attribute(DT_ROOT, "model"), distribution(), system.release, system.machine);
	print_kernel_options();
	printf("panelctl: " VERSION "\n```\n\n");
}

static void print_property(const char *node, const char *name)
{
	static const char * const strings[] = { "compatible", "format", "firmware-name", "status" };
	size_t size;
	unsigned char *value = (void *)read_file(format("%s/%s", node, name), TEXT_LIMIT, &size);

	if (!value)
		return;

	printf("%s", name);
	for (size_t i = 0; i < ARRAY_SIZE(strings); i++) {
		if (!strcmp(name, strings[i])) {
			printf(" %s\n", value);
			return;
		}
	}
	if (!strcmp(name, "sitronix,init-commands")) {
		for (size_t at = 0; at < size; at++)
			printf(" %02x", value[at]);
		printf("\n");
		return;
	}
	for (size_t at = 0; at + 4 <= size; at += 4)
		printf(" %u", (unsigned int)value[at] << 24 | value[at + 1] << 16 |
			      value[at + 2] << 8 | value[at + 3]);
	printf("\n");
}

static void print_properties(const char *node)
{
	static const char * const wanted[] = {
		"compatible", "status", "reg", "spi-*", "*-gpios", "write-only", "backlight",
		"rotation", "format", "firmware-name", "sitronix,*", "panel-timing/?active",
		"panel-timing/?back-porch",
	};

	for (size_t i = 0; i < ARRAY_SIZE(wanted); i++)
		for (char **path = find_paths(format("%s/%s", node, wanted[i])); *path; path++)
			print_property(node, *path + strlen(node) + 1);
}

static void print_panel(const char *node, void *context)
{
	const char *device, *log;
	struct panel panel;

	if (!node_is_panel(node) || !node_is_called(node, context))
		return;

	printf("## Panel at %s\n\n```\n", node + strlen(DT_ROOT));
	print_properties(node);

	device = node_device(node);
	if (device && panel_from_device(&panel, device)) {
		struct stats stats = stats_read(&panel);

		if (stats.text)
			printf("\n%s", stats.text);
		else
			printf("\n%s\n", stats_advice());
	}
	if (device) {
		log = klog_search(format(" %s: ", basename(device)), LOG_INFO, LOG_LINES);
		printf("\n%s", log ?: "the kernel's log needs root; run this with sudo\n");
	}
	printf("```\n\n");
}

int cmd_report(const struct options *options)
{
	print_system();
	dt_walk(DT_ROOT, print_panel, (void *)options->device);

	/* A problem is something to report, and no failure of the report. */
	printf("## Doctor\n\n```\n");
	cmd_doctor(options);
	printf("```\n\n%s", questions);

	return EXIT_OK;
}
