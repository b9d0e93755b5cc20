/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A sweep happened.  For each source the host calls wsp_sweep_begin(), then
 * wsp_sweep_span() on all of its records, then wsp_sweep_end().
 */
#ifndef WSP_SWEEP_H
#define WSP_SWEEP_H

#include "../history/curve.h"
#include "../history/owntime.h"
#include "replace.h"

/**
 * struct wsp_source - all that sweeps have shown of one source of pages
 * @owner: its census, and what the policy has learnt
 * @clock: the time in which its pages age; for wsp_time_init(), and the rest is zero
 * @reuse: its part of the miss curve
 * @returns: added to by the host: the pages that this sweep finds have come back
 * @real_ms: the real time between the last two sweeps
 * @grown: pages that it has gained, ever, since its first sweep
 * @window: how far back its needs reach: tau, or more while it faults on older pages
 * @strays: its faults are mostly on pages outside its working set
 */
struct wsp_source {
	struct wsp_owner owner;
	struct wsp_time clock;
	struct wsp_reuse reuse;
	struct wsp_returns returns;
	u32 real_ms;
	u64 grown;
	u32 window;
	bool strays;
};

/**
 * struct wsp_sweep - the circumstances of one sweep of one source
 * @policy: the one in force, or NULL when only observing
 * @tau_ms: the working-set window, in the source's time
 * @idle_ms: the real time that is worth as much; not 0
 * @now_ms: the real time
 * @cpu_ns: the CPU time of the source's process since its last sweep
 * @asleep_ms: up to when, since that sweep, only its own time is to count in its prices
 * @weight_pct: what a hit of its is worth, or 0 for the usual 100
 * @major_faults: its faults since that sweep
 * @suspended: it is held back, and so is not idle
 * @faulting: its fault rate shows that it has too little memory
 */
struct wsp_sweep {
	const struct wsp_policy *policy;
	u32 tau_ms, idle_ms;
	u64 now_ms, cpu_ns, asleep_ms;
	u32 weight_pct, major_faults;
	bool suspended, faulting;
};

/** wsp_sweep_begin() - begin a @sweep of @source */
void wsp_sweep_begin(const struct wsp_sweep *sweep, struct wsp_source *source);

/**
 * wsp_sweep_span() - take in what a sweep saw of one span
 * @sweep: which
 * @source: whose pages they are
 * @pages: the records
 * @seen: an observation for each
 * @nr: how many
 *
 * Return: how many of the records are still in use, or WSP_FREED.
 */
unsigned int wsp_sweep_span(const struct wsp_sweep *sweep, struct wsp_source *source,
			    struct wsp_page *pages, const u8 *seen, unsigned int nr);

/** wsp_sweep_end() - draw the conclusions of a complete @sweep of @source */
void wsp_sweep_end(const struct wsp_sweep *sweep, struct wsp_source *source);

/** wsp_window_halve() - note that @source's needs do not reach as far back as they seemed to */
static inline void wsp_window_halve(struct wsp_source *source)
{
	source->window = max(source->window / 2, source->owner.tau);
}

/** wsp_beyond_tau() - the pages that @source needs besides its working set */
u32 wsp_beyond_tau(const struct wsp_source *source);

/**
 * wsp_sweep_turnover() - how many evictions make history stale enough for a sweep
 * @resident: pages in memory
 * @absent: records of pages that are not
 * @sweeps: wanted in the time that it takes to replace all of memory
 *
 * A sweep also goes over the records of absent pages.  Where those are the
 * majority it comes less often, down to a quarter, so that its cost for each
 * eviction stays the same.
 */
static inline u64 wsp_sweep_turnover(u64 resident, u64 absent, u32 sweeps)
{
	return clamp(absent, resident, 4 * resident) / sweeps;
}

#endif /* WSP_SWEEP_H */
