// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The agent's link to QEMU's standard input and output. It never sleeps,
 * because the clock of an idle guest jumps from timer to timer, and hours would
 * pass.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/reboot.h>
#include <unistd.h>

#include "link.h"

/* A call costs time for all that it asks for, though a pipe gives no more than this. */
#define PIPE_BYTES	65536

#ifdef __aarch64__

/* Semihosting stops the CPU, and with it the guest's clock, until the host answers. */
enum { SYS_OPEN = 1, SYS_WRITE = 5, SYS_READ = 6 };
enum { OPEN_READ = 1, OPEN_WRITE = 5 };

static long from_host, to_host;

static long semihost(long op, long a, long b, long c)
{
	long args[] = { a, b, c };

	register long x0 asm("x0") = op;
	register long *x1 asm("x1") = args;

	asm volatile("hlt #0xf000" : "+r" (x0) : "r" (x1) : "memory");
	return x0;
}

static long host_open(const char *path, long mode)
{
	return semihost(SYS_OPEN, (long)path, mode, strlen(path));
}

void link_open(void)
{
	from_host = host_open("/dev/stdin", OPEN_READ);
	to_host = host_open("/dev/stdout", OPEN_WRITE);
	if (from_host < 0 || to_host < 0)
		errx(1, "cannot reach the host");
}

static ssize_t move_some(bool out, void *data, size_t len)
{
	/* QEMU cannot fault pages in for the guest, so lock them in memory. */
	if (mlock(data, len))
		err(1, "mlock");

	return len - semihost(out ? SYS_WRITE : SYS_READ, out ? to_host : from_host, (long)data,
			      len);
}

#else

/* A virtio port is polled, so the guest's clock runs on while it waits for the host. */
static int port;

void link_open(void)
{
	do
		port = open("/dev/vport0p1", O_RDWR | O_NONBLOCK | O_CLOEXEC);
	while (port < 0);
}

static ssize_t move_some(bool out, void *data, size_t len)
{
	ssize_t done;

	do
		done = out ? write(port, data, len) : read(port, data, len);
	while (done < 0 && errno == EAGAIN);

	return done;
}

#endif

static void move(bool out, void *data, size_t len)
{
	while (len) {
		ssize_t done = move_some(out, data, len < PIPE_BYTES ? len : PIPE_BYTES);

		/* The host has gone. */
		if (done <= 0)
			reboot(RB_POWER_OFF);
		data += done;
		len -= done;
	}
}

void link_read(void *data, size_t len)
{
	move(false, data, len);
}

void link_write(void *data, size_t len)
{
	move(true, data, len);
}
