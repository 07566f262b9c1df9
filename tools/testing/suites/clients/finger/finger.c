// SPDX-License-Identifier: GPL-2.0-or-later
/* finger X Y: a touch screen of 101x101 points, on which that point is tapped twice a second. */

#include <err.h>
#include <fcntl.h>
#include <linux/uinput.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static int create_touch_screen(void)
{
	struct uinput_setup setup = { .id.bustype = BUS_VIRTUAL, .name = "finger" };
	int uinput = open("/dev/uinput", O_WRONLY);

	if (uinput < 0)
		err(1, "/dev/uinput");

	ioctl(uinput, UI_SET_PROPBIT, INPUT_PROP_DIRECT);
	ioctl(uinput, UI_SET_EVBIT, EV_KEY);
	ioctl(uinput, UI_SET_KEYBIT, BTN_TOUCH);
	ioctl(uinput, UI_SET_EVBIT, EV_ABS);
	for (int axis = ABS_X; axis <= ABS_Y; axis++) {
		struct uinput_abs_setup range = { .code = axis, .absinfo.maximum = 100 };

		ioctl(uinput, UI_ABS_SETUP, &range);
	}
	if (ioctl(uinput, UI_DEV_SETUP, &setup) || ioctl(uinput, UI_DEV_CREATE))
		err(1, "cannot create the touch screen");

	return uinput;
}

static void tap(int uinput, int x, int y)
{
	const struct input_event events[] = {
		{ .type = EV_ABS, .code = ABS_X, .value = x },
		{ .type = EV_ABS, .code = ABS_Y, .value = y },
		{ .type = EV_KEY, .code = BTN_TOUCH, .value = 1 }, { .type = EV_SYN },
		{ .type = EV_KEY, .code = BTN_TOUCH, .value = 0 }, { .type = EV_SYN },
	};

	if (write(uinput, events, sizeof(events)) < 0)
		err(1, "cannot send the events");
}

int main(int argc, char **argv)
{
	int uinput;

	if (argc != 3)
		errx(2, "usage: finger X Y");

	uinput = create_touch_screen();
	for (;;) {
		tap(uinput, atoi(argv[1]), atoi(argv[2]));
		usleep(500000);
	}
}
