// SPDX-License-Identifier: GPL-2.0-or-later
/* Strings, files and time. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "panelctl.h"
#include "util.h"

#define SYSFS_LIMIT	4096
#define REST_STEP_US	20000

static sig_atomic_t interrupted;

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		errx(EXIT_FAILED, "out of memory");

	return memory;
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	if (vasprintf(&text, fmt, args) < 0)
		errx(EXIT_FAILED, "out of memory");
	va_end(args);

	return text;
}

char *read_file(const char *path, size_t limit, size_t *size)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "r") : stdin;
	size_t length;
	char *data;
	int error;

	if (!file)
		return NULL;

	data = allocate(limit + 1, 1);
	length = fread(data, 1, limit + 1, file);
	error = ferror(file) ? errno : 0;
	fclose(file);
	if (error || length > limit) {
		free(data);
		errno = error ?: EFBIG;
		return NULL;
	}
	if (size)
		*size = length;

	return data;
}

const char *read_attribute(const char *folder, const char *name)
{
	char *text = read_file(format("%s/%s", folder, name), SYSFS_LIMIT, NULL);

	if (!text)
		return "";
	text[strcspn(text, "\n")] = '\0';

	return text;
}

bool write_attribute(const char *folder, const char *name, const char *text)
{
	int fd = open(format("%s/%s", folder, name), O_WRONLY | O_CLOEXEC);
	bool written = fd >= 0 && write(fd, text, strlen(text)) >= 0;

	return fd >= 0 && !close(fd) && written;
}

const char *link_name(const char *folder, const char *name)
{
	char *target = realpath(format("%s/%s", folder, name), NULL);

	return target ? basename(target) : "";
}

char **find_paths(const char *pattern)
{
	static char *none[1];
	glob_t found;

	return glob(pattern, 0, NULL, &found) ? none : found.gl_pathv;
}

bool same_file(const char *a, const char *b)
{
	struct stat first, second;

	return !stat(a, &first) && !stat(b, &second) &&
	       first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

double now_s(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec + now.tv_nsec / 1e9;
}

static void note_signal(int number)
{
	__atomic_store_n(&interrupted, number, __ATOMIC_RELAXED);
}

void catch_signals(void)
{
	signal(SIGINT, note_signal);
	signal(SIGTERM, note_signal);
	signal(SIGHUP, note_signal);
}

bool keep_going(void)
{
	return !__atomic_load_n(&interrupted, __ATOMIC_RELAXED);
}

void rest(double seconds)
{
	double end = now_s() + seconds;

	while (keep_going() && (!seconds || now_s() < end))
		usleep(REST_STEP_US);
}
