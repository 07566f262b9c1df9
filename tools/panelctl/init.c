// SPDX-License-Identifier: GPL-2.0-or-later
/* panelctl init: the file handling around inittext.c. */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inittext.h"
#include "panelctl.h"
#include "util.h"

#define MAX_INPUT	(1024 * 1024)

static bool write_and_close(FILE *file, const void *data, size_t size)
{
	/* Pipes and terminals cannot be synced. */
	return file && fwrite(data, 1, size, file) == size && !fflush(file) &&
	       (!fsync(fileno(file)) || errno == EINVAL) && !fclose(file);
}

/* Replace the file atomically: after a failure it is unchanged. */
static bool replace_file(const char *path, mode_t mode, const void *data, size_t size)
{
	char *temporary = format("%s.XXXXXX", path);
	int fd = mkstemp(temporary);
	bool done = fd >= 0 && !fchmod(fd, mode) && write_and_close(fdopen(fd, "w"), data, size) &&
		    !rename(temporary, path);
	int error = errno;

	if (!done && fd >= 0)
		unlink(temporary);
	free(temporary);
	errno = error;

	return done;
}

static void write_output(const char *path, const void *data, size_t size)
{
	mode_t mask = umask(0);
	struct stat old;
	bool done;

	if (!strcmp(path, "-"))
		done = fwrite(data, 1, size, stdout) == size;
	else if (stat(path, &old))
		done = replace_file(path, 0666 & ~mask, data, size);
	else if (S_ISREG(old.st_mode))
		done = replace_file(realpath(path, NULL) ?: path, old.st_mode & 0777, data, size);
	else
		done = write_and_close(fopen(path, "w"), data, size);

	if (!done)
		err(EXIT_FAILED, "cannot write %s", path);
}

int cmd_init(const struct options *options)
{
	const char *action = options->args[0], *input = options->args[1];
	const char *output = options->args[2];
	bool compile = !strcmp(action, "compile");
	char text[INIT_MAX_TEXT];
	struct init_error error;
	struct init_file file;
	uint8_t *data;
	size_t size;

	if (!compile && strcmp(action, "decompile"))
		errx(EXIT_USAGE, "'init' takes 'compile' or 'decompile', not '%s'", action);
	if (compile && !output)
		errx(EXIT_USAGE, "'init compile' takes the text file and then the file to write");
	if (output && same_file(input, output))
		errx(EXIT_USAGE, "%s would overwrite itself", input);

	data = (uint8_t *)read_file(input, MAX_INPUT, &size);
	if (!data)
		err(EXIT_FAILED, "cannot read %s", input);

	if (compile && init_compile(data, size, &file, &error))
		write_output(output, file.data, file.size);
	else if (!compile && init_decompile(data, size, text, &error))
		write_output(output ?: "-", text, strlen(text));
	else
		errx(EXIT_FAILED, "%s: %s", input, error.message);

	free(data);

	return EXIT_OK;
}
