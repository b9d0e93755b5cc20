// SPDX-License-Identifier: GPL-2.0
/*
 * The limit that a cgroup should have, and how far to trust that.
 *
 * At each size of a miss curve,
 *
 *	slowdown = faults a second * time for a fault / CPU time a second
 *
 * which is what the module's slowdown_pct would then measure.  A loop makes the
 * curve a cliff, so nothing is assumed between two sizes.  Where much of the work
 * is not on the curve, the only limit known to be safe is what the cgroup has now.
 */
#include <string.h>
#include <unistd.h>

#include "../lib/units.h"
#include "advice.h"
#include "stop.h"

#define MIB			(1ULL << 20)
/* Until a fault has been timed: one read from a solid-state disk. */
#define ASSUMED_FAULT_US	100
/* A cgroup that uses less of a CPU is idle, and is reckoned with as if it used this. */
#define MIN_CPU_SHARE		0.01
/* Watches that are shorter than these give low confidence, and medium. */
#define GLIMPSE_MS		3000
#define SHORT_WATCH_MS		60000
/* Anonymous memory that was used so lately is surely part of any size worth choosing. */
#define RECENT_MS		1000

/* Cache keeps its files' inodes and dentries in memory: this share of it, if files are 12 KiB. */
#define PINNED_SLAB_SHARE	8
/* The most that adaptive has been measured to read in a loop, over what is possible. */
#define ADAPTIVE_OVER_OPT	2

/* In peak_curves, for a rate that may be any amount higher than sweeps can tell. */
#define ANY_RATE		UINT32_MAX

enum level { LOW, MEDIUM, HIGH };

static const char *const levels[] = { "low", "medium", "high", NULL };

/**
 * struct reckoning - an advice in the making
 * @cg: for whom
 * @result: what there is of it
 * @stat: the module's figures
 * @memory: the kernel's
 * @peak: from advice_peak()
 * @target_pct: the slowdown allowed
 * @current: the memory charged now
 * @recent_anon: see RECENT_MS
 * @swaps: anonymous memory can be evicted
 * @blind: much of the work is not on the curve
 */
struct reckoning {
	const struct cgroup *cg;
	struct json_object *result, *stat, *memory, *peak;
	double target_pct;
	uint64_t current, recent_anon;
	bool swaps, blind;
};

int advice_level(struct json_object *advice)
{
	return word_index(data_text(advice, "confidence"), levels);
}

/* Allows at most so much confidence, and says why. */
static __printf(4, 5) void doubt(struct reckoning *r, enum level most, const char *cause,
				 const char *format, ...)
{
	char *text __autofree = FORMATTED(format);
	struct json_object *item = data_append(data_get(r->result, "doubts"));

	data_set_text(item, "cause", cause);
	data_set_text(item, "text", text);
	if ((int)most < advice_level(r->result))
		data_set_text(r->result, "confidence", levels[most]);
}

struct json_object *advice_peak(const struct cgroup *cg, const struct advice_terms *terms)
{
	struct json_object *all __autoput = NULL;
	struct json_object *rows = data_array(), *row;
	uint64_t period_s = terms->over_ms <= 60 * 1000 ? 60 :
			    terms->over_ms <= 3600 * 1000 ? 3600 : 24 * 3600;

	if (terms->over_ms > CURVE_MS)
		all = module_rows(cg, "peak_curves");
	for_each_item(row, all)
		if (data_number(row, "period_s") == period_s)
			json_object_array_add(rows, json_object_get(row));
	return rows;
}

static uint64_t whole_mib(uint64_t bytes)
{
	return MAX((bytes + MIB - 1) / MIB, 1) * MIB;
}

/*
 * For a curve's @size.  Without swap, anonymous memory stays whether it is used or not.
 * What is locked is on neither of its lists, and in every size already.
 */
static uint64_t limit_for(const struct reckoning *r, uint64_t size, bool swaps)
{
	uint64_t anon = data_number(r->memory, "anon") + data_number(r->memory, "shmem");
	uint64_t listed = data_number(r->memory, "active_anon") +
			  data_number(r->memory, "inactive_anon");
	uint64_t locked = MIN(wsp_less(anon, listed), data_number(r->memory, "unevictable"));

	if (!swaps)
		size += wsp_less(anon, MIN(size, MAX(r->recent_anon, locked)));
	return whole_mib(size + data_number(r->result, "kernel_bytes"));
}

static double slowdown_pct(const struct reckoning *r, double faults_per_cpu_s)
{
	return faults_per_cpu_s * data_number(r->result, "fault_time_us") / 1e4;
}

