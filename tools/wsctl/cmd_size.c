// SPDX-License-Identifier: GPL-2.0
/* wsctl size: watches a cgroup, and prints the advice. */
#include <inttypes.h>

#include "../lib/table.h"
#include "../lib/units.h"
#include "advice.h"
#include "cli.h"
#include "huge.h"
#include "rounds.h"

/* The least time in which to measure CPU use. */
#define CPU_MS		1000
/* A new history shows nothing until pages have been seen used again. */
#define MIN_SWEEPS	4
/* How often memory.current is read, for the peak of work that comes and goes. */
#define GAUGE_MS	20
#define GAUGES_PER_CURVE 4
/* Docker refuses less. */
#define DOCKER_MIN_MIB	6

static struct {
	struct advice_terms terms;
	uint64_t duration_ms;
	bool curve, keep_huge, json;
} opt = { .terms = ADVICE_DEFAULTS };

/* Until @deadline, raises @most to the most memory that @cg has, and adds to its @rounds. */
static int gauge_until(const struct cgroup *cg, uint64_t deadline, uint64_t *most,
		       struct rounds *rounds)
{
	for (uint64_t i = 0; now_ms() < deadline; i++) {
		struct json_object *current __autoput = cgroup_number(cg, "memory.current");

		*most = MAX(*most, json_object_get_uint64(current));
		if ((i % GAUGES_PER_CURVE == 0 && rounds_sample(rounds, cg)) ||
		    sleep_until(MIN(now_ms() + GAUGE_MS, deadline)))
			return -1;
	}
	return 0;
}

/*
 * Watches for as long as was asked, or else until the history is old enough.  Reads
 * @late two thirds of the way, when what is in steady use should have been met.
 */
static int observe(const struct watch *watch, const struct reading *first, struct reading *late,
		   uint64_t *most, struct rounds *rounds)
{
	uint64_t age = watch->borrowed ? 0 : MIN(first->attached_ms ?: CURVE_MS, CURVE_MS);
	uint64_t ms = opt.duration_ms ?: MAX(CURVE_MS - age, CPU_MS);

	if (watch->borrowed || (!opt.duration_ms && ms > CPU_MS))
		note("%s %s attached; observing it for %s", watch->cg.path,
		     watch->borrowed ? "is not" : "has only just been",
		     time_label(ms).text);
	for (uint64_t i = first->sweeps; i < MIN_SWEEPS; i++)
		if (watch_sweep(watch, 0))
			return -1;
	return gauge_until(&watch->cg, first->ms + ms / 3 * 2, most, rounds) ?:
	       advice_read(&watch->cg, late) ?:
	       gauge_until(&watch->cg, first->ms + ms, most, rounds);
}

/* A process has no curve while it loads, or before it has used a page twice. */
static struct json_object *await_curve(const struct watch *watch)
{
	struct json_object *peak __autoput = advice_peak(&watch->cg, &opt.terms);
	uint64_t start = now_ms();

	for (int sweeps = 0;; sweeps++) {
		struct json_object *curve __autoput = NULL;

		curve = module_rows(&watch->cg, "miss_curve");
		if (!curve || data_number(data_item(curve, 0), "faults_per_s") ||
		    data_item(peak, 0))
			return json_object_get(curve);
		if (!cgroup_counter(&watch->cg, "cgroup.events", "populated")) {
			error_set("%s has no processes", watch->cg.path);
			return NULL;
		}
		if (sweeps >= MIN_SWEEPS && now_ms() - start >= CURVE_MS)
			break;
		if (!sweeps)
			note("%s has no miss curve yet; waiting for one", watch->cg.path);
		if (watch_sweep(watch, 0))
			return NULL;
	}
	error_set("%s uses no page twice; try again while it is doing its usual work",
		  watch->cg.path);
	return NULL;
}

/* Faults on the parts that seem unused may take half of what the curve has left. */
static int look_into_huge_pages(const struct watch *watch, const struct sighting *now,
				struct json_object *advice)
{
	double room_pct = opt.terms.slowdown_ppm / 1e4 -
			  json_object_get_double(data_get(advice, "slowdown_pct"));
	double faults_per_s = room_pct / 2 * 1e4 * now->cpus / data_number(advice, "fault_time_us");
	struct reading before, after;
	uint64_t waste;

	if (opt.keep_huge || !advice_doubt(advice, "huge_pages"))
		return 0;
	if (advice_read(&watch->cg, &before) ||
	    huge_waste(watch, faults_per_s, MAX(opt.duration_ms, CURVE_MS), &waste) ||
	    advice_read(&watch->cg, &after))
		return -1;
	/* Work that has paused meanwhile leaves everything unused. */
	if (advice_sighting(NULL, &before, &before, &after).cpus > now->cpus / 2)
		advice_discount(advice, waste);
	return 0;
}

static struct json_object *watch_and_advise(const struct watch *watch)
{
	struct json_object *curve __autoput = NULL;
	struct json_object *stat __autoput = NULL;
	struct json_object *advice __autoput = NULL;
	struct rounds rounds __attribute__((cleanup(rounds_free))) = {};
	struct reading first, late, last;
	struct sighting sighting;
	uint64_t most = 0;
	bool in_rounds;

	if (advice_read(&watch->cg, &first) || observe(watch, &first, &late, &most, &rounds))
		return NULL;
	curve = rounds_curve(&rounds);
	in_rounds = curve;
	curve = curve ?: await_curve(watch);
	if (!curve || advice_read(&watch->cg, &last))
		return NULL;

