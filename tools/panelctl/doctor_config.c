// SPDX-License-Identifier: GPL-2.0-or-later
/* A Raspberry Pi's boot partition. sitronix-dbi-setup checks it, so both give the same answers. */

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "doctor.h"
#include "panelctl.h"

#define EXIT_NOT_RUN		127

static void exec_setup(void)
{
	char *self = realpath("/proc/self/exe", NULL);
	char * const args[] = { SETUP, "--diagnose", NULL };

	/* A user's PATH has no sbin folders. Ours is beside the folder that holds panelctl. */
	execvp(SETUP, args);
	if (self) {
		*strrchr(self, '/') = '\0';
		execv(format("%s/../sbin/" SETUP, self), args);
	}
	execv("/usr/local/sbin/" SETUP, args);
	execv("/usr/sbin/" SETUP, args);
	_exit(EXIT_NOT_RUN);
}

/* Returns its output, or NULL if it cannot be started. */
static FILE *start_setup(pid_t *child)
{
	int ends[2];

	if (pipe(ends))
		return NULL;

	*child = fork();
	if (!*child) {
		dup2(ends[1], STDOUT_FILENO);
		dup2(ends[1], STDERR_FILENO);
		exec_setup();
	}
	close(ends[1]);
	if (*child < 0) {
		close(ends[0]);
		return NULL;
	}

	return fdopen(ends[0], "r");
}

/* piconfig/diagnose.py describes the format. Any other line is an error message. */
static void relay(struct doctor *doctor, char *line)
{
	char *text = strchrnul(line, ' ');
	const char *label = format("%.*s", (int)(text - line), line);

	text += !!*text;
	for (char *tab = text; (tab = strchr(tab, '\t'));)
		*tab = '\n';

	if (!strcmp(label, "ok"))
		doctor_ok("%s", text);
	else if (!strcmp(label, "note"))
		doctor_note("%s", text);
	else if (!strcmp(label, "problem"))
		doctor_problem(doctor, "%s", text);
	else if (strcmp(label, "unset"))
		doctor_problem(doctor, "%s", line);
	else if (!doctor->nodes)
		/* A panel that a HAT or the user's own overlay describes needs no line of ours. */
		doctor_problem(doctor, "%s", text);
}

/**
 * doctor_check_config() - Report what set-up finds on the boot partition
 * @doctor: the examination, whose nodes have been counted
 *
 * Return: whether this system has a config.txt.
 */
bool doctor_check_config(struct doctor *doctor)
{
	unsigned int findings = 0;
	char *line = NULL;
	int status = -1;
	size_t size = 0;
	FILE *output;
	pid_t child;

	output = start_setup(&child);
	if (output) {
		for (; getline(&line, &size, output) > 0; findings++)
			relay(doctor, line);
		free(line);
		fclose(output);
		waitpid(child, &status, 0);
	}
	if (findings || !status)
		return findings;

	if (access("/boot/firmware/config.txt", F_OK) && access("/boot/config.txt", F_OK))
		return false;

	doctor_note("config.txt was not checked, because " SETUP " did not run.\n"
		    "Install it with 'sudo make install', or the package " DRIVER_NAME "-dkms.");

	return true;
}
