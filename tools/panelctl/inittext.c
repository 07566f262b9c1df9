// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Init files, to and from their text form.
 *
 * After the header, a file is a list of records: command, parameter count, parameters.
 * Command 0 with one parameter is a delay in ms.
 */

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "inittext.h"
#include "util.h"

#define HEADER_SIZE	16
#define RECORD_HEAD	2
#define MAX_WORD	32
#define END_OF_TEXT	(-1)
#define BYTE_ORDER_MARK	0xfeff
#define DOS_END_OF_FILE	0x1a

static const uint8_t header[HEADER_SIZE] = "MIPI DBI\0\0\0\0\0\0\0\1";

struct reader {
	const uint8_t *next, *end;
	size_t unit_size;	/* 1 for UTF-8 and code pages, 2 for UTF-16, 4 for UTF-32 */
	bool big_endian;
	int current;		/* the character under the cursor */
	unsigned int line;
	struct init_error *error;
};

static __printf(2, 3) bool fail(struct init_error *error, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(error->message, sizeof(error->message), fmt, args);
	va_end(args);

	return false;
}

static bool is_delay(const uint8_t *record)
{
	return record[0] == 0 && record[1] == 1;
}

/* A file starts with a byte-order mark or with ASCII, so its first bytes tell the encoding. */
static void detect_encoding(struct reader *reader)
{
	const uint8_t *text = reader->next;
	size_t size = reader->end - text;

	reader->unit_size = 1;
	if (size < 2)
		return;

	reader->big_endian = !text[0] || (text[0] == 0xfe && text[1] == 0xff);
	if (reader->big_endian || !text[1] || (text[0] == 0xff && text[1] == 0xfe))
		reader->unit_size = 2;
	if (reader->unit_size == 2 && size >= 4 &&
	    ((!text[0] && !text[1]) || (!text[2] && !text[3])))
		reader->unit_size = 4;
}

/* A byte that does not start a valid UTF-8 sequence is read as Latin-1. */
static int decode_utf8(struct reader *reader)
{
	int lead = *reader->next++;
	int more = (lead >= 0xc2) + (lead >= 0xe0);
	int code = lead & (0x3f >> more);

	if (!more || lead >= 0xf0 || reader->end - reader->next < more)
		return lead;

	for (int i = 0; i < more; i++) {
		if ((reader->next[i] & 0xc0) != 0x80)
			return lead;
		code = code << 6 | (reader->next[i] & 0x3f);
	}
	if (code < 0x80)
		return lead;
	reader->next += more;

	return code;
}

static int decode(struct reader *reader)
{
	size_t size = reader->unit_size;
	uint32_t code = 0;

	if (reader->next == reader->end)
		return END_OF_TEXT;
	if (size == 1)
		return decode_utf8(reader);
	if ((size_t)(reader->end - reader->next) < size) {
		reader->next = reader->end;
		return '?';
	}

	for (size_t i = 0; i < size; i++)
		code = code << 8 | reader->next[reader->big_endian ? i : size - 1 - i];
	reader->next += size;

	return code > 0xffff ? '?' : code;
}

static void advance(struct reader *reader)
{
	int previous = reader->current;

	reader->current = decode(reader);
	if (previous == '\r' && reader->current == '\n')
		reader->current = decode(reader);
	if (previous == '\r' || previous == '\n')
		reader->line++;
}

/* Text that was copied from a web page or a PDF brings Unicode's spaces with it. */
static bool is_blank(int c)
{
	return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == 0xa0 ||
	       (c >= 0x2000 && c <= 0x200b) || c == 0x202f || c == 0x3000 ||
	       c == BYTE_ORDER_MARK || c == DOS_END_OF_FILE;
}

static bool is_line_end(int c)
{
	return c == '\n' || c == '\r' || c == END_OF_TEXT;
}

/*
 * Read the line's next word, in lower case. Returns false at the end of the line. Characters
 * that cannot be printed or do not fit become '?', which makes the word invalid.
 */
static bool next_word(struct reader *reader, char word[MAX_WORD])
{
	size_t length = 0;

	while (is_blank(reader->current))
		advance(reader);

	for (int c; c = reader->current, !is_line_end(c) && !is_blank(c) && c != '#';) {
		if (length == MAX_WORD - 1)
			word[length - 1] = '?';
		else
			word[length++] = c > ' ' && c <= '~' ? tolower(c) : '?';
		advance(reader);
	}
	word[length] = '\0';

	if (reader->current == '#')
		while (!is_line_end(reader->current))
			advance(reader);

	return length;
}

static int prefix_base(char letter)
{
	switch (letter) {
	case 'x':
		return 16;
	case 'o':
		return 8;
	default:
		return 2;
	}
}

/* Parse Python's integer syntax, as mipi-dbi-cmd does. Returns -1 if invalid, 256 if too large. */
static int parse_number(const char *word)
{
	static const char digits[] = "0123456789abcdef";
	int base = 10, value = 0;
	bool zero_first;

	word += *word == '+';
	zero_first = *word == '0';
	if (zero_first && word[1] && strchr("box", word[1])) {
		base = prefix_base(word[1]);
		word += 2 + (word[2] == '_');
	}

	for (;;) {
		const char *digit = memchr(digits, *word++, base);

		if (!digit)
			return -1;
		value = value * base + (digit - digits);
		if (value > UINT8_MAX)
			value = UINT8_MAX + 1;
		if (!*word)
			break;
		word += *word == '_';
	}

	/* Refuse a leading zero: 010 may be meant as octal, decimal or hexadecimal. */
	return base == 10 && zero_first && value ? -1 : value;
}

