/* SPDX-License-Identifier: GPL-2.0 */
/* A sweep of a history: plan it, visit each source that is due, and finish it. */
#ifndef WS_SWEEP_H
#define WS_SWEEP_H

#include "source.h"

/**
 * struct ws_findings - what a sweep found; zero to begin, and nothing but counts to add up
 * @cleared: accessed bits that it cleared
 * @absent: records of pages that are not in memory
 * @resident: mapped pages that are
 * @cache_resident: and unmapped ones that have records
 * @cache_wss: unmapped pages in the working sets
 * @wss: mapped pages in the working sets
 * @loading: those of @wss whose sources have no miss curve yet
 * @strangers: uses of cache that had no record, and were probably not the first
 * @refaults: pages that had come back
 * @own_refaults: those of @refaults that we had evicted
 * @file_refaults: those of @refaults that belong to files
 * @first_reads: pages of files that had no record and had to be read
 * @faults: by kind, from WS_FAULTS_ZERO on
 */
struct ws_findings {
	unsigned long cleared, absent, resident, cache_resident, cache_wss, wss, loading, strangers;
	unsigned long refaults, own_refaults, file_refaults, first_reads;
	unsigned long faults[WS_REFAULTS - WS_FAULTS_ZERO];
};

/**
 * enum ws_extent - how much a sweep goes over
 * @WS_BRIEF: under pressure: no more than the size of memory warrants
 * @WS_CHANGED: every source that may have changed
 * @WS_EVERYONE: the others too
 */
enum ws_extent { WS_BRIEF, WS_CHANGED, WS_EVERYONE };

/** ws_sweep_plan() - make due the sources of @h that a sweep of that @extent is to visit */
void ws_sweep_plan(struct ws_history *h, enum ws_extent extent);

/** ws_sweep_overdue() - should @past be visited at @now_ms under @set, even if unused? */
bool ws_sweep_overdue(const struct ws_settings *set, const struct wsp_source *past, u64 now_ms);

/** ws_sweep_yield() - let any reclaim that waits have @h's lock for a moment */
static inline void ws_sweep_yield(struct ws_history *h)
{
	up(&h->cg->lock);
	cond_resched();
	down(&h->cg->lock);
}

/** ws_sweep_admits() - is this sweep of @h to visit @src?  To be asked once for each */
bool ws_sweep_admits(struct ws_history *h, const struct ws_source *src);

/**
 * ws_sweep_visit() - bring the history of one source up to date
 * @h: locked by the daemon; the lock is dropped and retaken along the way
 * @src: one that it admits
 * @sweep: only @suspended and @faulting need be set
 * @found: added to
 *
 * Return: false if the next sweep must go on where this one stopped.
 */
bool ws_sweep_visit(struct ws_history *h, struct ws_source *src, const struct wsp_sweep *sweep,
		    struct ws_findings *found);

/** ws_sweep_tally() - add @src, whether it was visited or not, to what was @found */
void ws_sweep_tally(const struct ws_source *src, struct ws_findings *found);

/** ws_sweep_finish() - end a sweep of @h that @found so much; @incomplete if it lacks a source */
void ws_sweep_finish(struct ws_history *h, const struct ws_findings *found, bool incomplete);

#endif /* WS_SWEEP_H */
