// SPDX-License-Identifier: GPL-2.0
/* wssim run: totals for each policy and size. */
#include "options.h"
#include "pass.h"
#include "progress.h"
#include "steps.h"

#define DEFAULT_POLICIES "fifo,lru,clock,wsclock,adaptive,opt"

static bool check_steps(const struct options *o)
{
	for (size_t i = 0; o->steps && i < o->frames.nr; i++)
		if (o->frames.items[i] > STEPS_MAX_FRAMES)
			return fail("--steps shows at most %d frames", STEPS_MAX_FRAMES);
	return !o->steps || trace_length(&o->trace) <= STEPS_MAX_REFS ||
	       fail("--steps shows at most %d references; give --limit", STEPS_MAX_REFS);
}

static bool plan(struct options *o)
{
	struct engine_config config = o->engine;

	if (o->runs.nr)
		return true;
	if (!settle_frames(o) || !check_steps(o))
		return false;
	o->runs.timed = o->speed;
	for (size_t i = 0; i < o->nr_policies * o->frames.nr; i++) {
		config.policy = o->policies[i / o->frames.nr];
		config.frames = o->frames.items[i % o->frames.nr];
		runs_add(&o->runs, &config);
	}
	return true;
}

/* The trace has turned out to be long. */
static bool choose_drain(struct trace *trace, void *context)
{
	struct options *o = context;

	if (!plan(o))
		return false;
	trace->drain = o->cluster == 1 && runs_stream(&o->runs) ? runs_drain : spool_drain;
	trace->context = &o->runs;
	return trace->drain(trace, trace->context);
}

static bool check(struct options *o)
{
	if (!o->frames_text)
		return fail("give --frames, as in --frames 3,4 or --frames 64M");
	if (o->steps && o->csv)
		return fail("--steps needs a table or --json");
	if (!o->placements.nr && (o->cache.bytes || o->cache.ways || o->cache.line))
		for (u32 i = 0; placement_names[i]; i++)
			list_add(&o->placements, i);
	if (o->trace.warm && (o->steps || o->placements.nr))
		return fail("--warm goes with neither --steps nor a cache");
	if (!o->nr_policies)
		parse_policies(DEFAULT_POLICIES, o);

	o->trace.keep_offsets = o->placements.nr;
	if (o->steps || (!wants_opt(o) && !o->placements.nr)) {
		o->trace.drain = choose_drain;
		o->trace.context = o;
	}
	return true;
}

static void add_totals(const struct options *o, struct report *report, const struct result *result,
		       const struct result *opt)
{
	const struct engine_stats *s = &result->stats;
	double refs = s->refs;

	report_row(report);
	report_text(report, "policy", policy_name(result->config.policy));
	report_count(report, "frames", result->config.frames);
	report_count(report, "refs", s->refs);
	report_count(report, "faults", s->faults);
	report_count(report, "writebacks", s->writebacks);
	report_real(report, "fault_rate", report->style == STYLE_TABLE ? "%.6f" : "%.9g",
		    s->faults / refs);
	report_real(report, "eat_ns", "%.1f", access_ns(o, s->faults / refs, s->writebacks / refs));
	if (opt)
		report_real(report, "vs_opt", "%.3f",
			    (double)(s->faults ?: 1) / (opt->stats.faults ?: 1));
	if (o->cluster > 1) {
		report_count(report, "reads", s->reads);
		report_count(report, "prefetched_used", s->reads_used);
	}
	if (o->speed)
		report_count(report, "refs_per_s", refs / result->seconds);
}

static void add_placement(const struct options *o, struct report *report,
			  const struct engine_config *config, enum placement placement)
{
	struct cache_stats stats = cache_run(&o->trace, config, &o->cache, placement);

	report_text(report, "placement", placement_names[placement]);
	report_count(report, "cache_misses", stats.misses);
	report_count(report, "conflict_misses", stats.conflicts);
}

static void add_steps(const struct options *o, struct report *report,
		      const struct engine_config *config)
{
	struct json_object *steps = steps_run(&o->trace, config);

	if (report->style == STYLE_JSON) {
		report_put(report, "steps", steps);
		return;
	}
	printf("%s, %u frame%s\n", policy_name(config->policy), config->frames,
	       config->frames == 1 ? "" : "s");
	steps_print(steps);
	json_object_put(steps);
}

static void add_result(const struct options *o, struct report *report, const struct result *result,
		       const struct result *opt)
{
	for (size_t i = 0; i < (o->placements.nr ?: 1); i++) {
		add_totals(o, report, result, opt);
		if (o->placements.nr)
			add_placement(o, report, &result->config, o->placements.items[i]);
		if (o->steps && (!i || report->style == STYLE_JSON))
			add_steps(o, report, &result->config);
	}
}

static bool run(struct options *o, struct report *report)
{
	const struct result *results, *opt = NULL;

	if (!plan(o) || (o->placements.nr && !cache_configure(&o->cache, &o->trace)))
		return false;
	if (o->trace.warm && !(o->trace.engine.uncounted &&
			       o->trace.engine.uncounted < trace_length(&o->trace)))
		return fail("--warm needs a recording with pages in its first sample and after it");
	runs_finish(&o->runs, &o->trace);
	progress_clear();

	results = o->runs.results;
	for (size_t i = 0; i < o->runs.nr && !opt; i++)
		if (!results[i].config.policy)
			opt = &results[i];
	for (size_t i = 0; i < o->runs.nr; i++)
		add_result(o, report, &results[i], opt ? &opt[i % o->frames.nr] : NULL);
	return true;
}

const struct command run_command = {
	.name = "run",
	.bit = RUN,
	.summary = "Count faults and write-backs for policies and memory sizes",
	.about = "Count faults, write-backs and effective access time, from an empty memory.\n"
		"Without --policy: " DEFAULT_POLICIES ".",
	.examples =
		"  wssim run --policy fifo --frames 3 --steps --string 'A B C A B D A D B'\n"
		"  wssim run --policy fifo,lru,opt --frames 3,4 --json trace.txt\n"
		"  wssim run --policy adaptive,arc,lirs,s3-fifo --frames 100 trace.gz\n"
		"  wssim run --sampled --frames 800 --generate loop,pages=1000\n"
		"  wssim run --policy lru --frames 1M --cluster 8 lackey.log\n"
		"  wssim run --policy lru --frames 4M --cache 256K --ways 2 lackey.log",
	.check = check,
	.run = run,
};