static bool read_values(struct reader *reader, uint8_t values[UINT8_MAX + 1], size_t *count,
			bool delay)
{
	char word[MAX_WORD];

	for (*count = 0; next_word(reader, word); ++*count) {
		int value = parse_number(word);

		if (value < 0)
			return fail(reader->error,
				    "line %u: '%s' is not a number; write 0x2c or 44, with spaces between values",
				    reader->line, word);
		if (value > UINT8_MAX)
			return fail(reader->error, "line %u: %s is more than 255%s", reader->line,
				    word, delay ? "; use several delay lines" : "");
		if (*count > UINT8_MAX)
			return fail(reader->error, "line %u: more than 255 parameters",
				    reader->line);
		values[*count] = value;
	}

	return true;
}

static bool read_record(struct reader *reader, const char *keyword,
			uint8_t record[RECORD_HEAD + UINT8_MAX])
{
	bool delay = !strcmp(keyword, "delay");
	size_t count;

	if (!delay && strcmp(keyword, "command"))
		return fail(reader->error, "line %u: expected 'command' or 'delay', not '%s'",
			    reader->line, keyword);
	if (!read_values(reader, &record[1], &count, delay))
		return false;

	if (delay) {
		if (count != 1)
			return fail(reader->error, "line %u: 'delay' takes one value, in ms",
				    reader->line);
		record[2] = record[1];
		record[1] = 1;
		record[0] = 0;
		return true;
	}

	if (!count)
		return fail(reader->error, "line %u: 'command' needs a command byte", reader->line);
	record[0] = record[1];
	record[1] = count - 1;
	if (is_delay(record))
		return fail(reader->error,
			    "line %u: command 0 with one parameter would be read as a delay",
			    reader->line);

	return true;
}

bool init_compile(const uint8_t *text, size_t size, struct init_file *file,
		  struct init_error *error)
{
	struct reader reader = { .next = text, .end = text + size, .line = 1, .error = error };
	uint8_t record[RECORD_HEAD + UINT8_MAX];
	unsigned int delay_ms = 0;
	char keyword[MAX_WORD];

	if (size >= HEADER_SIZE && !memcmp(text, header, HEADER_SIZE))
		return fail(error, "already compiled; 'init decompile' gives its text");

	memcpy(file->data, header, HEADER_SIZE);
	file->size = HEADER_SIZE;

	detect_encoding(&reader);
	for (advance(&reader); reader.current != END_OF_TEXT; advance(&reader)) {
		size_t length;

		if (!next_word(&reader, keyword))
			continue;
		if (!read_record(&reader, keyword, record))
			return false;

		length = RECORD_HEAD + record[1];
		if (file->size + length > INIT_MAX_SIZE)
			return fail(error, "line %u: the file grows past the limit of %d bytes",
				    reader.line, INIT_MAX_SIZE);
		delay_ms += is_delay(record) ? record[2] : 0;
		if (delay_ms > INIT_MAX_DELAY_MS)
			return fail(error, "line %u: the delays add up to more than %d ms",
				    reader.line, INIT_MAX_DELAY_MS);

		memcpy(file->data + file->size, record, length);
		file->size += length;
	}

	return file->size > HEADER_SIZE || fail(error, "no 'command' or 'delay' line");
}

static char *print_record(char *text, const uint8_t *record)
{
	if (is_delay(record))
		return text + sprintf(text, "delay %u\n", record[2]);

	text += sprintf(text, "command 0x%02x", record[0]);
	for (size_t i = 0; i < record[1]; i++)
		text += sprintf(text, " 0x%02x", record[RECORD_HEAD + i]);

	return stpcpy(text, "\n");
}

bool init_decompile(const uint8_t *data, size_t size, char text[INIT_MAX_TEXT],
		    struct init_error *error)
{
	unsigned int delay_ms = 0;

	if (size < HEADER_SIZE || memcmp(data, header, HEADER_SIZE - 1))
		return fail(error, "offset 0: not an init file, which starts with 'MIPI DBI'");
	if (data[HEADER_SIZE - 1] != header[HEADER_SIZE - 1])
		return fail(error, "offset %d: format version %u; only 1 is known",
			    HEADER_SIZE - 1, data[HEADER_SIZE - 1]);
	if (size == HEADER_SIZE)
		return fail(error, "offset %d: no command", HEADER_SIZE);
	if (size > INIT_MAX_SIZE)
		return fail(error, "offset %d: the file is past the limit of %d bytes",
			    INIT_MAX_SIZE, INIT_MAX_SIZE);

	for (size_t at = HEADER_SIZE; at < size; at += RECORD_HEAD + data[at + 1]) {
		const uint8_t *record = data + at;

		if (size - at < RECORD_HEAD || size - at - RECORD_HEAD < record[1])
			return fail(error, "offset %zu: the file ends inside this command", at);
		delay_ms += is_delay(record) ? record[2] : 0;
		if (delay_ms > INIT_MAX_DELAY_MS)
			return fail(error, "offset %zu: the delays add up to more than %d ms", at,
				    INIT_MAX_DELAY_MS);
		text = print_record(text, record);
	}

	return true;
}
