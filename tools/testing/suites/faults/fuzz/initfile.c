// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A libFuzzer target for the driver's parser of init files and for panelctl's. Beyond not
 * crashing, they must agree, keep their limits, and lose nothing from file to text and back.
 */

#include <assert.h>
#include <string.h>

#include "panel/init-parse.h"
#include "inittext.h"

static bool driver_accepts(const u8 *data, size_t size)
{
	struct sdbi_init_file file = { .data = data, .size = size };
	struct sdbi_init_command cmd;
	unsigned int delay_ms = 0;

	while (sdbi_init_file_next(&file, &cmd)) {
		assert(cmd.params > data && cmd.params + cmd.count <= data + size);
		delay_ms += cmd.is_delay ? *cmd.params : 0;
		assert(size <= INIT_MAX_SIZE && delay_ms <= INIT_MAX_DELAY_MS);
	}
	assert(file.offset <= size);

	return !file.error;
}

static bool try_as_file(const u8 *data, size_t size)
{
	static char text[INIT_MAX_TEXT];
	struct init_error error;
	struct init_file again;
	bool good = init_decompile(data, size, text, &error);

	assert(good == driver_accepts(data, size));
	if (!good) {
		assert(strstr(error.message, "offset "));
		return false;
	}

	assert(init_compile((u8 *)text, strlen(text), &again, &error));
	assert(again.size == size && !memcmp(again.data, data, size));

	return true;
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct init_error error;
	struct init_file file;

	try_as_file(data, size);
	if (init_compile(data, size, &file, &error))
		assert(try_as_file(file.data, file.size));

	return 0;
}
