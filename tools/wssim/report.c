// SPDX-License-Identifier: GPL-2.0
/* Prints rows.  The keys are the same in every style, so one description serves all. */
#include <csv.h>
#include <stdlib.h>

#include "report.h"

#define MAX_COLUMNS 32

void report_start(struct report *report, enum report_style style)
{
	*report = (struct report){ .style = style, .rows = checked(json_object_new_array()) };
	report->notes = checked(open_memstream(&report->notes_text, &report->notes_length));
}

void report_row(struct report *report)
{
	report->row = checked(json_object_new_object());
	json_object_array_add(report->rows, report->row);
}

void report_put(struct report *report, const char *key, struct json_object *value)
{
	json_object_object_add(report->row, key, checked(value));
}

void report_text(struct report *report, const char *key, const char *value)
{
	report_put(report, key, json_object_new_string(value));
}

void report_count(struct report *report, const char *key, u64 value)
{
	report_put(report, key, json_object_new_uint64(value));
}

void report_real(struct report *report, const char *key, const char *format, double value)
{
	char text[64];

	strfromd(text, sizeof(text), format, value);
	report_put(report, key, json_object_new_double_s(value, text));
}

void report_flag(struct report *report, const char *key, bool value)
{
	report_put(report, key, json_object_new_boolean(value));
}

static const char *table_cell(struct json_object *value)
{
	if (json_object_is_type(value, json_type_boolean))
		return json_object_get_boolean(value) ? "yes" : "no";
	return json_object_get_string(value);
}

/* Prints the keys of @row if @header, and otherwise its values. */
static void print_aligned(struct json_object *row, bool header, const int *widths)
{
	int column = 0, last = json_object_object_length(row) - 1;

	json_object_object_foreach(row, key, value) {
		int width = widths[column];

		if (json_object_is_type(value, json_type_string))
			width = column == last ? 0 : -width;
		printf("%*s%s", width, header ? key : table_cell(value),
		       column == last ? "\n" : "  ");
		column++;
	}
}

static void print_table(struct json_object *rows, size_t nr)
{
	int widths[MAX_COLUMNS] = {};

	for (size_t i = 0; i < nr; i++) {
		int *width = widths;

		json_object_object_foreach(json_object_array_get_idx(rows, i), key, value) {
			int needed = max(strlen(key), strlen(table_cell(value)));

			*width = max(*width, needed);
			width++;
		}
	}
	print_aligned(json_object_array_get_idx(rows, 0), true, widths);
	for (size_t i = 0; i < nr; i++)
		print_aligned(json_object_array_get_idx(rows, i), false, widths);
}

static void print_separated(struct json_object *row, bool header)
{
	const char *separator = "";

	json_object_object_foreach(row, key, value) {
		const char *text = header ? key : json_object_get_string(value);

		fputs(separator, stdout);
		separator = ",";
		if (strpbrk(text, ",\""))
			csv_fwrite(stdout, text, strlen(text));
		else
			fputs(text, stdout);
	}
	putchar('\n');
}

void report_print(struct report *report)
{
	size_t nr = json_object_array_length(report->rows);

	if (!nr)
		return;
	switch (report->style) {
	case STYLE_JSON:
		puts(json_object_to_json_string_ext(report->rows, JSON_C_TO_STRING_PRETTY |
						    JSON_C_TO_STRING_SPACED));
		break;
	case STYLE_CSV:
		print_separated(json_object_array_get_idx(report->rows, 0), true);
		for (size_t i = 0; i < nr; i++)
			print_separated(json_object_array_get_idx(report->rows, i), false);
		break;
	default:
		print_table(report->rows, nr);
		fflush(report->notes);
		if (report->notes_length)
			printf("\n%s", report->notes_text);
	}
}

void report_free(struct report *report)
{
	json_object_put(report->rows);
	fclose(report->notes);
	free(report->notes_text);
}
