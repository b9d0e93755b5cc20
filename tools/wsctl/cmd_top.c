// SPDX-License-Identifier: GPL-2.0
/* wsctl top: the tables of `status`, live. */
#include <curses.h>
#include <locale.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

#include "../lib/units.h"
#include "cli.h"
#include "overview.h"
#include "stop.h"
#include "survey.h"

#define EMPTY_BAR "......... "
#define BAR_WIDTH (sizeof(EMPTY_BAR) - 2)

static struct {
	uint64_t interval_ms, count;
	bool batch, json;
} opt = { .interval_ms = 1000, .count = UINT64_MAX };

static const struct order {
	const char *title, *key;
} orders[] = {
	{ "working set", "wss_bytes" },
	{ "fault rate", "fault_rate" },
	{ "resident size", "resident_bytes" },
	{ "grant", "grant_bytes" },
};

/* The lines form one long page, of which the screen shows a part. */
static struct {
	size_t order;
	int first, next;
} view;

static int by_order(const void *a, const void *b)
{
	return data_compare(b, a, orders[view.order].key) ?:
	       data_compare(a, b, "pid");
}

/* Cuts @text at the screen's edge; ncurses would wrap it. */
static void put_line(int y, attr_t attributes, const char *text)
{
	mbstate_t state = {};

	move(y, 0);
	attrset(attributes);
	for (int x = 0; *text && *text != '\n';) {
		wchar_t c[2] = {};
		size_t len = mbrtowc(c, text, strlen(text), &state);

		if (len > MB_LEN_MAX || wcwidth(*c) < 0) {
			state = (mbstate_t){};
			len = len > MB_LEN_MAX ? 1 : len;
			*c = L'?';
		}
		x += wcwidth(*c);
		if (x > COLS)
			break;
		addwstr(c);
		text += len;
	}
}

static void add_line(attr_t attributes, const char *text)
{
	int y = 1 + view.next++ - view.first;

	if (opt.batch)
		printf("%.*s\n", (int)strcspn(text, "\n"), text);
	else if (y >= 1 && y < LINES)
		put_line(y, attributes, text);
}

/* A row of a table after @prefix, or its headings if there is no @row. */
static void add_row(attr_t attributes, const char *prefix,
		    const struct column *columns, struct json_object *row)
{
	char *text __autofree = NULL;
	size_t size;
	FILE *out = checked(open_memstream(&text, &size));

	fputs(prefix, out);
	if (row)
		table_row(out, columns, row);
	else
		table_header(out, columns);
	fclose(out);
	add_line(attributes, text);
}

/* The working set against the grant; a "+" shows that it does not fit. */
static void add_process(struct json_object *process)
{
	uint64_t grant = data_number(process, "grant_bytes");
	uint64_t wss = data_number(process, "wss_bytes");
	bool held = has_word("suspended loading", data_text(process, "state"));
	char bar[] = EMPTY_BAR;

	if (grant)
		memset(bar, '|', MIN(wss, grant) * BAR_WIDTH / grant);
	if (grant && wss > grant)
		bar[BAR_WIDTH - 1] = '+';
	add_row(held ? A_BOLD : A_NORMAL, bar, process_columns, process);
}

static void add_children(struct json_object *children)
{
	struct json_object *row;

	if (children)
		add_row(A_UNDERLINE, "", child_columns, NULL);
	for_each_item(row, children)
		add_row(strcmp(data_text(row, "state"), "ok") ? A_BOLD : A_NORMAL, "",
			child_columns, row);
}

static void add_cgroup(struct json_object *item)
{
	char *pressure __autofree = NULL;
	struct json_object *procs = data_get(item, "procs"), *process;
	bool thrashing = data_number(item, "stat.thrashing");

	add_line(A_NORMAL, "");
	add_row(A_REVERSE, "", cgroup_columns, NULL);
	add_row(A_BOLD | COLOR_PAIR(thrashing), "", cgroup_columns, item);
	pressure = strf("needs %s of %s; reads %s of cache; slowdown %s%%; thrashed for %s; %s suspensions",
			size_label(data_number(item, "stat.demand_bytes")).text,
			size_label(data_number(item, "stat.available_bytes")).text,
			size_label(data_number(item, "stat.cache_wss_bytes")).text,
			data_text(item, "stat.slowdown_pct"),
			time_label(data_number(item, "stat.thrash_ms")).text,
			data_text(item, "stat.suspensions"));
	add_line(A_NORMAL, pressure);
	if (module_is_stale(data_get(item, "stat"))) {
		char *age __autofree = NULL;

		age = strf("The working sets are up to %s old.",
			   time_label(data_number(item, "stat.wss_age_ms")).text);
		add_line(A_BOLD, age);
	}
	add_children(overview_children(item));
	if (!procs) {
		add_line(A_NORMAL, "Only root sees the processes.");
		return;
	}
	json_object_array_sort(procs, by_order);
	add_row(A_UNDERLINE, "WSS:GRANT ", process_columns, NULL);
	for_each_item(process, procs)
		add_process(process);
}

