// SPDX-License-Identifier: GPL-2.0
/*
 * Passes a sweep on to everything that learns from one, in order.
 */
#include "sweep.h"

/* A process that sleeps is slow to lose its pages to others, as it is to lose them to age. */
static u64 span_us(const struct wsp_sweep *sweep, const struct wsp_source *source)
{
	u64 awake_ms = sweep->cpu_ns ? sweep->now_ms - sweep->asleep_ms : 0;
	u64 ms = min(max(awake_ms, (u64)source->owner.elapsed), (u64)source->real_ms);

	return ms * 1000 * 100 / (sweep->weight_pct ?: 100);
}

void wsp_sweep_begin(const struct wsp_sweep *sweep, struct wsp_source *source)
{
	u32 elapsed;

	source->real_ms = (u32)sweep->now_ms - source->clock.now.real_ms;
	source->returns = (struct wsp_returns) {};
	elapsed = wsp_time_advance(&source->clock, sweep->tau_ms, sweep->idle_ms, sweep->now_ms,
				   sweep->cpu_ns, sweep->suspended);
	wsp_census_begin(&source->owner, elapsed, sweep->tau_ms);
	source->owner.span_us = span_us(sweep, source);
}

unsigned int wsp_sweep_span(const struct wsp_sweep *sweep, struct wsp_source *source,
			    struct wsp_page *pages, const u8 *seen, unsigned int nr)
{
	const struct wsp_policy *policy = sweep->policy;

	if (policy && policy->tick)
		policy->tick(pages, nr);
	if (policy && policy->observe)
		policy->observe(&source->owner, pages, seen, nr);
	return wsp_census_take(&source->owner, pages, seen, nr);
}

/*
 * Faults take CPU time, so a process that thrashes gets through only part of
 * its working set in tau.  What it needs then reaches back past the pages that
 * it faults on.  That reach shrinks slowly once the faults stop, or else a
 * process that had been given enough would at once seem to need less.
 */
static void stretch_window(struct wsp_source *source, bool faulting)
{
	u32 window = wsp_less(source->window, (source->owner.elapsed + 3) / 4);

	if (faulting && source->returns.pages) {
		u32 mean_age = source->returns.ages / source->returns.pages;

		source->strays = mean_age > source->owner.tau;
		window = max(window, min(2 * mean_age, WSP_AGE_MAX / 2));
	}
	source->window = max(window, source->owner.tau);
}

void wsp_sweep_end(const struct wsp_sweep *sweep, struct wsp_source *source)
{
	struct wsp_owner *owner = &source->owner;

	if (owner->census.known)
		source->grown += wsp_less(owner->counting.known, owner->census.known);
	wsp_census_end(owner);
	if (sweep->policy && sweep->policy->conclude)
		sweep->policy->conclude(owner);
	owner->policy = sweep->policy;
	wsp_reuse_note(&source->reuse, owner, source->real_ms, sweep->cpu_ns / 1000,
		       sweep->major_faults);
	stretch_window(source, sweep->faulting);
}

u32 wsp_beyond_tau(const struct wsp_source *source)
{
	const struct wsp_owner *owner = &source->owner;

	if (source->window <= owner->tau)
		return 0;
	return wsp_less(wsp_distance(owner, source->window), wsp_distance(owner, owner->tau));
}
