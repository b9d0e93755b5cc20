// SPDX-License-Identifier: GPL-2.0
/* Lines, numbers and words: the one place where text is tidied and understood. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#include "reader.h"

#define DOS_END_OF_FILE	0x1a
#define DIGITS		"0123456789"

/* What word processors and web pages put where a space or a quote was typed. */
static const struct {
	const char *utf8;
	char plain;
} lookalikes[] = {
	{ "\u00a0", ' ' }, { "\u2009", ' ' }, { "\u202f", ' ' }, { "\u3000", ' ' },
	{ "\u200b", 0 }, { "\ufeff", 0 }, { "\uff0c", ',' }, { "\u3001", ',' },
	{ "\u2018", '\'' }, { "\u2019", '\'' }, { "\u201c", '"' }, { "\u201d", '"' },
};

/* Returns the length of @line once a lookalike at its end is made plain. */
static size_t make_plain(char *line, size_t length)
{
	for (size_t i = 0; i < ARRAY_SIZE(lookalikes); i++) {
		size_t size = strlen(lookalikes[i].utf8);

		if (length < size || memcmp(line + length - size, lookalikes[i].utf8, size))
			continue;
		line[length - size] = lookalikes[i].plain;
		return length - size + !!lookalikes[i].plain;
	}
	return length;
}

/* Lines end in LF, CR LF or CR.  Tabs stay, because they can part empty cells. */
static bool read_line(struct reader *r)
{
	size_t length = 0;
	int c;

	r->line_nr++;
	for (;;) {
		if (length + 1 >= r->room) {
			r->room = r->room ? r->room * 2 : 256;
			r->line = checked(realloc(r->line, r->room));
		}
		c = getc_unlocked(r->file);
		if (c == EOF || c == '\n' || c == '\r')
			break;
		if (!c)
			return fail("a NUL byte, so this is not text");
		if (c != DOS_END_OF_FILE && (length || c != ' '))
			r->line[length++] = c;
		if (c & 0x80)
			length = make_plain(r->line, length);
	}
	while (length && r->line[length - 1] == ' ')
		length--;
	r->line[length] = '\0';

	if (c == '\r') {
		int next = getc_unlocked(r->file);

		if (next != '\n')
			ungetc(next, r->file);
	}
	return c != EOF || (length && !ferror(r->file));
}

bool next_line(struct reader *r)
{
	while (!trace_full(r->trace) && read_line(r))
		if (r->line[strspn(r->line, " \t\f")])
			return true;
	return false;
}

/* Neither "#1" nor a spreadsheet's error is a comment, and dropping them would hide data. */
static bool begins_comment(const char *mark)
{
	const char *end = mark + 1 + strspn(mark + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

	return !isdigit((u8)mark[1]) && strncmp(mark, "#N/A", 4) && *end != '!' && *end != '?';
}

bool next_words(struct reader *r)
{
	while (next_line(r)) {
		char *mark = strchr(r->line, '#');

		if (mark && begins_comment(mark))
			*mark = '\0';
		if (r->line[strspn(r->line, " \t,;")])
			return true;
	}
	return false;
}

bool has_hex_prefix(const char *word)
{
	return word[0] == '0' && tolower((u8)word[1]) == 'x';
}

bool is_number(const char *word, u32 radix)
{
	const char *digit = word + 2 * has_hex_prefix(word);
	bool hex = radix == 16 || digit != word;

	do {
		if (hex ? !isxdigit((u8)*digit) : !isdigit((u8)*digit))
			return false;
	} while (*++digit);
	return true;
}

/*
 * Numeric libraries write whole numbers as 12.0 or 1.200e+01.  Those are taken
 * if every digit is there: 1.2E+5 may have been rounded, and 12.000 may be
 * twelve thousand.
 */
static bool parse_float_form(const char *word, u64 *value)
{
	const char *point = word + strspn(word, DIGITS);
	size_t decimals = *point == '.' ? strspn(point + 1, DIGITS) : 0;
	const char *end = point + decimals + !!decimals;
	bool scaled = !strncasecmp(end, "e+", 2) && is_number(end + 2, 10);
	size_t exponent = scaled ? strtoul(end + 2, NULL, 10) : 0;

	if (point == word || (!scaled && (*end || decimals == 3)) || exponent > decimals)
		return false;
	if (exponent < decimals && strspn(point + 1 + exponent, "0") < decimals - exponent)
		return false;

	*value = 0;
	for (const char *digit = word; digit <= point + exponent; digit++)
		if (digit != point && (__builtin_mul_overflow(*value, 10, value) ||
				       __builtin_add_overflow(*value, *digit - '0', value)))
			return false;
	return true;
}

bool parse_number(const char *word, u32 radix, u64 *value)
{
	if (is_number(word, radix)) {
		errno = 0;
		*value = strtoull(word, NULL, radix == 16 || has_hex_prefix(word) ? 16 : 10);
		return !errno || fail("%s does not fit in 64 bits", quoted(word));
	}
	if (radix != 16 && parse_float_form(word, value))
		return true;
	return fail("%s is not a whole number%s", quoted(word),
		    is_number(word, 16) ? "; for hexadecimal, give --radix 16" :
		    strcasestr(word, "e+") ? " written in full, so it may have been rounded" : "");
}

bool parse_pid(const char *word, u32 *pid)
{
	u64 value;

	if (!parse_number(word, 10, &value))
		return fail_within("process id");
	*pid = value;
	return value <= U32_MAX || fail("%s is not a process id", quoted(word));
}

enum access access_of(const char *word)
{
	static const char *const reads[] = { "read", "load", "fetch", "get", NULL };
	static const char *const writes[] = { "write", "store", "modify", "set", "put", NULL };

	if (word[0] && !word[1])
		return strchr("rliRLI", *word) ? ACCESS_READ :
		       strchr("wsmWSM", *word) ? ACCESS_WRITE : ACCESS_NONE;
	if (!isalpha((u8)*word))
		return ACCESS_NONE;
	return word_index(word, reads) >= 0 ? ACCESS_READ :
	       word_index(word, writes) >= 0 ? ACCESS_WRITE : ACCESS_NONE;
}

bool add_word(struct reader *r, u32 pid, const char *word, bool address, bool write)
{
	bool hex = r->options.radix == 16;
	u64 number;

	if (r->options.names || (!address && !hex && isalpha((u8)*word)))
		return trace_add_name(r->trace, pid, word, write) ||
		       fail_within("%s", quoted(word));
	if (!parse_number(word, r->options.radix, &number))
		return false;
	if (address || hex || has_hex_prefix(word) || r->trace->page_size)
		return trace_add_address(r->trace, pid, number, write) ||
		       fail_within("%s", quoted(word));
	return trace_add_page(r->trace, pid, number, write) || fail_within("%s", quoted(word));
}