/* Takes the next @point of a curve, and keeps in @best the first of the last run that will do. */
static void consider(const struct reckoning *r, struct json_object *point, double pct, bool sound,
		     struct json_object **best)
{
	data_set_number(point, "limit_bytes",
			limit_for(r, data_number(point, "size_bytes"), r->swaps));
	data_set_real(point, "slowdown_pct", pct);
	if (pct > r->target_pct || !sound)
		*best = NULL;
	else if (!*best)
		*best = point;
}

static double cpus_of(const struct sighting *now)
{
	return MAX(now->cpus, MIN_CPU_SHARE);
}

/*
 * A sweep sees many uses of a page as one, so where most of the uses seen would
 * miss, the true rate may be any amount higher.  Cache that the history has not
 * placed may miss at any size, unless that is reason enough to change nothing.
 */
static struct json_object *choose_recent(const struct reckoning *r, const struct sighting *now)
{
	uint64_t uses = data_number(data_item(now->curve, 0), "faults_per_s");
	double unplaced = slowdown_pct(r, now->unplaced_per_s / cpus_of(now));
	struct json_object *point, *best = NULL;

	for_each_item(point, now->curve) {
		uint64_t faults = data_number(point, "faults_per_s");

		consider(r, point,
			 slowdown_pct(r, faults / cpus_of(now)) + (r->blind ? 0 : unplaced),
			 faults <= uses / 2, &best);
	}
	return best;
}

/*
 * By keeping a fixed part of a loop, a policy can have any point on a line between two
 * of LRU's (Beckmann and Sanchez, 2015).  The far one must be at a size where sweeps
 * tell the true rate: well above what is used between two of them.
 */
static uint64_t adaptive_size(const struct reckoning *r, const struct sighting *now,
			      struct json_object *best)
{
	double uses = data_number(data_item(now->curve, 0), "faults_per_s");
	double near_pct = json_object_get_double(data_get(best, "slowdown_pct"));
	double room = (r->target_pct - near_pct) / ADAPTIVE_OVER_OPT;
	uint64_t near = data_number(best, "size_bytes"), least = near;
	struct json_object *point;

	for_each_item(point, now->curve) {
		double rise = json_object_get_double(data_get(point, "slowdown_pct")) - near_pct;
		uint64_t far = data_number(point, "size_bytes");

		if (far < near && far * now->sweeps_per_s > 2 * uses * getpagesize() && rise > room)
			least = MIN(least, near - (near - far) * room / rise);
	}
	return least;
}

/* @age_s gets the age of the peak that rules out the size below. */
static struct json_object *choose_peak(const struct reckoning *r, uint64_t *age_s)
{
	struct json_object *point, *best = NULL;

	for_each_item(point, r->peak) {
		uint64_t faults = data_number(point, "faults_per_cpu_s");

		consider(r, point, slowdown_pct(r, faults), faults != ANY_RATE, &best);
		if (!best)
			*age_s = data_number(point, "age_s");
	}
	return best;
}

static void doubt_coverage(struct reckoning *r, const struct sighting *now)
{
	struct json_object *settings __autoput = module_settings(r->cg);
	uint64_t cache = wsp_less(data_number(r->memory, "file"), data_number(r->memory, "file_mapped"));
	uint64_t watched_ms = data_number(data_item(r->peak, 0), "watched_ms");
	uint64_t blind_ms = data_number(data_item(r->peak, 0), "blind_ms");

	if (data_number(r->stat, "degraded"))
		doubt(r, LOW, "degraded", "It is too large to track; see `wsctl doctor`.");
	if (r->cg->path[1] && !cgroup_has_memory(r->cg))
		doubt(r, LOW, "no_controller",
		      "It has no memory controller, so its cache counts further up; ask about its parent.");
	if (!data_number(settings, "track_cache") && cache > r->current / 8)
		doubt(r, LOW, "cache_untracked", "Its %s of cache cannot be seen; set track_cache=on.",
		      size_label(cache).text);
	if (now && !now->in_rounds && (now->grew || advice_growing(r->stat)))
		doubt(r, LOW, "growing",
		      "It is growing, or its processes are too new to show what they use again.");
	if (now && slowdown_pct(r, now->unplaced_per_s / cpus_of(now)) > r->target_pct)
		doubt(r, LOW, "cache_unplaced",
		      "It is still reading cache that has no history yet; watch for longer.");
	if (blind_ms > watched_ms / 10)
		doubt(r, blind_ms > MAX(watched_ms, now ? SHORT_WATCH_MS : 0) ? LOW : MEDIUM, "blind",
		      "For %s it grew, or read cache that had no history yet.",
		      time_label(blind_ms).text);
	r->blind = advice_level(r->result) == LOW;
}

