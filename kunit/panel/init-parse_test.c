// SPDX-License-Identifier: GPL-2.0-or-later

#include "common.h"
#include "panel/init-parse.h"

#define MAGIC		"MIPI DBI\0\0\0\0\0\0\0"
#define HEADER		MAGIC "\x01"
#define LONG_DELAY	"\x00\x01\xfa\x00\x01\xfa\x00\x01\xfa\x00\x01\xfa"
#define BYTES(text)	{ .data = (text), .size = sizeof(text) - 1 }

struct file_case {
	const char *name;
	struct sdbi_init_file file;
	unsigned int records;
	const char *error;
	size_t offset;
};

static const struct file_case file_cases[] = {
	{ "good", BYTES(HEADER "\x11\x00\x00\x01\x78\xbb\x01\x19"), 3 },
	{ "all the delay there is", BYTES(HEADER LONG_DELAY LONG_DELAY LONG_DELAY), 12 },
	{ "too much delay", BYTES(HEADER LONG_DELAY LONG_DELAY LONG_DELAY "\x00\x01\x01"), 12,
	  "delays", 52 },
	{ "empty", BYTES(""), 0, "truncated", 0 },
	{ "no version", BYTES(MAGIC), 0, "truncated", 15 },
	{ "text", BYTES("command 0x11\ndelay 120\n"), 0, "compiled", 0 },
	{ "a later version", BYTES(MAGIC "\x02\x11\x00"), 0, "version", 15 },
	{ "no commands", BYTES(HEADER), 0, "no commands", 16 },
	{ "no count", BYTES(HEADER "\x11\x00\xbb"), 1, "truncated", 18 },
	{ "short parameters", BYTES(HEADER "\x11\x00\xd0\x02\xa4"), 1, "truncated", 18 },
	{ "too large", { .data = HEADER, .size = SDBI_INIT_FILE_MAX_SIZE + 1 }, 0, "larger",
	  SDBI_INIT_FILE_MAX_SIZE },
};

KUNIT_ARRAY_PARAM_DESC(file, file_cases, name);

static void a_file_is_read_up_to_its_fault(struct kunit *test)
{
	const struct file_case *c = test->param_value;
	struct sdbi_init_file file = c->file;
	struct sdbi_init_command cmd;
	unsigned int records = 0;

	while (sdbi_init_file_next(&file, &cmd))
		records++;

	KUNIT_EXPECT_EQ(test, records, c->records);
	KUNIT_ASSERT_EQ(test, !file.error, !c->error);
	if (c->error) {
		KUNIT_EXPECT_NOT_NULL(test, strstr(file.error, c->error));
		KUNIT_EXPECT_EQ(test, file.offset, c->offset);
	}
}

static void only_a_nop_with_one_parameter_is_a_delay(struct kunit *test)
{
	static const u8 data[] = HEADER "\x00\x01\x05\x00\x02\x77\x83";
	struct sdbi_init_file file = { .data = data, .size = sizeof(data) - 1 };
	struct sdbi_init_command cmd;

	KUNIT_ASSERT_TRUE(test, sdbi_init_file_next(&file, &cmd));
	KUNIT_EXPECT_TRUE(test, cmd.is_delay);
	KUNIT_EXPECT_EQ(test, cmd.params[0], 5);

	KUNIT_ASSERT_TRUE(test, sdbi_init_file_next(&file, &cmd));
	KUNIT_EXPECT_FALSE(test, cmd.is_delay);
	KUNIT_EXPECT_EQ(test, cmd.count, 2);
	KUNIT_EXPECT_MEMEQ(test, cmd.params, "\x77\x83", 2);
}

static struct kunit_case sdbi_init_file_cases[] = {
	KUNIT_CASE_PARAM(a_file_is_read_up_to_its_fault, file_gen_params),
	KUNIT_CASE(only_a_nop_with_one_parameter_is_a_delay),
	{ }
};

static struct kunit_suite sdbi_init_file_suite = {
	.name = "sitronix-dbi-init-parse",
	.init = sdbi_test_init,
	.test_cases = sdbi_init_file_cases,
};

kunit_test_suite(sdbi_init_file_suite);
