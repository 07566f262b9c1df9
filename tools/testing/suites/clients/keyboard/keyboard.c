// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A keyboard, without which Weston offers its clients no seat. It stays in the
 * background, and taps Shift at each SIGUSR1.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

int main(void)
{
	static const struct input_event tap[] = {
		{ .type = EV_KEY, .code = KEY_LEFTSHIFT, .value = 1 }, { .type = EV_SYN },
		{ .type = EV_KEY, .code = KEY_LEFTSHIFT, .value = 0 }, { .type = EV_SYN },
	};
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = "keyboard" };
	int uinput = open("/dev/uinput", O_WRONLY);
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGUSR1);
	sigprocmask(SIG_BLOCK, &signals, NULL);

	if (uinput < 0 || ioctl(uinput, UI_SET_EVBIT, EV_KEY))
		err(1, "/dev/uinput");
	for (int key = KEY_ESC; key <= KEY_SPACE; key++)
		ioctl(uinput, UI_SET_KEYBIT, key);
	if (ioctl(uinput, UI_DEV_SETUP, &setup) || ioctl(uinput, UI_DEV_CREATE) || daemon(0, 0))
		err(1, "cannot create the keyboard");

	for (;;) {
		if (sigwaitinfo(&signals, NULL) > 0 && write(uinput, tap, sizeof(tap)) < 0)
			err(1, "cannot type");
	}
}