static void doubt_watch(struct reckoning *r, const struct sighting *now)
{
	uint64_t ms = data_number(data_item(r->peak, 0), "watched_ms");

	if (now && now->cpus >= MIN_CPU_SHARE)
		ms = MAX(ms, now->watched_ms);
	data_set_number(r->result, "watched_ms", ms);
	if (ms && ms < SHORT_WATCH_MS)
		doubt(r, ms < GLIMPSE_MS ? LOW : MEDIUM, "short_watch",
		      "Its work was seen for only %s; leave it attached through its busiest time.",
		      time_label(ms).text);
	else if (!ms && !r->blind)
		doubt(r, LOW, "idle", "It has been idle; ask again after it has done its usual work.");
}

static void doubt_huge_pages(struct reckoning *r)
{
	uint64_t huge = data_number(r->memory, "anon_thp");

	if (r->swaps && !r->blind && huge > data_number(r->result, "limit_bytes") / 4)
		doubt(r, MEDIUM, "huge_pages",
		      "Its %s of huge pages count whole if any part is used, so less may do.",
		      size_label(huge).text);
}

static void doubt_machine(struct reckoning *r)
{
	uint64_t slab = wsp_less(data_number(r->memory, "kernel"), data_number(r->result, "kernel_bytes"));

	if (!r->swaps)
		doubt(r, MEDIUM, "no_swap",
		      "It has no swap, so the limit holds all its anonymous memory; if that grows, it is killed.");
	if (!r->blind && slab > MAX(data_number(r->result, "limit_bytes") / 4, MIB))
		doubt(r, MEDIUM, "dentries",
		      "Its %s of dentries and inodes are left out, since their use cannot be seen.",
		      size_label(slab).text);
	if (!strcmp(data_text(r->result, "fault_time_source"), "assumed"))
		doubt(r, MEDIUM, "fault_time_assumed",
		      "No fault has been timed; for a slow disk, give --fault-time.");
}

static void describe(struct reckoning *r, const struct advice_terms *terms)
{
	static const char *const copied[] = { "wss_bytes", "cache_wss_bytes", "resident_bytes" };
	struct json_object *ages __autoput = module_rows(r->cg, "idle_ages");
	uint64_t measured_us = data_number(r->stat, "fault_service_us");
	uint64_t spare_slab = wsp_less(data_number(r->memory, "slab_reclaimable"),
				       data_number(r->stat, "cache_wss_bytes") / PINNED_SLAB_SHARE);
	struct json_object *row;

	for_each_item(row, ages)
		if (data_number(row, "min_age_ms") < RECENT_MS)
			r->recent_anon += data_number(row, "anon_bytes");
	data_set_text(r->result, "path", r->cg->path);
	data_set_text(r->result, "confidence", levels[HIGH]);
	data_set(r->result, "doubts", data_array());
	data_set_real(r->result, "target_pct", r->target_pct);
	data_set_number(r->result, "fault_time_us",
			terms->fault_us ?: measured_us ?: ASSUMED_FAULT_US);
	data_set_text(r->result, "fault_time_source",
		      terms->fault_us ? "given" : measured_us ? "measured" : "assumed");
	for (size_t i = 0; i < ARRAY_SIZE(copied); i++)
		data_set_number(r->result, copied[i], data_number(r->stat, copied[i]));
	data_set_number(r->result, "current_bytes", r->current);
	data_set_number(r->result, "kernel_bytes",
			wsp_less(data_number(r->memory, "kernel"), spare_slab));
}

static int fail_too_slow(struct json_object *curve)
{
	struct json_object *last = data_item(curve, json_object_array_length(curve) - 1);

	return error_set("even %s, the end of the miss curve, is too slow; allow more with --slowdown",
			 size_label(data_number(last, "limit_bytes")).text);
}

/* Another limit is worth a mention if it saves a twentieth. */
static bool set_if_smaller(struct json_object *result, const char *key, uint64_t limit)
{
	bool smaller = limit <= data_number(result, "limit_bytes") / 20 * 19;

	data_set(result, key, smaller ? json_object_new_uint64(limit) : NULL);
	return smaller;
}

