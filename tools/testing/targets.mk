# SPDX-License-Identifier: GPL-2.0-or-later

SUITES := tools/testing/suites
PYTEST := tools/run pytest -n 2

# Another folder joins `make test` with TEST_PATHS += its path, in its own targets.mk.
TEST_PATHS += $(SUITES)/driver $(SUITES)/simulator $(SUITES)/install $(SUITES)/panelctl

.PHONY: guest test test-matrix test-install

guest: ## Build the test kernel and what runs on it; print its KDIR
	@tools/run vm

test: guest ## Run KUnit and the system tests on the simulated board [K=pattern]
	$(PYTEST) -m 'not long' -k "$$K" $(TEST_PATHS)

test-matrix: guest ## Draw on every chip, bus, format and rotation, and long random damage [K=pattern]
	$(PYTEST) -m long -k "$$K" $(SUITES)/driver $(SUITES)/simulator

test-install: guest ## Test the installer, the packages, the overlays and panelctl [K=pattern]
	@tools/run vm --for-debian arm64
	$(PYTEST) --dist loadfile -k "$$K" $(SUITES)/install $(SUITES)/panelctl

include $(sort $(wildcard tools/testing/*/targets.mk $(SUITES)/*/targets.mk))
