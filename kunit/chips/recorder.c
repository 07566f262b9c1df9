// SPDX-License-Identifier: GPL-2.0-or-later

#include "chips/recorder.h"

static int sdbi_recorder_command(struct sdbi_bus *bus, u8 command, size_t len)
{
	memcpy(container_of(bus, struct sdbi_recorder, bus)->params[command], bus->buf, len);

	return 0;
}

struct sdbi_recorder *sdbi_test_recorder(struct kunit *test, const struct sdbi_chip *chip)
{
	static const struct sdbi_bus_ops ops = { .command = sdbi_recorder_command };
	struct sdbi_recorder *recorder = sdbi_test_alloc(test, sizeof(*recorder));

	recorder->bus.ops = &ops;
	recorder->bus.buf = recorder->buf;
	recorder->ctrl.chip = chip;
	recorder->ctrl.bus = &recorder->bus;

	return recorder;
}

/* Returns what becomes of a command with one parameter in an init file. */
enum sdbi_init_action sdbi_test_filter(const struct sdbi_chip *chip, u8 opcode, u8 param)
{
	struct sdbi_init_command cmd = { .opcode = opcode, .count = 1, .params = &param };
	struct sdbi_controls controls = { };
	struct sdbi_glass glass = { };

	return chip->ops.filter_init(&cmd, &glass, &controls);
}

/* Expects that exactly the @opcodes are refused for the sake of the NVM. */
void sdbi_test_expect_nvm(struct kunit *test, const struct sdbi_chip *chip, const char *opcodes)
{
	for (unsigned int opcode = 1; opcode <= U8_MAX; opcode++) {
		bool refused = sdbi_test_filter(chip, opcode, 0) == SDBI_REFUSE_NVM;
		bool listed = strchr(opcodes, opcode);

		KUNIT_EXPECT_EQ_MSG(test, refused, listed, "command %02x", opcode);
	}
}
