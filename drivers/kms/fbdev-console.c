// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Takes the console off a panel that has sitronix,no-console.
 *
 * A framebuffer cannot refuse the console: its registration would fail half done.
 * Nor is it enough to drop what the console draws, because it also blanks and pans.
 * So the console is let in, and then unbound as by a write to /sys/class/vtconsole.
 */

#include <linux/console.h>
#include <linux/fb.h>
#include <linux/vt_kern.h>

#include "kms/device.h"
#include "kms/fbdev-console.h"

static void sdbi_console_unbind(struct work_struct *work)
{
	if (!IS_ENABLED(CONFIG_FRAMEBUFFER_CONSOLE))
		return;

	console_lock();
	do_unbind_con_driver(vc_cons[fg_console].d->vc_sw, 0, MAX_NR_CONSOLES - 1, true);
	console_unlock();
}

void sdbi_console_init(struct sdbi_device *sdbi)
{
	INIT_WORK(&sdbi->console_work, sdbi_console_unbind);
}

/* To be called when the console opens the framebuffer, which it does with its lock held. */
void sdbi_console_attached(struct sdbi_device *sdbi)
{
	if (sdbi->props.no_console)
		schedule_work(&sdbi->console_work);
}

void sdbi_console_fini(struct sdbi_device *sdbi)
{
	cancel_work_sync(&sdbi->console_work);
}
