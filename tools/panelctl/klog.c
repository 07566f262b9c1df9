// SPDX-License-Identifier: GPL-2.0-or-later
/* The kernel's log, from /dev/kmsg. */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "klog.h"
#include "util.h"

#define RECORD_SIZE	8192

const char *klog_search(const char *text, int level, unsigned int limit)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[RECORD_SIZE], **lines;
	const char *result = "";
	unsigned int count = 0;
	ssize_t size;

	if (fd < 0)
		return NULL;
	lines = allocate(limit, sizeof(*lines));

	/* A record is "PRIORITY,...;MESSAGE\n". EPIPE says that older ones were overwritten. */
	while ((size = read(fd, record, sizeof(record) - 1)) > 0 || (size && errno == EPIPE)) {
		char *message;

		if (size < 0)
			continue;
		record[size] = '\0';
		record[strcspn(record, "\n")] = '\0';
		message = strchr(record, ';');
		/* Programs can write to this log too. Their priorities include a facility. */
		if (!message || atoi(record) > level || !strstr(message, text))
			continue;

		free(lines[count % limit]);
		lines[count++ % limit] = format("%s\n", message + 1);
	}
	close(fd);

	for (unsigned int i = 0; i < limit; i++)
		result = format("%s%s", result, lines[(count + i) % limit] ?: "");

	return result;
}
