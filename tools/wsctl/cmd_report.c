// SPDX-License-Identifier: GPL-2.0
/* wsctl report: reads a recording, and sums it up. */
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

#include "../lib/text.h"
#include "cli.h"
#include "page.h"

static struct {
	const char *output;
	bool json;
} opt;

struct report {
	struct recording rec;
	struct json_object *summary;
};

static int read_samples(struct recording *rec, FILE *file, const char *path)
{
	struct rec_reader *reader __autofree = checked(malloc(sizeof(*reader)));
	struct rec_sample sample = {};
	int ret;

	if (!rec_open(reader, file))
		return error_set("%s: %s", path, reader->error);
	rec->header = reader->header;
	while ((ret = rec_read_sample(reader, &sample)) > 0) {
		rec->samples = grown(rec->samples, rec->count, sizeof(sample));
		rec->samples[rec->count++] = sample;
		sample = (struct rec_sample){};
	}
	if (ret)
		return error_set("%s: %s", path, reader->error);
	if (!rec->count)
		return error_set("%s has no sample; record for longer", path);
	if (reader->cut_off)
		note("%s is cut off; its last sample is left out", path);
	return 0;
}

static int load(struct recording *rec, const char *path)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	struct stat in, out;
	int ret;

	if (!file)
		return error_set("cannot read %s: %m; `wsctl record` makes a recording",
				 path);
	if (!fstat(fileno(file), &in) && S_ISREG(in.st_mode) &&
	    !stat(opt.output, &out) && in.st_dev == out.st_dev &&
	    in.st_ino == out.st_ino)
		ret = error_set("%s is the recording; choose another --output",
				opt.output);
	else
		ret = read_samples(rec, file, path);
	fclose(file);
	return ret;
}

static void raise_to(struct json_object *object, const char *key, uint64_t value)
{
	data_set_number(object, key, MAX(data_number(object, key), value));
}

static void set_unescaped(struct json_object *object, const char *key,
			  const char *escaped)
{
	char *text __autofree = checked(strdup(escaped));

	data_set_text(object, key, text_unescape(text));
}

static int by_peak(const void *a, const void *b)
{
	return data_compare(b, a, "peak_wss_bytes") ?: data_compare(a, b, "pid");
}

static void add_process(struct json_object *all, struct json_object *by_pid,
			const struct rec_process *row)
{
	char *pid __autofree = strf("%" PRIu64, row->pid);
	struct json_object *item = data_get(by_pid, pid);

	if (!item) {
		item = data_append(all);
		data_set(by_pid, pid, json_object_get(item));
	}
	data_set_number(item, "pid", row->pid);
	set_unescaped(item, "name", row->name);
	raise_to(item, "peak_wss_bytes", row->wss_bytes);
	raise_to(item, "peak_resident_bytes", row->resident_bytes);
}

static struct json_object *list_processes(const struct recording *rec)
{
	struct json_object *by_pid __autoput = data_object();
	struct json_object *all = data_array();

	for (size_t i = 0; i < rec->count; i++)
		for (size_t j = 0; j < rec->samples[i].nr_processes; j++)
			add_process(all, by_pid, &rec->samples[i].processes[j]);
	json_object_array_sort(all, by_peak);
	return all;
}

static int by_size(const void *a, const void *b)
{
	return data_compare(b, a, "peak_wss_bytes");
}

static struct json_object *list_files(const struct recording *rec)
{
	struct json_object *by_name __autoput = data_object();
	struct json_object *all = data_array(), *item;

	for (const struct rec_sample *at = rec->samples; at < rec->samples + rec->count; at++) {
		for (size_t i = 0; i < at->nr_files; i++) {
			if (!json_object_object_get_ex(by_name, at->files[i].name, &item)) {
				item = data_append(all);
				data_set(by_name, at->files[i].name, json_object_get(item));
				set_unescaped(item, "name", at->files[i].name);
			}
			raise_to(item, "peak_wss_bytes", at->files[i].wss_bytes);
		}
	}
	json_object_array_sort(all, by_size);
	return all;
}

/* Version 1 has none of this. */
static void add_need(struct json_object *summary, const struct recording *rec)
{
	static const char *const levels[] = { "low", "medium", "high" };
	const struct rec_sample *first = rec->samples, *last = first + rec->count - 1, *at = last;

	for (size_t i = 0; i < rec->count; i++) {
		raise_to(summary, "peak_cache_wss_bytes", first[i].cache_wss_bytes);
		data_set_number(data_item(data_get(summary, "samples"), i), "cache_wss_bytes",
				first[i].cache_wss_bytes);
	}
	if (last->cpu_us > first->cpu_us && last->stall_us >= first->stall_us)
		data_set_real(summary, "slowdown_pct",
			      100.0 * (last->stall_us - first->stall_us) /
				      (last->cpu_us - first->cpu_us));
	while (at > first && !(at->advised_bytes && at->nr_processes))
		at--;
	if (at->advised_bytes) {
		data_set_number(summary, "advised_limit_bytes", at->advised_bytes);
		data_set_text(summary, "confidence", levels[at->confidence]);
	}
	data_set(summary, "files", list_files(rec));
}

