// SPDX-License-Identifier: GPL-2.0
/* wsctl record: which pages a cgroup uses, sample by sample. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../lib/text.h"
#include "../lib/units.h"
#include "advice.h"
#include "cli.h"
#include "inuse.h"

static struct {
	const char *output;
	uint64_t interval_ms, duration_ms;
	bool force;
} opt = { .output = DEFAULT_RECORDING, .interval_ms = 500 };

/* @then and @now hold the clock of each process and each cache at two samples. */
struct recorder {
	struct watch watch;
	struct rec_sample sample;
	struct in_use in_use;
	struct reading first, previous;
	struct json_object *then, *now;
	bool known;
	uint32_t since;
	uint64_t samples, sweeps;
};

static void copy_escaped(char *to, size_t size, const char *text)
{
	char *escaped __autofree = text_display(text);

	snprintf(to, size, "%s", escaped);
}

static void begin_source(struct recorder *rec, const char *kind, uint64_t id, uint32_t clock)
{
	char *key __autofree = strf("%s %" PRIu64, kind, id);

	rec->known = data_get(rec->then, key);
	rec->since = data_number(rec->then, key);
	data_set_number(rec->now, key, clock);
}

/* A process's first sample holds all its pages, so that a replay starts warm. */
static void take_run(const struct rec_run *run, uint32_t clock, void *arg)
{
	struct recorder *rec = arg;

	in_use_run(&rec->in_use, run);
	if (!run->pages)
		begin_source(rec, "process", run->pid, clock);
	else if (!rec->known || run_used_since(run, clock, rec->since))
		rec_add_run(&rec->sample, run);
}

static void take_read(uint64_t id, const struct rec_read *read, uint32_t clock, void *arg)
{
	struct recorder *rec = arg;

	if (!read->pages) {
		begin_source(rec, "cache", id, clock);
		return;
	}
	in_use_read(&rec->in_use, read);
	if (!rec->known || read->age_ms < clock - rec->since)
		rec_add_read(&rec->sample, read);
}

static int by_place(const void *left, const void *right)
{
	const struct rec_read *a = left, *b = right;

	return ORDER(a->dev, b->dev) ?: ORDER(a->ino, b->ino) ?: ORDER(a->index, b->index);
}

/* The module lists cache in no order. */
static void join_reads(struct rec_sample *sample)
{
	struct rec_read *last = sample->reads;

	if (!sample->nr_reads)
		return;
	qsort(sample->reads, sample->nr_reads, sizeof(*last), by_place);
	for (struct rec_read *next = last + 1; next < sample->reads + sample->nr_reads; next++) {
		if (next->dev == last->dev && next->ino == last->ino &&
		    next->age_ms == last->age_ms && next->index == last->index + last->pages)
			last->pages += next->pages;
		else
			*++last = *next;
	}
	sample->nr_reads = last + 1 - sample->reads;
}

/* The advice is for the time recorded; there may be none yet. */
static int add_need(struct recorder *rec, struct json_object *curve)
{
	struct json_object *advice __autoput = NULL;
	struct advice_terms terms = ADVICE_DEFAULTS;
	struct sighting sighting;
	struct reading now;

	if (advice_read(&rec->watch.cg, &now))
		return -1;
	if (!rec->samples) {
		rec->first = now;
	} else {
		terms.over_ms = MAX(now.ms - rec->first.ms, 1);
		sighting = advice_sighting(curve, &rec->first, &rec->previous, &now);
		advice = advise(&rec->watch.cg, &terms, &sighting);
	}
	rec->previous = now;
	rec->sample.cpu_us = now.cpu_us;
	rec->sample.stall_us = now.stall_us;
	rec->sample.advised_bytes = data_number(advice, "limit_bytes");
	rec->sample.confidence = advice ? advice_level(advice) : 0;
	return 0;
}

static void add_process(struct rec_sample *sample, struct json_object *row)
{
	struct rec_process process = {
		.pid = data_number(row, "pid"),
		.cpu_ms = data_number(row, "cpu_ms"),
		.wss_bytes = data_number(row, "wss_bytes"),
		.resident_bytes = data_number(row, "resident_bytes"),
		.major_faults = data_number(row, "major_faults"),
	};

	copy_escaped(process.name, sizeof(process.name), data_text(row, "name"));
	rec_add_process(sample, &process);
}

static void add_point(struct rec_sample *sample, struct json_object *row)
{
	struct rec_point point = {
		.size_bytes = data_number(row, "size_bytes"),
		.faults_per_s = data_number(row, "faults_per_s"),
	};

	rec_add_point(sample, &point);
}

static int take_sample(struct recorder *rec, uint64_t time_ms)
{
	const struct cgroup *cg = &rec->watch.cg;
	struct json_object *stat __autoput = module_stat(cg);
	struct json_object *procs __autoput = module_rows(cg, "procs");
	struct json_object *curve __autoput = module_rows(cg, "miss_curve");
	struct rec_sample *sample = &rec->sample;
	struct json_object *row;

	if (!stat || !procs || !curve)
		return -1;
	rec_sample_clear(sample);
	sample->time_ms = time_ms;
	sample->wss_bytes = data_number(stat, "wss_bytes");
	sample->resident_bytes = data_number(stat, "resident_bytes");
	sample->cache_wss_bytes = data_number(stat, "cache_wss_bytes");
	sample->limit_bytes = cgroup_limit(cg);
	sample->major_faults = cgroup_counter(cg, "memory.stat", "pgmajfault");
	for_each_item(row, procs)
		add_process(sample, row);
	for_each_item(row, curve)
		add_point(sample, row);

	json_object_put(rec->then);
	rec->then = rec->now;
	rec->now = data_object();
	if (add_need(rec, curve) || watch_runs(&rec->watch, take_run, rec) ||
	    watch_reads(&rec->watch, take_read, rec))
		return -1;
	join_reads(sample);
	in_use_finish(&rec->in_use, sample);
	return watch_count(&rec->watch, &rec->sweeps);
}

