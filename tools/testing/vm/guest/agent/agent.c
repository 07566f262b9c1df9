// SPDX-License-Identifier: GPL-2.0-or-later
/* The guest's first process: serves the host's requests (see ../../machine.py). */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "link.h"

struct request {
	uint32_t op;
	uint32_t number;	/* time limit in seconds, file mode or microseconds */
	uint32_t text_len;	/* command or path */
	uint32_t data_len;
};

struct reply {
	int32_t status;		/* exit status, or a negative errno */
	uint32_t data_len;
};

struct buffer {
	char *data;
	size_t len;
	size_t size;
};

static char *receive(size_t len)
{
	char *data = calloc(1, len + 1);

	if (!data)
		err(1, "request");
	link_read(data, len);
	return data;
}

static int read_all(int fd, struct buffer *out)
{
	for (;;) {
		ssize_t len;

		if (out->size - out->len < 65536) {
			out->size = 2 * out->size + 262144;
			out->data = realloc(out->data, out->size);
			if (!out->data)
				err(1, "reply");
		}
		len = read(fd, out->data + out->len, out->size - out->len);
		if (len <= 0)
			return len && errno != EAGAIN ? -errno : 0;
		out->len += len;
	}
}

static int read_file(const char *path, struct buffer *out)
{
	int fd = open(path, O_RDONLY), ret;

	if (fd < 0)
		return -errno;
	ret = read_all(fd, out);
	close(fd);
	return ret;
}

static int write_file(const char *path, mode_t mode, const char *data, size_t len)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, mode), ret = 0;

	if (fd < 0)
		return -errno;
	while (len) {
		ssize_t done = write(fd, data, len);

		if (done <= 0) {
			ret = done ? -errno : -ENOSPC;
			break;
		}
		data += done;
		len -= done;
	}
	close(fd);
	return ret;
}

/* Also reaps what earlier commands have left in the background. */
static int wait_for(pid_t child, unsigned int seconds, const sigset_t *signals)
{
	int status;
	pid_t pid;

	alarm(seconds);
	while (sigwaitinfo(signals, NULL) != SIGALRM) {
		while ((pid = waitpid(-1, &status, WNOHANG)) > 0) {
			if (pid != child)
				continue;
			alarm(0);
			return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
		}
	}
	kill(-child, SIGKILL);
	return -ETIMEDOUT;
}

static int run(const char *command, unsigned int seconds, struct buffer *out)
{
	int log = memfd_create("output", MFD_CLOEXEC), status;
	sigset_t signals;
	pid_t child;

	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGALRM);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	child = fork();
	if (log < 0 || child < 0)
		err(1, "%s", command);
	if (!child) {
		sigprocmask(SIG_UNBLOCK, &signals, NULL);
		setsid();
		dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
		dup2(log, STDOUT_FILENO);
		dup2(log, STDERR_FILENO);
		execl("/bin/sh", "sh", "-c", command, NULL);
		err(127, "/bin/sh");
	}

	status = wait_for(child, seconds, &signals);
	lseek(log, 0, SEEK_SET);
	read_all(log, out);
	close(log);
	return status;
}

static void serve(int kmsg)
{
	struct buffer out = {};
	struct request request;
	struct reply reply;
	char *text, *data;

	link_read(&request, sizeof(request));
	text = receive(request.text_len);
	data = receive(request.data_len);

	switch (request.op) {
	case 'x':
		reply.status = run(text, request.number, &out);
		break;
	case 'r':
		reply.status = read_file(text, &out);
		break;
	case 'w':
		reply.status = write_file(text, request.number, data, request.data_len);
		break;
	case 's':
		reply.status = usleep(request.number);
		break;
	case 'k':
		reply.status = read_all(kmsg, &out);
		break;
	default:
		errx(1, "unknown request %u", request.op);
	}

	reply.data_len = out.len;
	link_write(&reply, sizeof(reply));
	link_write(out.data, out.len);
	free(out.data);
	free(data);
	free(text);
}

int main(void)
{
	int kmsg = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);

	if (kmsg < 0)
		err(1, "/dev/kmsg");

	link_open();
	for (;;)
		serve(kmsg);
}
