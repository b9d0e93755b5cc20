// SPDX-License-Identifier: GPL-2.0
/* Reference strings: words of the form [PID:]PAGE[:r|:w], parted as people part them. */
#include <ctype.h>

#include "reader.h"

#define SEPARATORS " \t\f,;|[](){}\"'"

/*
 * "ABCA" might be four pages or one, and "pages" might be a title.  A letter,
 * or letters and then a number, can only be a page.
 */
static bool is_page_name(const char *word)
{
	const char *rest = word;

	while (isalpha((u8)*rest))
		rest++;
	return *rest ? is_number(rest, 10) : rest == word + 1;
}

static bool read_word(struct reader *r, char *word)
{
	char *colon = strrchr(word, ':');
	enum access access = ACCESS_NONE;
	u32 pid = 0;

	/* In "2:W", W is a page of process 2 if pages have names, and otherwise a write. */
	if (colon && (colon != strchr(word, ':') || !isdigit((u8)*word) ||
		      r->trace->kind != TRACE_NAMES))
		access = access_of(colon + 1);
	if (access)
		*colon = '\0';

	colon = strchr(word, ':');
	if (colon && isdigit((u8)*word)) {
		*colon = '\0';
		if (!parse_pid(word, &pid))
			return false;
		word = colon + 1;
	}

	if (!r->options.names && isalpha((u8)*word) && !is_page_name(word) &&
	    !is_number(word, r->options.radix))
		return fail("%s is not a number or a letter; %s", quoted(word),
			    "put spaces between pages, or give --names, or --column for CSV");
	if (!*word)
		return fail("a page is missing beside a colon");
	return add_word(r, pid, word, false, access == ACCESS_WRITE);
}

bool read_string(struct reader *r)
{
	while (next_words(r)) {
		size_t length = strlen(r->line);
		char *rest = r->line, *word;

		/* A string may be copied with the full stop of its sentence. */
		if (r->line[length - 1] == '.')
			r->line[length - 1] = '\0';
		while ((word = strtok_r(rest, SEPARATORS, &rest)))
			if (!read_word(r, word))
				return false;
	}
	return !failure();
}
