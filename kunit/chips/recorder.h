/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For the tests of a chip: a controller whose bus only records what is sent. */

#ifndef SDBI_KUNIT_RECORDER_H
#define SDBI_KUNIT_RECORDER_H

#include "chips/controller.h"
#include "common.h"

#define SDBI_TEST_MAX_PARAMS	8

struct sdbi_recorder {
	struct sdbi_controller ctrl;
	struct sdbi_bus bus;
	u8 buf[SDBI_TEST_MAX_PARAMS];
	/* The last parameters of each command */
	u8 params[256][SDBI_TEST_MAX_PARAMS];
};

struct sdbi_recorder *sdbi_test_recorder(struct kunit *test, const struct sdbi_chip *chip);
enum sdbi_init_action sdbi_test_filter(const struct sdbi_chip *chip, u8 opcode, u8 param);
void sdbi_test_expect_nvm(struct kunit *test, const struct sdbi_chip *chip, const char *opcodes);

#endif
