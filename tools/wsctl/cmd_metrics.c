// SPDX-License-Identifier: GPL-2.0
/* wsctl metrics: Prometheus's text format. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "../lib/text.h"
#include "advice.h"
#include "cli.h"
#include "survey.h"

static struct {
	const char *output;
	bool procs;
} opt = { .output = "-" };

/*
 * A name that ends in _total is a counter.  A path that ends in "_" stands for
 * every key of stat that starts so, with the rest of the key as @label.
 */
struct metric {
	const char *name, *path;
	double scale;
	const char *help, *label;
};

#define VALUE(name, path, help)		{ name, path, 1, help, NULL }
#define SCALED(name, path, by, help)	{ name, path, by, help, NULL }
#define GAUGE(key, help)		VALUE(key, "stat." key, help)
#define COUNTER(key, help)		VALUE(key "_total", "stat." key, help)
#define FAMILY(name, key, label, help)	{ name, key, 1, help, label }

static const struct metric cgroup_metrics[] = {
	VALUE("limit_bytes", "limit_bytes", "The lower of memory.max and memory.high"),
	VALUE("advised_limit_bytes", "advice.limit_bytes",
	      "The smallest limit for 5% slowdown at the worst of the last day"),
	VALUE("advice_confidence", "advice.level", "0 for low, 1 for medium and 2 for high"),
	SCALED("advice_watched_seconds", "advice.watched_ms", 1e-3,
	       "For how long the work behind the advice was seen"),
	GAUGE("wss_bytes", "Mapped memory used within the window, resident or not"),
	GAUGE("cache_wss_bytes", "Unmapped cache read within the window, resident or not"),
	COUNTER("cache_lost_records", "Records of cache in use for which the history had no room"),
	SCALED("wss_age_seconds", "stat.wss_age_ms", 1e-3, "How old the working sets are"),
	GAUGE("resident_bytes", "Mapped memory that is resident"),
	GAUGE("demand_bytes", "Memory that the active working sets need"),
	GAUGE("available_bytes", "Memory that the active working sets can have"),
	GAUGE("history_bytes", "Memory taken by the page history"),
	GAUGE("processes", "Processes followed"),
	GAUGE("untracked_processes", "Processes past the limit of those followed"),
	GAUGE("children", "Cgroups followed below this one"),
	GAUGE("untracked_children", "Cgroups past the limit of those followed"),
	SCALED("stuck_seconds", "stat.stuck_ms", 1e-3,
	       "For how long it has been rereading its files at its limit, with no swap"),
	COUNTER("ended", "Cgroups killed for being stuck"),
	COUNTER("turn_moved_bytes", "Memory swapped out and in for turns"),
	GAUGE("degraded", "1 while a limit leaves pages untracked"),
	GAUGE("thrashing", "1 while thrashing"),
	GAUGE("suspended", "Processes suspended now"),
	COUNTER("suspensions", "Times that a process was suspended"),
	COUNTER("thrash_episodes", "Times that thrashing began"),
	SCALED("thrash_seconds_total", "stat.thrash_ms", 1e-3, "Time spent thrashing"),
	SCALED("stall_seconds_total", "stat.stall_us", 1e-6, "Time stalled on memory"),
	SCALED("turn_seconds", "stat.turn_ms", 1e-3, "The length of a turn"),
	SCALED("slowdown_ratio", "stat.slowdown_pct", 1e-2,
	       "Recent time stalled over CPU time used"),
	SCALED("fault_service_seconds", "stat.fault_service_us", 1e-6,
	       "Recent time stalled for each major fault"),
	FAMILY("faults_total", "faults_", "kind", "Page faults"),
	COUNTER("refaults", "Pages that wsclock evicted and that came back"),
	COUNTER("evicted_pages", "Pages that wsclock freed"),
	COUNTER("evicted_unmapped_pages", "Freed pages that no process mapped"),
	COUNTER("trimmed_pages", "Pages chosen without pressure"),
	COUNTER("trim_backoffs", "Times that trimming backed off"),
	COUNTER("writes_started", "Dirty pages sent to be written"),
	COUNTER("rescued_pages", "Candidates used again before they were freed"),
	COUNTER("prepaged_pages", "Pages fetched ahead"),
	COUNTER("prepaged_used", "Pages fetched ahead and then used"),
	COUNTER("prepaged_wasted", "Pages fetched ahead and never used"),
	COUNTER("dropped_behind_pages", "Pages of cache evicted just after they were read"),
	COUNTER("huge_splits", "Huge pages split to find their unused parts"),
	COUNTER("exact_reads", "Look-ups of evicted cache that were kept from reading ahead"),
	COUNTER("reclaim_calls", "Calls to reclaim"),
	FAMILY("reclaim_delegated_total", "delegated_", "reason",
	       "Calls to reclaim that were left to the kernel"),
	COUNTER("delegated_pages", "Pages that the kernel freed in those calls"),
	COUNTER("hand_steps", "Pages that the hands have passed"),
	COUNTER("hand_laps", "Laps of the hands"),
	COUNTER("overcommits", "Laps that found every page in a working set"),
	COUNTER("sweeps", "Sweeps of the history"),
	COUNTER("process_sweeps", "Those of them that went over page tables"),
	SCALED("sample_cpu_seconds_total", "stat.sample_cpu_us", 1e-6,
	       "CPU time spent sampling"),
	SCALED("reclaim_cpu_seconds_total", "stat.reclaim_cpu_us", 1e-6,
	       "CPU time spent choosing and freeing pages"),
	{}
};

