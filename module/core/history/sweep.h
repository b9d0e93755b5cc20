/* SPDX-License-Identifier: GPL-2.0 */
/* A sweep of a history: visit each source that its round admits, and finish. */
#ifndef WS_SWEEP_H
#define WS_SWEEP_H

#include "compat/task.h"
#include "round.h"

/**
 * struct ws_findings - what a sweep found; zero to begin, and nothing but counts to add up
 * @cleared: accessed bits that it cleared
 * @awaited: sources that it has left for the next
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
 * @cache_refaults: unmapped pages that we had evicted, and had come back
 * @faults: by kind, from WS_FAULTS_ZERO on
 */
struct ws_findings {
	unsigned long cleared, awaited, absent, resident, cache_resident, cache_wss, wss, loading;
	unsigned long strangers, refaults, own_refaults, file_refaults, first_reads, cache_refaults;
	unsigned long faults[WS_REFAULTS - WS_FAULTS_ZERO];
};

/** ws_sweep_yield() - let any reclaim that waits have @h's lock for a moment */
static inline void ws_sweep_yield(struct ws_history *h)
{
	up(&h->cg->lock);
	wsc_resched();
	down(&h->cg->lock);
}

/**
 * ws_sweep_visit() - bring the history of one source up to date
 * @h: locked by the daemon; the lock is dropped and retaken along the way
 * @src: one that is due
 * @sweep: only @suspended, @faulting and @weight_pct need be set
 * @found: added to
 *
 * Return: false if the next sweep must go on where this one stopped.
 */
bool ws_sweep_visit(struct ws_history *h, struct ws_source *src, const struct wsp_sweep *sweep,
		    struct ws_findings *found);

/** ws_sweep_tally() - add @src, of @h, to what was @found, whether it was visited or not */
void ws_sweep_tally(const struct ws_history *h, const struct ws_source *src,
		    struct ws_findings *found);

/** ws_sweep_finish() - end a sweep of @h that @found so much; @incomplete if it lacks a source */
void ws_sweep_finish(struct ws_history *h, const struct ws_findings *found, bool incomplete);

#endif /* WS_SWEEP_H */
