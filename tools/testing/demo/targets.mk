# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: demo

# The file's name reaches the program through the environment, as plain text.
demo: override export IMAGE := $(value IMAGE)
demo: ## Boot the simulated board; PNGs of its glass go to build/demo [IMAGE=file WESTON=1]
	@tools/run demo --image="$$IMAGE" $(if $(filter-out 0 n no,$(WESTON)),--weston)
