// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Blocks a shutdown for ever, after all devices that were added later than this
 * module have been shut down. A test can then look at what they left on the
 * glass.
 */

#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/sched.h>

static void linger_shutdown(struct platform_device *pdev)
{
	dev_info(&pdev->dev, "holding the shutdown\n");
	for (;;)
		schedule_timeout_idle(MAX_SCHEDULE_TIMEOUT);
}

static int linger_probe(struct platform_device *pdev)
{
	return 0;
}

static struct platform_driver linger_driver = {
	.driver.name = KBUILD_MODNAME,
	.shutdown = linger_shutdown,
};

static int __init linger_init(void)
{
	return PTR_ERR_OR_ZERO(platform_create_bundle(&linger_driver, linger_probe,
						      NULL, 0, NULL, 0));
}
module_init(linger_init);

MODULE_DESCRIPTION("Holds a shutdown, for tests");
MODULE_LICENSE("GPL");
