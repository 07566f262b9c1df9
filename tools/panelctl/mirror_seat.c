// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells the udev rules that the mirror has the panel, so that they keep desktops off it. */

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "mirror_seat.h"

static char uevent[PATH_MAX];

/* The service has no right to this file, and the rules know of it in another way. */
static void send_event(const char *event)
{
	int file = open(uevent, O_WRONLY | O_CLOEXEC);

	if (file < 0)
		return;

	dprintf(file, "%s", event);
	close(file);
}

static void return_to_seat(void)
{
	send_event("change");
}

void seat_leave(unsigned int minor)
{
	if (!*uevent)
		atexit(return_to_seat);
	snprintf(uevent, sizeof(uevent), "/sys/class/drm/card%u/uevent", minor);
	/* The kernel takes arguments only after a UUID. */
	send_event("change 00000000-0000-0000-0000-000000000000 MIRROR=1");
}
