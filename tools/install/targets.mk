# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: install uninstall deb panelctl overlays

# What the user typed reaches the script through the environment, as plain text.
install: override export BOARD := $(value BOARD)
install: override export PARAMS := $(value PARAMS)
install: override export HOLD_CLOCK := $(value HOLD_CLOCK)
install: override export MIRROR := $(value MIRROR)
install: ## Install the driver and set a panel up (as root) [BOARD=name PARAMS=a=1,b HOLD_CLOCK=0 MIRROR=1]
	@tools/install/install

uninstall: ## Undo make install (as root)
	@tools/install/uninstall

deb: ## Build the Debian packages, in build/deb
	@tools/install/build-debs

panelctl: ## Build build/panelctl/panelctl
	$(MAKE) -C tools/panelctl

overlays: ## Build the Raspberry Pi overlays, in build/overlays
	$(MAKE) -C dt-bindings/overlays
