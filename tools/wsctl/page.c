// SPDX-License-Identifier: GPL-2.0
/* The report's HTML. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "../lib/plot.h"
#include "../lib/text.h"
#include "../lib/units.h"
#include "page.h"

#define MAX_HEAT_MAPS	6
#define MAX_PROCESSES	50
#define MAX_FILES	20
/* What the advice allows. */
#define SHORT_PCT	5

static const char head[] =
	"<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
	"<meta name=\"viewport\" content=\"width=device-width\">\n"
	"<meta http-equiv=\"Content-Security-Policy\"\n"
	" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
	"<style>\n"
	":root { color-scheme: light dark }\n"
	"body { font: 15px/1.5 system-ui, sans-serif; max-width: 900px;\n"
	"  margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }\n"
	"h1 { font-size: 1.5em } h2 { font-size: 1.2em; margin-top: 2em }\n"
	"h3 { font-size: 1em; margin-bottom: .3em }\n"
	"dl { display: flex; flex-wrap: wrap; gap: 1em 3em }\n"
	"dt { opacity: .7 } dd { margin: 0; font-size: 1.5em }\n"
	"table { border-collapse: collapse; width: 100% }\n"
	"th, td { padding: .2em .8em; text-align: right;\n"
	"  border-bottom: 1px solid #8884 }\n"
	"tr > :last-child { text-align: left }\n"
	"svg { width: 100%; height: auto }\n"
	"rect { fill: currentColor; shape-rendering: crispEdges }\n"
	".h1 { color: #fde3a7 } .h2 { color: #fbb562 } .h3 { color: #f2803a }\n"
	".h4 { color: #d64527 } .h5 { color: #a3162b }\n"
	".verdict { font-size: 1.15em; border-left: 4px solid #8888; padding-left: .8em }\n"
	".legend { text-align: center; margin: 0 }\n"
	".legend i { display: inline-block; width: .8em; height: .8em;\n"
	"  margin: 0 .4em 0 1.2em; background: currentColor }\n"
	"</style>\n";

/* Lines through the objects of an array; one that lacks a line's key leaves a gap. */
struct chart {
	struct plot plot;
	const char *x_key, *about;
	struct {
		const char *key, *name;
	} lines[4];
};

static const struct chart memory_chart = {
	{ .title = "Working set over time", .x_axis = AXIS_TIME, .y_axis = AXIS_SIZE },
	"time_ms", "The working set is the mapped memory in use, and cache in use comes on top of it.",
	{
		{ "wss_bytes", "working set" },
		{ "resident_bytes", "resident" },
		{ "limit_bytes", "limit" },
		{ "cache_wss_bytes", "cache in use" },
	},
};

static const struct chart fault_chart = {
	{ .title = "Major faults over time", .x_axis = AXIS_TIME },
	"time_ms", "Each is a wait for swap or for a file.",
	{ { "faults_per_s", "major faults a second" } },
};

static const struct chart curve_chart = {
	{ .title = "Miss curve", .x_axis = AXIS_SIZE, .steps = true },
	"size_bytes",
	"Under LRU, at the end of the recording. Where it is flat, more memory buys nothing.",
	{ { "faults_per_s", "predicted faults a second, by memory size" } },
};

static struct label size_at(struct json_object *object, const char *key)
{
	return size_label(data_number(object, key));
}

static void print_figure(FILE *out, const char *name, const char *value)
{
	fprintf(out, "<div><dt>%s</dt><dd>%s</dd></div>\n", name, value);
}

static bool outgrew_its_limit(struct json_object *summary)
{
	struct json_object *sample;

	for_each_item(sample, data_get(summary, "samples"))
		if (data_get(sample, "limit_bytes") &&
		    data_number(sample, "wss_bytes") > data_number(sample, "limit_bytes"))
			return true;
	return false;
}

static void print_verdict(FILE *out, struct json_object *summary)
{
	double slowdown = json_object_get_double(data_get(summary, "slowdown_pct"));

	fputs("<div class=\"verdict\"><strong>", out);
	if (slowdown > SHORT_PCT)
		fprintf(out,
			"It was short of memory:</strong> stalls added %.0f%% to its CPU time.",
			slowdown);
	else if (data_get(summary, "slowdown_pct"))
		fprintf(out, "It had enough memory:</strong> stalls added %.1f%% to its CPU time.",
			slowdown);
	else if (outgrew_its_limit(summary))
		fputs("It was short of memory:</strong> its working set was above its limit.", out);
	else
		fputs("The recording does not show whether it was short of memory.</strong>", out);

	if (!data_get(summary, "advised_limit_bytes"))
		fputs("\nFor a limit, ask <code>wsctl size</code> while it is at work.", out);
	else if (strcmp(data_text(summary, "confidence"), "low"))
		fprintf(out, "\nFor at most %d%%, give it a limit of <strong>%" PRIu64 "M</strong> (%s confidence).",
			SHORT_PCT, data_number(summary, "advised_limit_bytes") >> 20,
			data_text(summary, "confidence"));
	else
		fprintf(out, "\nA limit of %" PRIu64 "M is only a guess; <code>wsctl size</code> says what is lacking.",
			data_number(summary, "advised_limit_bytes") >> 20);
	fputs("</div>\n", out);
}