/* Of the last sample that has one with processes still there. */
static struct json_object *list_curve(const struct recording *rec)
{
	const struct rec_sample *sample = &rec->samples[rec->count - 1];
	struct json_object *curve = data_array();

	while (sample > rec->samples &&
	       !(sample->nr_points && sample->nr_processes))
		sample--;
	for (size_t i = 0; i < sample->nr_points; i++) {
		struct json_object *point = data_append(curve);

		data_set_number(point, "size_bytes", sample->curve[i].size_bytes);
		data_set_number(point, "faults_per_s",
				sample->curve[i].faults_per_s);
	}
	return curve;
}

static uint64_t faults_between(const struct rec_sample *from,
			       const struct rec_sample *to)
{
	return to->major_faults - MIN(to->major_faults, from->major_faults);
}

static void add_sample(struct json_object *all, const struct rec_sample *sample,
		       const struct rec_sample *before)
{
	struct json_object *item = data_append(all);

	data_set_number(item, "time_ms", sample->time_ms);
	data_set_number(item, "wss_bytes", sample->wss_bytes);
	data_set_number(item, "resident_bytes", sample->resident_bytes);
	data_set(item, "limit_bytes", NULL);
	data_set(item, "faults_per_s", NULL);
	if (sample->limit_bytes)
		data_set_number(item, "limit_bytes", sample->limit_bytes);
	if (sample->time_ms > before->time_ms)
		data_set_real(item, "faults_per_s",
			      1e3 * faults_between(before, sample) /
			      (sample->time_ms - before->time_ms));
}

static struct json_object *summarise(const struct recording *rec)
{
	unsigned __int128 total = 0;
	const struct rec_sample *first = rec->samples;
	const struct rec_sample *last = first + rec->count - 1;
	struct json_object *summary = data_object(), *samples = data_array();

	set_unescaped(summary, "path", rec->header.cgroup);
	data_set_number(summary, "started", rec->header.started);
	data_set_number(summary, "duration_ms", last->time_ms);
	data_set_number(summary, "major_faults", faults_between(first, last));
	for (const struct rec_sample *at = first; at <= last; at++) {
		add_sample(samples, at, at - (at > first));
		raise_to(summary, "peak_wss_bytes", at->wss_bytes);
		raise_to(summary, "peak_resident_bytes", at->resident_bytes);
		total += at->wss_bytes;
	}
	data_set_number(summary, "mean_wss_bytes", total / rec->count);
	data_set(summary, "processes", list_processes(rec));
	data_set(summary, "curve", list_curve(rec));
	data_set(summary, "samples", samples);
	if (rec->header.version > 1)
		add_need(summary, rec);
	return summary;
}

static int print_report(FILE *out, void *arg)
{
	const struct report *report = arg;

	if (opt.json)
		data_print(out, report->summary);
	else
		page_print(out, &report->rec, report->summary);
	return 0;
}

static char *page_name(const char *path)
{
	const char *suffix = strrchr(path, '.');

	if (!suffix || strcmp(suffix, ".rec"))
		suffix = strchr(path, '\0');
	return strf("%.*s.html", (int)(suffix - path), path);
}

static int make_report(char **operands)
{
	char *page __autofree = page_name(operands[0] ?: DEFAULT_RECORDING);
	const char *path = operands[0] ?: DEFAULT_RECORDING;
	struct report report = {};
	int ret;

	if (!opt.output)
		opt.output = opt.json || !strcmp(path, "-") ? "-" : page;
	ret = load(&report.rec, path);
	if (!ret) {
		report.summary = summarise(&report.rec);
		ret = save_file(opt.output, print_report, &report);
	}
	if (!ret && opt.output == page)
		note("wrote %s", page);

	json_object_put(report.summary);
	while (report.rec.count--)
		rec_sample_clear(&report.rec.samples[report.rec.count]);
	free(report.rec.samples);
	return ret;
}

const struct command cmd_report = {
	.name = "report",
	.summary = "turn a recording into a web page",
	.operands = "[RECORDING]",
	.about =
	"Turn a recording (default " DEFAULT_RECORDING ") into one self-contained HTML page:\n"
	"a verdict, working set over time, files, miss curve and address heat map.\n"
	"Needs no module.\n",
	.examples =
	"  wsctl report redis.rec && xdg-open redis.html\n"
	"  wsctl report --json redis.rec | jq .peak_wss_bytes\n",
	.flags = (const struct flag[]){
		{ "output", 'o', "FILE", FLAG_TEXT, &opt.output,
		  "where (default: its name, with .html)" },
		JSON_FLAG(&opt.json),
		{}
	},
	.max = 1,
	.run = make_report,
};