static int choose(struct reckoning *r, const struct sighting *now)
{
	struct json_object *recent = now ? choose_recent(r, now) : NULL, *peak, *best;
	uint64_t age_s = 0;
	uint64_t most = whole_mib(MAX(r->current, now ? now->most_bytes : 0));
	/* What a process has now says nothing of what the next will, and all of that may stay. */
	uint64_t unswapped = r->blind || (now && now->in_rounds) ? most : 0;
	uint64_t least = r->blind || !r->swaps ? unswapped : 0;

	if (now && !recent)
		return fail_too_slow(now->curve);
	peak = choose_peak(r, &age_s);
	best = data_number(peak, "size_bytes") > data_number(recent, "size_bytes") ? peak : recent;
	if (!best)
		return error_set("%s has no peaks yet", r->cg->path);

	data_set_number(r->result, "limit_bytes", MAX(data_number(best, "limit_bytes"), least));
	data_set_number(r->result, "limit_without_swap_bytes",
			MAX(limit_for(r, data_number(best, "size_bytes"), false), unswapped));
	data_set(r->result, "slowdown_pct", json_object_get(data_get(best, "slowdown_pct")));
	data_set(r->result, "recent_limit_bytes", json_object_get(data_get(recent, "limit_bytes")));
	data_set(r->result, "peak_age_ms",
		 best == peak ? json_object_new_uint64(age_s * 1000) : NULL);
	if (best == recent && !unswapped)
		set_if_smaller(r->result, "adaptive_limit_bytes",
			       limit_for(r, adaptive_size(r, now, best), r->swaps));
	return 0;
}

int advice_read(const struct cgroup *cg, struct reading *reading)
{
	struct json_object *stat __autoput = module_stat(cg);

	if (!stat)
		return -1;
	*reading = (struct reading){
		.ms = now_ms(),
		.cpu_us = cgroup_counter(cg, "cpu.stat", "usage_usec"),
		.anon_bytes = cgroup_counter(cg, "memory.stat", "anon"),
		.attached_ms = data_number(stat, "attached_ms"),
		.sweeps = data_number(stat, "process_sweeps"),
		.unplaced_uses = data_number(stat, "cache_unplaced_uses"),
		.stall_us = data_number(stat, "stall_us"),
	};
	return 0;
}

struct sighting advice_sighting(struct json_object *curve, const struct reading *first,
				const struct reading *late, const struct reading *last)
{
	uint64_t ms = MAX(last->ms - first->ms, 1);

	return (struct sighting){
		.curve = curve,
		.watched_ms = MAX(ms, MIN(last->attached_ms, CURVE_MS)),
		.cpus = (last->cpu_us - first->cpu_us) / 1e3 / ms,
		.sweeps_per_s = (last->sweeps - first->sweeps) * 1e3 / ms,
		.unplaced_per_s = (last->unplaced_uses - late->unplaced_uses) * 1e3 /
				  MAX(last->ms - late->ms, 1),
		.grew = last->anon_bytes > first->anon_bytes + MAX(first->anon_bytes / 8, MIB),
	};
}

struct json_object *advise(const struct cgroup *cg, const struct advice_terms *terms,
			   const struct sighting *now)
{
	struct json_object *current __autoput = cgroup_number(cg, "memory.current");
	struct json_object *memory __autoput = data_from_pairs(cgroup_read(cg, "memory.stat"));
	struct json_object *peak __autoput = advice_peak(cg, terms);
	struct json_object *stat __autoput = module_stat(cg);
	struct json_object *result __autoput = data_object();
	struct reckoning r = {
		.cg = cg, .result = result, .stat = stat, .memory = memory, .peak = peak,
		.target_pct = terms->slowdown_ppm / 1e4,
		.current = json_object_get_uint64(current),
		.swaps = cgroup_can_swap(cg),
	};

	if (!stat)
		return NULL;
	describe(&r, terms);
	doubt_coverage(&r, now);
	if (choose(&r, now))
		return NULL;
	doubt_watch(&r, now);
	doubt_huge_pages(&r);
	doubt_machine(&r);
	if (now) {
		data_set_real(result, "cpus", cpus_of(now));
		data_set(result, "curve", json_object_get(now->curve));
	}
	return json_object_get(result);
}

struct json_object *advice_doubt(struct json_object *advice, const char *cause)
{
	struct json_object *item;

	for_each_item(item, data_get(advice, "doubts"))
		if (!strcmp(data_text(item, "cause"), cause))
			return item;
	return NULL;
}

/*
 * All of the waste is in the working set, but only a limit that holds all of that has it to
 * spare.  The advice stays: to the kernel's LRU a huge page is always in use, so under the
 * smaller limit it keeps some whole, and thrashes on the rest.
 */
void advice_discount(struct json_object *advice, uint64_t waste)
{
	uint64_t in_use = data_number(advice, "wss_bytes") +
			  data_number(advice, "cache_wss_bytes") +
			  data_number(advice, "kernel_bytes");
	uint64_t small = wsp_less(MAX(data_number(advice, "recent_limit_bytes"), in_use), waste);

	if (set_if_smaller(advice, "small_pages_limit_bytes", whole_mib(small)))
		data_set_text(advice_doubt(advice, "huge_pages"), "text",
			      "Huge pages count whole if any part is used. For the smaller limit, turn them off for it; adaptive splits those that it did not ask for.");
}
