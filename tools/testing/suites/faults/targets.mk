# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: checking-kernel test-faults coverage

checking-kernel:
	@tools/run faults

test-faults: checking-kernel ## Faults, bad input and a soak, under KASAN [QUICK=1] [K=pattern]
	rm -rf build/coverage
	$(PYTEST) $(if $(QUICK),-m 'not long') -k "$$K" tools/testing/suites/faults

coverage: ## Print the line coverage of drivers/ in the last test-faults
	@tools/run faults.coverage
