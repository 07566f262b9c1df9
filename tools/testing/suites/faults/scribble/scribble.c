// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * scribble CARD: report damage over and over, while another process keeps overwriting the buffer.
 *
 * Then it shows the XRGB8888 picture on its standard input, and prints the ID of a process that
 * keeps that up.
 */

#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define FRAMES	30

int main(int argc, char **argv)
{
	int card = argc == 2 ? open(argv[1], O_RDWR) : -1;
	drmModeRes *resources = drmModeGetResources(card);
	drmModeConnector *output = NULL;
	uint32_t width, height, handle, pitch, fb;
	uint64_t size, offset;
	char *map;
	pid_t pid;

	if (resources)
		output = drmModeGetConnector(card, *resources->connectors);
	if (!output)
		err(1, "card");
	width = output->modes->hdisplay;
	height = output->modes->vdisplay;
	if (drmModeCreateDumbBuffer(card, width, height, 32, 0, &handle, &pitch, &size) ||
	    drmModeMapDumbBuffer(card, handle, &offset) ||
	    drmModeAddFB(card, width, height, 24, 32, pitch, handle, &fb) ||
	    drmModeSetCrtc(card, *resources->crtcs, fb, 0, 0, resources->connectors, 1,
			   output->modes))
		err(1, "modeset");

	map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, card, offset);
	pid = fork();
	if (map == MAP_FAILED || pid < 0)
		err(1, "writer");
	for (unsigned int i = 0; !pid; i++) {
		memset(map + i * 7 % height * pitch, i % 251, pitch);
		usleep(50);
	}

	for (int i = 0; i < FRAMES; i++)
		if (drmModeDirtyFB(card, fb, NULL, 0))
			break;
	kill(pid, SIGKILL);
	wait(NULL);

	if (read(STDIN_FILENO, map, height * pitch) != width * height * 4 ||
	    drmModeDirtyFB(card, fb, NULL, 0))
		err(1, "last picture");

	pid = fork();
	if (pid)
		return printf("%d", pid) < 0;

	return pause();
}
