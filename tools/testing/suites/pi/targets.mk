# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: test-pi

test-pi: guest ## Run every preset on QEMU's Raspberry Pi 3, with Debian's kernel [K=pattern]
	$(PYTEST) -k "$$K" tools/testing/suites/pi
