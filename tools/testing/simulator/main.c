// SPDX-License-Identifier: GPL-2.0-or-later
/* A simulated board with Sitronix panels. See Documentation/simulator.md. */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "board/board.h"

struct dentry *sim_debugfs;

static int __init sim_init(void)
{
	int ret;

	sim_debugfs = debugfs_create_dir("dbi-sim", NULL);
	sim_overlay_init();

	ret = platform_driver_register(&sim_board_driver);
	if (ret)
		debugfs_remove(sim_debugfs);

	return ret;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_overlay_exit();
	platform_driver_unregister(&sim_board_driver);
	debugfs_remove(sim_debugfs);
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated board with Sitronix panels, for tests");
MODULE_LICENSE("GPL");
