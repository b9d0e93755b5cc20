/* SPDX-License-Identifier: GPL-2.0 */
/* The limit that a cgroup should have, and how far to trust that. */
#ifndef WSCTL_ADVICE_H
#define WSCTL_ADVICE_H

#include "module.h"

/**
 * struct advice_terms - what is asked
 * @slowdown_ppm: the most that is acceptable
 * @fault_us: the cost of a fault, or 0 to find out
 * @over_ms: how far back the peaks should reach
 */
struct advice_terms {
	uint64_t slowdown_ppm, fault_us, over_ms;
};

#define ADVICE_DEFAULTS { .slowdown_ppm = 50000, .over_ms = 24 * 3600 * 1000ULL }

/* How far back the miss curve itself reaches. */
#define CURVE_MS 10000

/**
 * struct sighting - what has just been seen of a cgroup
 * @curve: the rows of miss_curve, which gain a limit and a slowdown each
 * @watched_ms: the time that they rest on
 * @cpus: its CPU time a second
 * @sweeps_per_s: how often it was swept
 * @most_bytes: the most memory that it was seen to have, or 0
 * @unplaced_per_s: the latest rate of cache_unplaced_uses
 * @grew: it gained much anonymous memory meanwhile, or new processes did
 * @in_rounds: @curve is the mean for processes that came and went, each of which grew
 */
struct sighting {
	struct json_object *curve;
	uint64_t watched_ms, most_bytes;
	double cpus, sweeps_per_s, unplaced_per_s;
	bool grew, in_rounds;
};

/* A cgroup's running counts at one time; the sweeps are those of its processes. */
struct reading {
	uint64_t ms, cpu_us, stall_us, anon_bytes, attached_ms, sweeps, unplaced_uses;
};

/** advice_growing() - by the module's @stat, is much of the working set too new to have a curve? */
static inline bool advice_growing(struct json_object *stat)
{
	return data_number(stat, "growing_bytes") > data_number(stat, "wss_bytes") / 4;
}

/** advice_read() - take a @reading of @cg; 0 or -1 */
int advice_read(const struct cgroup *cg, struct reading *reading);

/** advice_sighting() - of a @curve, watched from @first to @last, @late in which all was met */
struct sighting advice_sighting(struct json_object *curve, const struct reading *first,
				const struct reading *late, const struct reading *last);

/** advice_peak() - the rows of @cg's peak_curves that @terms ask for; may be none */
struct json_object *advice_peak(const struct cgroup *cg, const struct advice_terms *terms);

/**
 * advise() - work out the limit
 * @cg: an attached cgroup
 * @terms: for what
 * @now: the present, or NULL to go by the peaks alone
 *
 * Return: an object in the form of `wsctl size --json`, or NULL after error_set().
 */
struct json_object *advise(const struct cgroup *cg, const struct advice_terms *terms,
			   const struct sighting *now);

/** advice_doubt() - the doubt of @advice that has this @cause, or NULL */
struct json_object *advice_doubt(struct json_object *advice, const char *cause);

/** advice_discount() - add to @advice, which doubts its huge pages, a limit without their @waste */
void advice_discount(struct json_object *advice, uint64_t waste);

/** advice_level() - the confidence of @advice as 0 for low, 1 or 2 */
int advice_level(struct json_object *advice);

#endif /* WSCTL_ADVICE_H */
