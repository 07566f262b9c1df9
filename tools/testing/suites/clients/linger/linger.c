// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Holds a shutdown for ever, once all devices that are younger than this module
 * have had their turn. A test can then look at what they have left on the glass.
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