static const struct metric process_metrics[] = {
	VALUE("process_wss_bytes", "wss_bytes", "The process's working set"),
	VALUE("process_resident_bytes", "resident_bytes", "Its resident memory"),
	VALUE("process_grant_bytes", "grant_bytes", "Its share of the memory"),
	VALUE("process_suspended", "suspended", "1 while it is suspended"),
	VALUE("process_major_faults_total", "major_faults", "Its major faults"),
	{}
};

static void print_heading(FILE *out, const char *name, const char *help)
{
	fprintf(out, "# HELP wsclock_%s %s.\n# TYPE wsclock_%s %s\n", name, help,
		name, strstr(name, "_total") ? "counter" : "gauge");
}

static void print_label(FILE *out, const char *name, const char *value)
{
	fprintf(out, ",%s=\"", name);
	text_label(out, value);
	fputc('"', out);
}

static void open_sample(FILE *out, const char *name, struct json_object *item)
{
	static const char * const labels[] = { "namespace", "pod", "container" };
	struct json_object *container = data_get(item, "container");

	fprintf(out, "wsclock_%s{cgroup=\"", name);
	text_label(out, data_text(item, "path"));
	fputc('"', out);
	if (!data_get(item, "part_of"))
		return;
	print_label(out, "part_of", data_text(item, "part_of"));
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++)
		if (data_get(container, labels[i]))
			print_label(out, labels[i], data_text(container, labels[i]));
	if (data_get(container, "name") && !data_get(container, "pod"))
		print_label(out, "container", data_text(container, "name"));
}

static void close_sample(FILE *out, struct json_object *value, double scale)
{
	if (scale == 1)
		fprintf(out, "} %" PRIu64 "\n", json_object_get_uint64(value));
	else
		fprintf(out, "} %.15g\n", json_object_get_double(value) * scale);
}

static void print_family(FILE *out, const struct metric *metric,
			 struct json_object *item)
{
	size_t len = strlen(metric->path);

	json_object_object_foreach(data_get(item, "stat"), key, value) {
		/* delegated_pages is a count of pages, not a reason. */
		if (strncmp(key, metric->path, len) || !strcmp(key + len, "pages"))
			continue;
		open_sample(out, metric->name, item);
		print_label(out, metric->label, key + len);
		close_sample(out, value, metric->scale);
	}
}

static void print_cgroup(FILE *out, const struct metric *metric,
			 struct json_object *item)
{
	if (metric->label) {
		print_family(out, metric, item);
	} else if (data_get(item, metric->path)) {
		open_sample(out, metric->name, item);
		close_sample(out, data_get(item, metric->path), metric->scale);
	}
}

static void print_processes(FILE *out, const struct metric *metric,
			    struct json_object *item)
{
	struct json_object *process;

	for_each_item(process, data_get(item, "procs")) {
		data_set_number(process, "suspended",
				!strcmp(data_text(process, "state"), "suspended"));
		open_sample(out, metric->name, item);
		print_label(out, "pid", data_text(process, "pid"));
		print_label(out, "name", data_text(process, "name"));
		close_sample(out, data_get(process, metric->path), metric->scale);
	}
}

static void print_each(FILE *out, const struct metric *metric,
		       struct json_object *all,
		       void (*print)(FILE *, const struct metric *,
				     struct json_object *))
{
	struct json_object *item;