static void print_opening(FILE *out, struct json_object *summary)
{
	time_t started = data_number(summary, "started");
	char date[64] = "an unknown date";
	struct tm utc;

	if (gmtime_r(&started, &utc))
		strftime(date, sizeof(date), "%F %T UTC", &utc);
	fprintf(out, "%s<title>", head);
	text_html(out, data_text(summary, "path"));
	fputs(": wsclock report</title>\n<h1>Memory use of ", out);
	text_html(out, data_text(summary, "path"));
	fputs("</h1>\n", out);
	print_verdict(out, summary);
	fprintf(out, "<p>%zu samples over %s, from %s.</p>\n<dl>\n",
		json_object_array_length(data_get(summary, "samples")),
		time_label(data_number(summary, "duration_ms")).text, date);
	print_figure(out, "Peak working set",
		     size_at(summary, "peak_wss_bytes").text);
	print_figure(out, "Mean working set",
		     size_at(summary, "mean_wss_bytes").text);
	if (data_get(summary, "peak_cache_wss_bytes"))
		print_figure(out, "Peak cache in use",
			     size_at(summary, "peak_cache_wss_bytes").text);
	print_figure(out, "Peak resident",
		     size_at(summary, "peak_resident_bytes").text);
	print_figure(out, "Major faults", data_text(summary, "major_faults"));
	fputs("</dl>\n", out);
}

/* A line without a single value stays out of the legend too. */
static void add_line(struct plot *plot, struct json_object *points, const char *x_key,
		     const char *key, const char *name)
{
	struct json_object *point;
	size_t before = plot->nr;

	for_each_item(point, points) {
		struct json_object *y = data_get(point, key);

		if (y && plot->nr == before)
			plot_series(plot, "%s", name);
		if (plot->nr > before)
			plot_point(plot, data_number(point, x_key),
				   y ? json_object_get_double(y) : NAN, false);
	}
}

static void print_chart(FILE *out, const struct chart *chart, struct json_object *points)
{
	struct plot plot = chart->plot;

	for (size_t i = 0; i < ARRAY_SIZE(chart->lines) && chart->lines[i].key; i++)
		add_line(&plot, points, chart->x_key, chart->lines[i].key, chart->lines[i].name);
	fprintf(out, "<h2>%s</h2>\n<p>%s</p>\n", plot.title,
		plot.nr ? chart->about : "The recording has none.");
	if (plot.nr)
		plot_embed(&plot, out);
}

static void print_heat_maps(FILE *out, const struct recording *rec,
			    struct json_object *processes)
{
	struct json_object *process;

	fputs("<h2>Address heat map</h2>\n"
	      "<p>The share of each address range that was used in each interval, for the\n"
	      "processes with the largest working sets. Holes are left out.</p>\n"
	      "<p class=\"legend\">", out);
	for (int i = 1; i <= HEAT_LEVELS; i++)
		fprintf(out, "<i class=\"h%d\"></i>up to %d%% ", i,
			100 * i / HEAT_LEVELS);
	fputs("</p>\n", out);
	for (int i = 0; i < MAX_HEAT_MAPS && (process = data_item(processes, i)); i++) {
		fputs("<h3>", out);
		text_html(out, data_text(process, "name"));
		fprintf(out, " (%s)</h3>\n", data_text(process, "pid"));
		heatmap_print(out, rec, data_number(process, "pid"));
	}
}

static void print_processes(FILE *out, struct json_object *processes)
{
	size_t count = json_object_array_length(processes);

	fputs("<h2>Processes</h2>\n<table>\n"
	      "<tr><th>PID<th>Peak working set<th>Peak resident<th>Name\n", out);
	for (size_t i = 0; i < MIN(count, MAX_PROCESSES); i++) {
		struct json_object *process = data_item(processes, i);

		fprintf(out, "<tr><td>%s<td>%s<td>%s<td>",
			data_text(process, "pid"),
			size_at(process, "peak_wss_bytes").text,
			size_at(process, "peak_resident_bytes").text);
		text_html(out, data_text(process, "name"));
		fputc('\n', out);
	}
	fputs("</table>\n", out);
	if (count > MAX_PROCESSES)
		fprintf(out, "<p><code>wsctl report --json</code> lists %zu more.</p>\n",
			count - MAX_PROCESSES);
}

static void print_files(FILE *out, struct json_object *files)
{
	struct json_object *file;

	if (!data_item(files, 0))
		return;
	fputs("<h2>Files</h2>\n<p>Where the working set is, mapped or read. Of what is read, only\n"
	      "what stayed in memory is here. A file that was never found open has only a number.</p>\n"
	      "<table>\n<tr><th>Peak in use<th>Name\n", out);
	for (size_t i = 0; i < MAX_FILES && (file = data_item(files, i)); i++) {
		fprintf(out, "<tr><td>%s<td>", size_at(file, "peak_wss_bytes").text);
		text_html(out, data_text(file, "name"));
		fputc('\n', out);
	}
	fputs("</table>\n", out);
}

void page_print(FILE *out, const struct recording *rec,
		struct json_object *summary)
{
	print_opening(out, summary);
	print_chart(out, &memory_chart, data_get(summary, "samples"));
	if (data_number(summary, "major_faults"))
		print_chart(out, &fault_chart, data_get(summary, "samples"));
	print_chart(out, &curve_chart, data_get(summary, "curve"));
	print_files(out, data_get(summary, "files"));
	print_heat_maps(out, rec, data_get(summary, "processes"));
	print_processes(out, data_get(summary, "processes"));
	fputs("</html>\n", out);
}