static int fail_writing(void)
{
	return error_set("cannot write %s: %m", opt.output);
}

/*
 * A sample follows a sweep, so that it has the sweep's time.  Sweeps can be
 * seconds apart, so the last makes do with any since the sample before.
 * Returns 1 if there is a sample to take, 0 at the end, or -1.
 */
static int await_sample(const struct recorder *rec, uint64_t start)
{
	uint64_t due = (rec->sample.time_ms / opt.interval_ms + 1) * opt.interval_ms;
	uint64_t sweeps;
	int ret;

	if (!opt.duration_ms)
		return watch_sweep(&rec->watch, start + due) ?: 1;
	if (now_ms() >= start + opt.duration_ms)
		return 0;
	ret = watch_next(&rec->watch, start + due, start + opt.duration_ms);
	return ret ?: watch_count(&rec->watch, &sweeps) ?: sweeps != rec->sweeps;
}

static void sum_up(const struct recorder *rec, uint64_t elapsed_ms)
{
	note("recorded %" PRIu64 " samples over %s in %s", rec->samples,
	     time_label(rec->sample.time_ms).text, opt.output);
	if (2 * rec->samples < elapsed_ms / opt.interval_ms)
		note("that is under half of those asked for; samples follow sweeps, which a lower scan or a higher cpu_budget in `wsctl set` brings sooner");
}

static int record_samples(struct recorder *rec, FILE *out)
{
	uint64_t start, time_ms = 0;
	int more;

	if (watch_count(&rec->watch, &rec->sweeps) ||
	    (!rec->sweeps && watch_sweep(&rec->watch, 0)))
		return -1;
	start = now_ms();
	do {
		more = take_sample(rec, time_ms);
		if (more)
			break;
		if (!rec_write_sample(out, &rec->sample))
			return fail_writing();
		rec->samples++;
		more = await_sample(rec, start);
		time_ms = now_ms() - start;
	} while (more > 0);

	/* Ctrl-C, or the end of the cgroup, is how a recording ordinarily ends. */
	if (!rec->samples || (more && !stop_requested() && module_follows(&rec->watch.cg)))
		return -1;
	sum_up(rec, time_ms);
	return 0;
}

/* Only for its owner, since it gives away other processes' addresses. */
static FILE *create_output(void)
{
	int fd = strcmp(opt.output, "-") ?
		 open(opt.output, O_WRONLY | O_CREAT | O_CLOEXEC |
		      (opt.force ? O_TRUNC : O_EXCL), 0600) : dup(STDOUT_FILENO);
	struct stat st;

	/* A file that is replaced would keep its mode. */
	if (fd >= 0 && strcmp(opt.output, "-") && !fstat(fd, &st) && S_ISREG(st.st_mode))
		fchmod(fd, 0600);
	if (fd >= 0)
		return checked(fdopen(fd, "w"));
	if (errno == EEXIST)
		error_set("%s exists; choose another with --output, or use --force",
			  opt.output);
	else
		fail_writing();
	return NULL;
}

static int record_to_file(struct recorder *rec)
{
	struct rec_header header = {
		.page_size = getpagesize(), .started = time(NULL),
	};
	FILE *out = rec->watch.lock ? create_output() : NULL;
	int ret;

	if (!out)
		return -1;
	copy_escaped(header.cgroup, sizeof(header.cgroup), rec->watch.cg.path);
	if (!opt.duration_ms)
		note("recording %s; Ctrl-C ends it", rec->watch.cg.path);
	ret = rec_write_header(out, &header) ? record_samples(rec, out) :
					       fail_writing();
	return fclose(out) && !ret ? fail_writing() : ret;
}

static int record(char **operands)
{
	struct recorder rec = {};
	int ret;

	if (watch_named(&rec.watch, operands[0]))
		return -1;
	ret = record_to_file(&rec);
	watch_end(&rec.watch);
	rec_sample_clear(&rec.sample);
	in_use_free(&rec.in_use);
	json_object_put(rec.then);
	json_object_put(rec.now);
	return ret;
}

const struct command cmd_record = {
	.name = "record",
	.summary = "record which pages a cgroup uses",
	.operands = "CGROUP",
	.about =
	"Record which pages and cache the cgroup uses, until Ctrl-C or its end.\n"
	"One that is not attached is observed for as long as this takes.\n",
	.examples =
	"  wsctl record --duration 1min -o redis.rec redis-server.service\n"
	"  wsctl report redis.rec\n"
	"  wssim run --policy lru,adaptive,opt --frames 20000,40000 redis.rec\n",
	.flags = (const struct flag[]){
		{ "output", 'o', "FILE", FLAG_TEXT, &opt.output,
		  "where (default " DEFAULT_RECORDING ")" },
		{ "force", 'f', NULL, FLAG_ON, &opt.force, "replace FILE" },
		{ "duration", 'd', "TIME", FLAG_SPAN, &opt.duration_ms,
		  "stop after so long" },
		{ "interval", 'i', "TIME", FLAG_SPAN, &opt.interval_ms,
		  "time between samples (default 500ms)" },
		{}
	},
	.min = 1,
	.max = 1,
	.run = record,
};
