# SPDX-License-Identifier: GPL-2.0-or-later

.PHONY: lint

lint: ## Run checkpatch, W=1, sparse, the schema check and the rest [K=pattern]
	@tools/run pytest -n 2 -k "$$K" tools/testing/lint
