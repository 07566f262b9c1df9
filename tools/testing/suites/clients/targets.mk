# SPDX-License-Identifier: GPL-2.0-or-later

TEST_PATHS += tools/testing/suites/clients/quick

.PHONY: test-clients

test-clients: guest ## Run Debian's compositors and KMS clients on the panel [K=pattern]
	@tools/run vm --for-debian arm64
	@tools/run vm --for-debian amd64
	$(PYTEST) -k "$$K" tools/testing/suites/clients
