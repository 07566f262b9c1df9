# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: test-kernels

test-kernels: guest ## Build and test on each of Debian's kernels, and build for ARMv6 [TREES='dir...'] [QUICK=1]
	tools/run pytest $(if $(QUICK),-m 'not long') -k "$$K" tools/testing/suites/kernels