	for (; metric->name; metric++) {
		print_heading(out, metric->name, metric->help);
		for_each_item(item, all)
			print(out, metric, item);
	}
}

static bool has_samples(const struct metric *metric, struct json_object *all)
{
	struct json_object *item;

	for_each_item(item, all)
		if (data_get(item, metric->path) || !strcmp(metric->path, "faults_"))
			return true;
	return false;
}

/* Under names of their own, or a sum over attached cgroups would count their memory twice. */
static void print_children(FILE *out, struct json_object *children)
{
	struct json_object *item;

	for (const struct metric *m = cgroup_metrics; m->name; m++) {
		char *name __autofree = strf("child_%s", m->name);
		struct metric metric = *m;

		if (!has_samples(m, children))
			continue;
		metric.name = name;
		print_heading(out, name, m->help);
		for_each_item(item, children)
			print_cgroup(out, &metric, item);
	}
}

static int print_metrics(FILE *out, void *lists)
{
	struct json_object *all = data_get(lists, "attached"), *item;

	print_heading(out, "cgroup_info", "An attached cgroup and its choices");
	for_each_item(item, all) {
		open_sample(out, "cgroup_info", item);
		print_label(out, "policy", data_text(item, "settings.policy"));
		print_label(out, "allocation",
			    data_text(item, "settings.allocation"));
		fputs("} 1\n", out);
	}
	print_each(out, cgroup_metrics, all, print_cgroup);
	print_children(out, data_get(lists, "children"));
	if (opt.procs)
		print_each(out, process_metrics, data_get(lists, "named"), print_processes);
	return 0;
}

/* A cgroup that has no peaks yet gets none. */
static void add_advice(struct json_object *item)
{
	const struct advice_terms terms = ADVICE_DEFAULTS;
	struct json_object *advice;
	struct cgroup cg;

	advice = cgroup_at(data_text(item, "path"), &cg) ? NULL : advise(&cg, &terms, NULL);
	if (advice)
		data_set_number(advice, "level", advice_level(advice));
	data_set(item, "advice", advice);
}

/* A child that is named twice, or that has just gone, is left out. */
static void add_child(struct json_object *lists, struct json_object *child)
{
	struct json_object *children = data_get(lists, "children");
	struct cgroup cg = { .id = data_number(child, "id") };

	if (data_get(lists, data_text(child, "id")))
		return;
	data_set_number(lists, data_text(child, "id"), true);
	snprintf(cg.path, sizeof(cg.path), "%s", data_text(child, "path"));
	if (!survey_add(&cg, children))
		add_advice(data_item(children, json_object_array_length(children) - 1));
}

static struct json_object *sort_out(struct json_object *all)
{
	struct json_object *lists = data_object(), *item, *child;

	data_set(lists, "named", json_object_get(all));
	data_set(lists, "attached", data_array());
	data_set(lists, "children", data_array());
	for_each_item(item, all) {
		if (data_get(item, "part_of")) {
			add_child(lists, item);
		} else {
			add_advice(item);
			json_object_array_add(data_get(lists, "attached"), json_object_get(item));
		}
		for_each_item(child, data_get(item, "children"))
			add_child(lists, child);
	}
	return lists;
}

static int metrics(char **operands)
{
	struct json_object *all __autoput = survey(operands);
	struct json_object *lists __autoput = NULL;

	if (!all)
		return -1;
	if (opt.procs && geteuid() && data_item(all, 0) &&
	    !data_get(data_item(all, 0), "procs"))
		return error_set("only root sees the processes; run wsctl as root, or leave out --procs");
	lists = sort_out(all);
	return save_file(opt.output, print_metrics, lists);
}

const struct command cmd_metrics = {
	.name = "metrics",
	.summary = "print statistics for Prometheus",
	.operands = "[CGROUP...]",
	.about =
	"Print the statistics of attached cgroups, and of each below them, in\n"
	"Prometheus's text format.\n",
	.examples =
	"  wsctl metrics\n"
	"  wsctl metrics -o /var/lib/prometheus/node-exporter/wsclock.prom\n",
	.flags = (const struct flag[]){
		{ "output", 'o', "FILE", FLAG_TEXT, &opt.output,
		  "replace FILE in one step" },
		{ "procs", 0, NULL, FLAG_ON, &opt.procs,
		  "add series for each process" },
		{}
	},
	.max = ANY_NUMBER,
	.run = metrics,
};
