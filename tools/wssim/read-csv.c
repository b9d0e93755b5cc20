// SPDX-License-Identifier: GPL-2.0
/* Tables with a header, as programs and spreadsheets write them. */
#include <csv.h>
#include <ctype.h>
#include <stdlib.h>

#include "reader.h"

#define DELIMITERS	",;\t|"
#define TITLE_LINES	100

enum role { PAGE, OP, PID, NR_ROLES };

/* The columns that are read without being asked for. */
static const char *const *const usual_names[NR_ROLES] = {
	[PAGE] = (const char *const []){ "page", "block", "address", "addr", "obj_id", NULL },
	[OP] = (const char *const []){ "op", "rw", "operation", NULL },
	[PID] = (const char *const []){ "pid", NULL },
};

/**
 * struct table - a file being read
 * @reader: the input; NULL while looking at a header
 * @wanted: the names that the user gave
 * @columns: where each role is, from 1; or 0
 * @width: columns in the header
 * @addresses: the page column's name says that it holds addresses
 * @repeated: a name stands twice in the header
 * @column: cells seen in this row
 * @filled: the last of them that is not empty
 * @cells: this row's cell for each role, or NULL
 */
struct table {
	struct reader *reader;
	const char *wanted[NR_ROLES];
	size_t columns[NR_ROLES], width;
	bool addresses, repeated;
	size_t column, filled;
	char *cells[NR_ROLES];
};

static char *trimmed(char *cell, size_t length)
{
	while (length && isspace((u8)cell[length - 1]))
		cell[--length] = '\0';
	return cell + strspn(cell, " \t");
}

static void header_cell(void *data, size_t length, void *context)
{
	const char *name = trimmed(data, length);
	struct table *t = context;

	t->width++;
	for (int role = 0; role < NR_ROLES; role++) {
		const char *wanted = t->wanted[role];

		if (wanted ? strcasecmp(name, wanted) : word_index(name, usual_names[role]) < 0)
			continue;
		t->repeated |= t->columns[role];
		t->columns[role] = t->width;
		if (role == PAGE)
			t->addresses = strcasestr(name, "addr");
	}
}

static void start_parser(struct csv_parser *parser, char delimiter)
{
	csv_init(parser, CSV_STRICT | CSV_STRICT_FINI | CSV_APPEND_NULL);
	csv_set_delim(parser, delimiter);
}

/* Returns the delimiter under which @line has the page column and most others, or 0. */
static char read_header(const char *line, struct table *t)
{
	const struct table blank = *t;
	char best = 0;

	line += strspn(line, "#");
	for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
		struct table attempt = blank;
		struct csv_parser parser;

		start_parser(&parser, *delimiter);
		csv_parse(&parser, line, strlen(line), header_cell, NULL, &attempt);
		csv_fini(&parser, header_cell, NULL, &attempt);
		csv_free(&parser);
		if (attempt.columns[PAGE] && attempt.width > t->width) {
			*t = attempt;
			best = *delimiter;
		}
	}
	return best;
}

bool is_csv_header(const char *line)
{
	struct table t = {};

	return read_header(line, &t);
}

static void row_cell(void *data, size_t length, void *context)
{
	const char *cell = trimmed(data, length);
	struct table *t = context;

	t->column++;
	if (!*cell)
		return;
	t->filled = t->column;
	for (int role = 0; role < NR_ROLES; role++)
		if (t->columns[role] == t->column)
			t->cells[role] = checked(strdup(cell));
}

static bool add_row(struct table *t)
{
	static const char *const roles[NR_ROLES] = { "page", "operation", "process id" };
	struct reader *r = t->reader;
	enum access access = ACCESS_READ;
	u32 pid = 0;

	if (t->filled > t->width)
		return fail("%zu cells, but the header has %zu", t->filled, t->width);
	for (int role = 0; role < NR_ROLES; role++)
		if (t->columns[role] && !t->cells[role])
			return fail("the %s, in column %zu, is missing", roles[role],
				    t->columns[role]);

	if (t->cells[OP])
		access = access_of(t->cells[OP]);
	if (!access)
		return fail("%s is not an operation such as R, W, read or write",
			    quoted(t->cells[OP]));
	if (t->cells[PID] && !parse_pid(t->cells[PID], &pid))
		return false;
	return add_word(r, pid, t->cells[PAGE], t->addresses, access == ACCESS_WRITE);
}

static void row_end(int terminator, void *context)
{
	struct table *t = context;

	if (t->filled && !failure())
		add_row(t);
	for (int role = 0; role < NR_ROLES; role++) {
		free(t->cells[role]);
		t->cells[role] = NULL;
	}
	t->column = 0;
	t->filled = 0;
}

/* Returns the delimiter, or fails. */
static char find_header(struct reader *r, struct table *t)
{
	char delimiter = 0;

	for (int i = 0; !delimiter && i < TITLE_LINES && next_line(r); i++)
		delimiter = read_header(r->line, t);
	if (!delimiter) {
		r->line_nr = 0;
		return fail("no header has a column %s; --column names the one to read",
			    quoted(t->wanted[PAGE] ?: "page"));
	}

	for (int role = 0; role < NR_ROLES; role++)
		if (t->wanted[role] && !t->columns[role])
			return fail("the header has no column %s", quoted(t->wanted[role]));
	if (t->repeated)
		return fail("two columns could be meant; give %s",
			    "--column, --op-column or --pid-column a name that only one has");
	return delimiter;
}

static bool feed(struct csv_parser *parser, const char *text, struct table *t)
{
	size_t length = strlen(text);

	return csv_parse(parser, text, length, row_cell, row_end, t) == length ||
	       fail("a quote is out of place");
}

bool read_csv(struct reader *r)
{
	struct table t = {
		.reader = r,
		.wanted = { r->options.column, r->options.op_column, r->options.pid_column },
	};
	char delimiter = find_header(r, &t);
	struct csv_parser parser;

	if (!delimiter)
		return false;

	/* A line at a time, so that failures get their line; a quoted cell may span several. */
	start_parser(&parser, delimiter);
	while (!failure() && next_line(r))
		if (feed(&parser, r->line, &t))
			feed(&parser, "\n", &t);
	if (csv_fini(&parser, row_cell, row_end, &t))
		fail("a quote is never closed");
	row_end(0, &t);
	csv_free(&parser);
	return !failure();
}
