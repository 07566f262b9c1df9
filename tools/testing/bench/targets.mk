# SPDX-License-Identifier: GPL-2.0-or-later

TEST_PATHS += tools/testing/bench

.PHONY: bench

bench: guest ## Measure beside the kernel's drivers, and check every speed target
	@tools/run bench
	$(PYTEST) tools/testing/bench
