// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * paint DEVICE FOLDER: a KMS and fbdev client that plays the host's scripts.
 *
 * The host draws the pictures, so that a timed run holds nothing but commits.
 * The client prints its process ID and stays in the background, to keep its
 * picture up. Each time the FIFO FOLDER/report is read, it runs FOLDER/script,
 * one command a line.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "paint.h"

int device, pixels;
FILE *report;

static char *words;
static long long tick_ns;

const char *next_word(void)
{
	return strsep(&words, " ") ?: "";
}

long long next_number(void)
{
	return strtoll(next_word(), NULL, 0);
}

bool more_words(void)
{
	return words && *words;
}

long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static int sleep_until(long long ns)
{
	struct timespec until = { ns / NSEC_PER_SEC, ns % NSEC_PER_SEC };

	tick_ns = ns;
	errno = clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
	return -errno;
}

/* sleep NS */
static int do_sleep(void)
{
	return sleep_until(now_ns() + next_number());
}

/* tick NS: sleep until NS after the end of the last sleep or tick */
static int do_tick(void)
{
	return sleep_until(tick_ns + next_number());
}

/* spin NS: keep the CPU busy */
static int do_spin(void)
{
	long long until = now_ns() + next_number();

	/* Reading the clock is slow to emulate, so do it seldom. */
	while (now_ns() < until) {
		for (int i = 0; i < 10000; i++)
			asm volatile("");
	}
	return 0;
}

/* stamp: report the time as that of a frame */
static int do_stamp(void)
{
	return fprintf(report, "frame %lld 0 0\n", now_ns()) < 0 ? -1 : 0;
}

/* seek OFFSET: take the next pixels from there in FOLDER/pixels */
static int do_seek(void)
{
	return lseek(pixels, next_number(), SEEK_SET) < 0 ? -1 : 0;
}

/* read PATH: report a file's lines */
static int do_read(void)
{
	FILE *file = fopen(next_word(), "r");
	char line[256];

	if (!file)
		return -1;
	while (fgets(line, sizeof(line), file))
		fprintf(report, "read %s", line);
	return fclose(file);
}

/* write PATH TEXT */
static int do_write(void)
{
	FILE *file = fopen(next_word(), "w");

	if (!file)
		return -1;
	fputs(words ?: "", file);
	return fclose(file);
}

static const struct {
	const char *name;
	int (*run)(void);
} commands[] = {
	{ "flip", do_flip },
	{ "dirty", do_dirty },
	{ "load", do_load },
	{ "seek", do_seek },
	{ "buffer", do_buffer },
	{ "fbdev", do_fbdev },
	{ "pwrite", do_pwrite },
	{ "fsync", do_fsync },
	{ "msync", do_msync },
	{ "vsync", do_vsync },
	{ "blank", do_blank },
	{ "pan", do_pan },
	{ "var", do_var },
	{ "graphics", do_graphics },
	{ "modes", do_modes },
	{ "properties", do_properties },
	{ "capability", do_capability },
	{ "mode", do_mode },
	{ "off", do_off },
	{ "set", do_set },
	{ "own-mode", do_own_mode },
	{ "plane", do_plane },
	{ "attach", do_attach },
	{ "commit", do_commit },
	{ "test", do_test },
	{ "set-plane", do_set_plane },
	{ "vblank", do_vblank },
	{ "sleep", do_sleep },
	{ "tick", do_tick },
	{ "spin", do_spin },
	{ "stamp", do_stamp },
	{ "read", do_read },
	{ "write", do_write },
	{ "post", do_post },
	{ "event", do_event },
	{ "gamma", do_gamma },
	{ "fence", do_fence },
	{ "in-fence", do_in_fence },
	{ "signal", do_signal },
	{ "out-fence", do_out_fence },
	{ "out-state", do_out_state },
};

static int run_line(char *line)
{
	const char *name;

	words = strsep(&line, "\n");
	name = next_word();
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(name, commands[i].name))
			return commands[i].run();
	}
	errno = EINVAL;
	return -1;
}

static void run_script(void)
{
	FILE *script = fopen("script", "r");
	char *line = NULL;
	size_t size;

	pixels = open("pixels", O_RDONLY);
	if (!script || pixels < 0)
		err(1, "script");

	for (int number = 0; getline(&line, &size, script) > 0; number++) {
		if (run_line(line) < 0) {
			fprintf(report, "error %d %d\n", number, errno);
			break;
		}
	}
	free(line);
	close(pixels);
	fclose(script);
}

static void new_fifo(void)
{
	unlink("report");
	if (mkfifo("report", 0600))
		err(1, "report");
}

int main(int argc, char **argv)
{
	/* Large enough to hold all output, so that the reader is not woken during the script */
	static char held_back[4 << 20];
	pid_t pid;

	if (argc != 3)
		errx(2, "usage: paint DEVICE FOLDER");
	device = open(argv[1], O_RDWR);
	if (device < 0 || (strstr(argv[1], "/dri/") && kms_init()))
		err(1, "%s", argv[1]);
	if (chdir(argv[2]))
		err(1, "%s", argv[2]);
	new_fifo();

	pid = fork();
	if (pid < 0)
		err(1, "fork");
	if (pid) {
		printf("%d\n", pid);
		return 0;
	}

	for (;;) {
		report = fopen("report", "w");
		if (!report)
			err(1, "report");
		setvbuf(report, held_back, _IOFBF, sizeof(held_back));
		/* Replace the FIFO, or the same reader would also start the next run. */
		new_fifo();
		run_script();
		fputs("end\n", report);
		fclose(report);
	}
}