	stat = module_stat(&watch->cg);
	module_note_age(watch->cg.path, stat);
	sighting = advice_sighting(curve, &first, &late, &last);
	sighting.most_bytes = most;
	sighting.in_rounds = in_rounds;
	sighting.grew |= rounds.earlier_wss > 0;
	advice = advise(&watch->cg, &opt.terms, &sighting);
	return advice && !look_into_huge_pages(watch, &sighting, advice) ?
	       json_object_get(advice) : NULL;
}

/* Of the sizes that round up to the same limit, the largest speaks for it. */
static void print_curve(struct json_object *curve)
{
	static const struct column columns[] = {
		{ "LIMIT", "limit_bytes", CELL_SIZE, 7 },
		{ "FAULTS/S", "faults_per_s", CELL_PLAIN, 9 },
		{ "SLOWDOWN", "slowdown_pct", CELL_PERCENT, 9 },
		{}
	};
	struct json_object *point;

	putchar('\n');
	table_header(stdout, columns);
	for (size_t i = 0; (point = data_item(curve, i)); i++)
		if (data_number(point, "limit_bytes") !=
		    data_number(data_item(curve, i + 1), "limit_bytes"))
			table_row(stdout, columns, point);
}

static void print_size(const char *title, struct json_object *result, const char *key)
{
	printf("  %-19s %s\n", title, size_label(data_number(result, key)).text);
}

static void print_grounds(struct json_object *result)
{
	printf("  predicted slowdown  %.1f%%, under LRU\n",
	       json_object_get_double(data_get(result, "slowdown_pct")));
	if (data_get(result, "adaptive_limit_bytes"))
		printf("  under adaptive      %" PRIu64 "M would do\n",
		       data_number(result, "adaptive_limit_bytes") >> 20);
	if (data_get(result, "small_pages_limit_bytes"))
		printf("  in small pages      the last seconds need %" PRIu64 "M\n",
		       data_number(result, "small_pages_limit_bytes") >> 20);
	if (data_get(result, "peak_age_ms"))
		printf("  set by a peak       %s ago; the last seconds need %" PRIu64 "M\n",
		       time_label(data_number(result, "peak_age_ms")).text,
		       data_number(result, "recent_limit_bytes") >> 20);
	print_size("working set", result, "wss_bytes");
	print_size("cache in use", result, "cache_wss_bytes");
	print_size("resident now", result, "resident_bytes");
	print_size("charged now", result, "current_bytes");
	print_size("kernel memory", result, "kernel_bytes");
	printf("  time for a fault    %sus (%s)\n", data_text(result, "fault_time_us"),
	       data_text(result, "fault_time_source"));
}

static void print_result(struct json_object *result)
{
	uint64_t mib = data_number(result, "limit_bytes") >> 20;
	struct json_object *doubt;

	printf("Smallest limit for at most %g%% slowdown: %" PRIu64 "M\n",
	       opt.terms.slowdown_ppm / 1e4, mib);
	printf("  confidence          %s, from %s of work\n", data_text(result, "confidence"),
	       time_label(data_number(result, "watched_ms")).text);
	print_grounds(result);
	if (opt.curve)
		print_curve(data_get(result, "curve"));
	if (data_item(data_get(result, "doubts"), 0))
		putchar('\n');
	for_each_item(doubt, data_get(result, "doubts"))
		puts(data_text(doubt, "text"));

	puts(advice_level(result) ? "\nTo set it:" : "\nThis is a guess. To set it all the same:");
	printf("  systemd               MemoryMax=%" PRIu64 "M\n", mib);
	printf("  Docker                --memory=%" PRIu64 "m --memory-swap=-1\n",
	       MAX(mib, DOCKER_MIN_MIB));
	printf("  Kubernetes (no swap)  resources: {limits: {memory: %" PRIu64 "Mi}}\n",
	       data_number(result, "limit_without_swap_bytes") >> 20);
}

static int size(char **operands)
{
	struct json_object *result __autoput = NULL;
	struct watch watch;

	if (watch_named(&watch, operands[0]))
		return -1;
	result = watch_and_advise(&watch);
	watch_end(&watch);
	if (!result)
		return -1;
	if (opt.json)
		data_print(stdout, result);
	else
		print_result(result);
	return 0;
}

const struct command cmd_size = {
	.name = "size",
	.summary = "find the smallest memory limit that a cgroup can live with",
	.operands = "CGROUP",
	.about =
	"Find the smallest limit at which the cgroup's work would lose no more than a\n"
	"given share of its CPU time to faults, and say how far to trust that.  For an\n"
	"attached cgroup it covers the worst of the last day.\n",
	.examples =
	"  wsctl size redis-server.service\n"
	"  wsctl size --slowdown 1% --fault-time 8ms --curve /app\n",
	.flags = (const struct flag[]){
		{ "slowdown", 's', "PERCENT", FLAG_PERCENT, &opt.terms.slowdown_ppm,
		  "the most that is acceptable (default 5%)" },
		{ "fault-time", 'f', "TIME", FLAG_MICROS, &opt.terms.fault_us,
		  "cost of a fault (default: measured, or 100us)" },
		{ "duration", 'd', "TIME", FLAG_SPAN, &opt.duration_ms,
		  "how long to watch (default 1s to 10s)" },
		{ "over", 0, "TIME", FLAG_SPAN, &opt.terms.over_ms,
		  "look back 10s, 1min, 1h or 24h (default 24h)" },
		{ "keep-huge", 0, NULL, FLAG_ON, &opt.keep_huge,
		  "split no huge page to see how much of it is used" },
		{ "curve", 'c', NULL, FLAG_ON, &opt.curve, "show every size" },
		JSON_FLAG(&opt.json),
		{}
	},
	.min = 1,
	.max = 1,
	.run = size,
};