static void add_all(struct json_object *all)
{
	struct json_object *item;

	view.next = 0;
	if (!data_item(all, 0))
		add_line(A_NORMAL, NOTHING_ATTACHED);
	for_each_item(item, all)
		add_cgroup(item);
}

static void print_reading(struct json_object *all)
{
	time_t now = time(NULL);
	char date[64];

	strftime(date, sizeof(date), "%F %T %z", localtime(&now));
	printf("wsctl top: %s\n", date);
	add_all(all);
	putchar('\n');
	fflush(stdout);
}

static void draw(struct json_object *all)
{
	char *title __autofree = NULL;
	int last;

	title = strf("wsctl top: every %s, by %s.  s: sort  arrows: scroll  q: quit",
		     time_label(opt.interval_ms).text, orders[view.order].title);
	erase();
	put_line(0, A_NORMAL, title);
	add_all(all);

	last = MAX(view.next - (LINES - 1), 0);
	if (view.first > last) {
		view.first = last;
		draw(all);
	}
	refresh();
}

static bool obey(int key)
{
	int step = 0;

	if (key == 's')
		view.order = (view.order + 1) % ARRAY_SIZE(orders);
	else if (key == KEY_DOWN || key == 'j')
		step = 1;
	else if (key == KEY_UP || key == 'k')
		step = -1;
	else if (key == KEY_NPAGE || key == ' ')
		step = LINES - 1;
	else if (key == KEY_PPAGE)
		step = 1 - LINES;
	else if (key == KEY_HOME)
		step = -view.next;
	else if (key == KEY_END)
		step = view.next;
	view.first = MAX(view.first + step, 0);
	return key != 'q' && key != 'Q';
}

/* Shows one reading until the next is due; false when it is time to leave. */
static bool show(struct json_object *all)
{
	uint64_t deadline = now_ms() + opt.interval_ms, now;

	while (!stop_requested() && (now = now_ms()) < deadline) {
		draw(all);
		timeout(MIN(deadline - now, 1000));
		if (!obey(getch()) || !isatty(STDIN_FILENO))
			return false;
	}
	return !stop_requested();
}

static int open_screen(void)
{
	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return error_set("top needs a terminal; give it --batch or --json");
	setlocale(LC_CTYPE, "");
	if (!newterm(NULL, stdout, stdin))
		return error_set("the terminal type is unknown; set TERM, to xterm for one");
	cbreak();
	noecho();
	keypad(stdscr, true);
	curs_set(0);
	if (start_color() == OK && use_default_colors() == OK)
		init_pair(1, COLOR_RED, -1);
	return 0;
}

static int top(char **operands)
{
	bool more = true, opened = false, live = !opt.batch && !opt.json;
	int ret = 0;

	stop_catch();
	while (more && opt.count--) {
		struct json_object *all __autoput = survey(operands);

		if (!all || (live && !opened && open_screen())) {
			ret = -1;
			break;
		}
		opened = live;
		if (opened) {
			more = show(all);
			continue;
		}
		if (opt.json)
			data_print(stdout, all);
		else
			print_reading(all);
		more = opt.count && !ferror(stdout) &&
		       !sleep_until(now_ms() + opt.interval_ms);
	}
	if (opened)
		endwin();
	stop_reraise();
	return ret;
}

const struct command cmd_top = {
	.name = "top",
	.summary = "watch cgroups and processes live",
	.operands = "[CGROUP...]",
	.about =
	"Show the attached cgroups and their processes live.  The bar is a working\n"
	"set against its grant, and ends in + when it does not fit.\n"
	"Keys: s changes the order, arrows and page keys scroll, q quits.\n",
	.examples =
	"  wsctl top\n"
	"  wsctl top --batch --count 1\n"
	"  wsctl top --json --interval 10s /app >> app.jsonl\n",
	.flags = (const struct flag[]){
		{ "interval", 'i', "TIME", FLAG_SPAN, &opt.interval_ms,
		  "time between readings (default 1s)" },
		{ "count", 'n', "N", FLAG_COUNT, &opt.count,
		  "stop after N readings" },
		{ "batch", 'b', NULL, FLAG_ON, &opt.batch,
		  "print each reading as plain text" },
		JSON_FLAG(&opt.json),
		{}
	},
	.max = ANY_NUMBER,
	.run = top,
};
