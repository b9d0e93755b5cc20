/* SPDX-License-Identifier: GPL-2.0 */
/* A round: one visit to each source that is due.  Under pressure it may take several sweeps. */
#ifndef WS_ROUND_H
#define WS_ROUND_H

#include "source.h"

/**
 * enum ws_extent - how much a sweep goes over
 * @WS_CACHE_ONLY: under pressure that has left the processes alone: none of them
 * @WS_BRIEF: under other pressure: no more than the size of memory warrants
 * @WS_CHANGED: every source that may have changed
 * @WS_EVERYONE: the others too
 */
enum ws_extent { WS_CACHE_ONLY, WS_BRIEF, WS_CHANGED, WS_EVERYONE };

/** ws_round_can_wait() - is @h between rounds, with nothing new, evicted or to be split? */
bool ws_round_can_wait(struct ws_history *h);

/** ws_round_plan() - make due the sources of @h that a sweep of that @extent is to visit */
void ws_round_plan(struct ws_history *h, enum ws_extent extent);

/** ws_round_overdue() - should @past be visited at @now_ms under @set, even if unused? */
bool ws_round_overdue(const struct ws_settings *set, const struct wsp_source *past, u64 now_ms);

/** ws_round_awaits() - has @h's round yet to visit @src? */
static inline bool ws_round_awaits(const struct ws_history *h, const struct ws_source *src)
{
	return test_bit(src->id, h->shared.pending);
}

/** ws_round_admits() - is this sweep of @h to visit @src?  To be asked once for each */
bool ws_round_admits(struct ws_history *h, const struct ws_source *src);

#endif /* WS_ROUND_H */
