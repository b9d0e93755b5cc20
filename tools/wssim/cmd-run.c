// SPDX-License-Identifier: GPL-2.0
/* wssim run: totals for each policy and size. */
#include <stdlib.h>
#include <time.h>

#include "options.h"
#include "steps.h"

#define DEFAULT_POLICIES "fifo,lru,clock,wsclock,adaptive,opt"

/**
 * struct result - one run
 * @config: its settings
 * @stats: its totals
 * @seconds: the CPU time that it took
 */
struct result {
	struct engine_config config;
	struct engine_stats stats;
	double seconds;
};

static bool check(struct options *o)
{
	if (!o->frames_text)
		return fail("give --frames, as in --frames 3,4 or --frames 64M");
	if (o->steps && o->csv)
		return fail("--steps needs a table or --json");
	if (!o->placements.nr && (o->cache.bytes || o->cache.ways || o->cache.line))
		for (u32 i = 0; placement_names[i]; i++)
			list_add(&o->placements, i);
	o->trace.keep_offsets = o->placements.nr;
	return o->nr_policies || parse_policies(DEFAULT_POLICIES, o);
}

static bool check_against_trace(struct options *o)
{
	for (size_t i = 0; o->steps && i < o->frames.nr; i++)
		if (o->frames.items[i] > STEPS_MAX_FRAMES)
			return fail("--steps shows at most %d frames", STEPS_MAX_FRAMES);
	if (o->steps && o->trace.engine.nr_refs > STEPS_MAX_REFS)
		return fail("--steps shows at most %d references; give --limit", STEPS_MAX_REFS);
	return !o->placements.nr || cache_configure(&o->cache, &o->trace);
}

static void measure(const struct options *o, struct result *result)
{
	clock_t start = clock();

	result->stats = engine_run(&o->trace.engine, &result->config);
	result->seconds = (clock() - start + 1.0) / CLOCKS_PER_SEC;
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
		report_real(report, "vs_opt", "%.3f", (double)s->faults / opt->stats.faults);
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
	size_t sizes = o->frames.nr, nr = o->nr_policies * sizes;
	struct result *results, *opt = NULL;

	if (!check_against_trace(o))
		return false;

	results = zeroed(nr, sizeof(*results));
	for (size_t i = 0; i < nr; i++) {
		results[i].config = o->engine;
		results[i].config.policy = o->policies[i / sizes];
		results[i].config.frames = o->frames.items[i % sizes];
		measure(o, &results[i]);
		if (!opt && !results[i].config.policy)
			opt = &results[i];
	}
	for (size_t i = 0; i < nr; i++)
		add_result(o, report, &results[i], opt ? &opt[i % sizes] : NULL);
	free(results);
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
		"  wssim run --sampled --frames 800 --generate loop,pages=1000\n"
		"  wssim run --policy lru --frames 1M --cluster 8 lackey.log\n"
		"  wssim run --policy lru --frames 4M --cache 256K --ways 2 lackey.log",
	.check = check,
	.run = run,
};
