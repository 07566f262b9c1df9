// SPDX-License-Identifier: GPL-2.0-or-later
/* The command line. */

#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panelctl.h"
#include "util.h"

#define MAX_SECONDS	1e6

static const char help[] =
	"Usage: panelctl [OPTION]... COMMAND\n"
	"Set up, test and diagnose a panel that the " DRIVER_NAME " driver runs.\n"
	"\n"
	"Commands:\n"
	"  info                       chip, bus, mode, sync source and live statistics\n"
	"  test                       a card that shows wrong settings and their fixes\n"
	"  test --moving              a moving cross that shows tearing\n"
	"  show FILE                  a PNG picture, scaled to fit\n"
	"  show --keep FILE           the same, but end at once and leave it there\n"
	"  brightness [PERCENT]       print or set the backlight's brightness\n"
	"  off, on                    turn the panel off, whatever draws on it, and on\n"
	"  console [FRAMEBUFFER]      move the console to the panel, or to /dev/fbN\n"
	"  mirror                     what the main display shows\n"
	"  bench                      this board's speed, for a bug report\n"
	"  doctor                     why the screen is blank, and what to do\n"
	"  report                     all that a report on your panel needs, as Markdown\n"
	"  init compile TEXT BIN      make an init file from its text form\n"
	"  init decompile BIN [TEXT]  the reverse; - is standard input or output\n"
	"\n"
	"Options:\n"
	"  -d, --device DEVICE        one of several panels, as spi0.1 or by any link\n"
	"  -s, --seconds N            how long to show, watch or run each workload\n"
	"  -h, --help                 this text\n"
	"  -V, --version              the version\n"
	"\n"
	"Options of mirror:\n"
	"  --from SOURCE              a card or a connector, such as HDMI-A-1\n"
	"  --fit FIT                  contain (the default), cover or stretch\n"
	"  --crop WxH+X+Y             a part of the source\n"
	"  --fps N                    at most N frames a second\n"
	"\n"
	"Exit status: 0 success, 1 failure or a problem found, 2 bad usage, 3 no panel,\n"
	"4 another program holds the panel.\n";

static const struct command {
	const char *name;
	const char *operands;
	int min_args, max_args;
	int (*run)(const struct options *options);
} commands[] = {
	{ "bench", "no argument", 0, 0, cmd_bench },
	{ "brightness", "a percentage, or no argument", 0, 1, cmd_brightness },
	{ "console", "a framebuffer, or no argument", 0, 1, cmd_console },
	{ "doctor", "no argument", 0, 0, cmd_doctor },
	{ "info", "no argument", 0, 0, cmd_info },
	{ "init", "'compile TEXT BIN' or 'decompile BIN [TEXT]'", 2, 3, cmd_init },
	{ "mirror", "no argument", 0, 0, cmd_mirror },
	{ "off", "no argument", 0, 0, cmd_off },
	{ "on", "no argument", 0, 0, cmd_on },
	{ "report", "no argument", 0, 0, cmd_report },
	{ "show", "one PNG file", 1, 1, cmd_show },
	{ "test", "no argument", 0, 0, cmd_test },
};

static double parse_seconds(const char *text)
{
	char *end;
	double seconds = strtod(text, &end);

	if (*end || !(seconds > 0 && seconds <= MAX_SECONDS))
		errx(EXIT_USAGE, "--seconds takes a number above 0 and up to %.0f, not '%s'",
		     MAX_SECONDS, text);

	return seconds;
}

static void parse_options(int argc, char **argv, struct options *options)
{
	static const struct option known[] = {
		{ "device", required_argument, NULL, 'd' },
		{ "seconds", required_argument, NULL, 's' },
		{ "moving", no_argument, NULL, 'm' },
		{ "keep", no_argument, NULL, 'k' },
		{ "from", required_argument, NULL, 'f' },
		{ "fit", required_argument, NULL, 'i' },
		{ "crop", required_argument, NULL, 'c' },
		{ "fps", required_argument, NULL, 'r' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ }
	};
	int option;

	while ((option = getopt_long(argc, argv, "d:s:hV", known, NULL)) != -1) {
		switch (option) {
		case 'd':
			options->device = optarg;
			break;
		case 's':
			options->seconds = parse_seconds(optarg);
			break;
		case 'm':
			options->moving = true;
			break;
		case 'k':
			options->keep = true;
			break;
		case 'f':
			options->from = optarg;
			break;
		case 'i':
			options->fit = optarg;
			break;
		case 'c':
			options->crop = optarg;
			break;
		case 'r':
			options->fps = optarg;
			break;
		case 'h':
			fputs(help, stdout);
			exit(EXIT_OK);
		case 'V':
			puts("panelctl " VERSION);
			exit(EXIT_OK);
		default:
			errx(EXIT_USAGE, "see 'panelctl --help'");
		}
	}
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(commands[i].name, name))
			return &commands[i];

	errx(EXIT_USAGE, "unknown command '%s'; see 'panelctl --help'", name);
}

int main(int argc, char **argv)
{
	const struct command *command;
	struct options options = { };
	int count, status;

	parse_options(argc, argv, &options);
	if (optind == argc) {
		fputs(help, stderr);
		return EXIT_USAGE;
	}

	command = find_command(argv[optind]);
	options.args = &argv[optind + 1];
	count = argc - optind - 1;
	if (count < command->min_args || count > command->max_args)
		errx(EXIT_USAGE, "'%s' takes %s", command->name, command->operands);
	if (options.moving && command->run != cmd_test)
		errx(EXIT_USAGE, "--moving goes with 'test'");
	if (options.keep && (command->run != cmd_show || options.seconds))
		errx(EXIT_USAGE, "--keep goes with 'show', and not with --seconds");
	if ((options.from || options.fit || options.crop || options.fps) &&
	    command->run != cmd_mirror)
		errx(EXIT_USAGE, "--from, --fit, --crop and --fps go with 'mirror'");

	setlinebuf(stdout);
	status = command->run(&options);
	if (fflush(stdout) || ferror(stdout))
		errx(EXIT_FAILED, "cannot write to standard output");

	return status;
}
