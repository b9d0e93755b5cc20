// SPDX-License-Identifier: GPL-2.0
/*
 * Decides which sources a sweep visits.
 */
#include "mm/gauge.h"
#include "round.h"

/* Others can still change a sleeping process's pages, and real time ages them. */
#define IDLE_VISIT_MS	1000U
#define COLD_VISIT_MS	8000U	/* once it has no working set left */

/* A source is sparse if it has this many entries for each page that it answers for. */
#define SPARSE_ENTRIES	8
/* Those of sparse sources that a brief sweep may pass, however small the cgroup: 3 ms. */
#define MIN_BRIEF	32768UL

bool ws_round_overdue(const struct ws_settings *set, const struct wsp_source *past, u64 now_ms)
{
	u32 pause_ms = past->owner.census.wss ? IDLE_VISIT_MS : COLD_VISIT_MS;

	return past->owner.tau != set->tau_ms ||
	       (u32)now_ms - past->clock.now.real_ms >= min(pause_ms, set->idle_ms / 4);
}

static bool needs_visit(const struct ws_settings *set, const struct ws_source *src, u64 now_ms)
{
	return src->stale || src->on_cpu || src->did.cpu != src->swept.cpu ||
	       ws_round_overdue(set, &src->past, now_ms);
}

bool ws_round_can_wait(struct ws_history *h)
{
	struct ws_source *src;
	unsigned long id;

	ws_for_each_source(src, id, h)
		if (src->stale || ws_round_awaits(h, src))
			return false;
	return !h->splits;
}

static unsigned long entries_of(const struct ws_source *src)
{
	return mm_pgtables_bytes(src->mm) / sizeof(pte_t);
}

static bool is_sparse(const struct ws_source *src)
{
	return entries_of(src) / SPARSE_ENTRIES >= src->held;
}

/*
 * Each of the workers that share a heap has entries for all of it, and answers for few.
 * Sweeps under pressure are frequent, so there a round of such sources may take several, and
 * the cost of each follows the size of memory.  A victim's mappers are all asked, so a late
 * visit loses no page that is in use.
 */
void ws_round_plan(struct ws_history *h, enum ws_extent extent)
{
	bool resumes = extent == WS_BRIEF && h->round.unfinished;
	u64 now_ms = ws_now_ms();
	struct ws_source *src;
	unsigned long id;

	h->round.allowance = extent == WS_BRIEF ?
			     max(2 * wsm_usage(h->cg->memcg), MIN_BRIEF) : ULONG_MAX;
	h->round.unfinished = false;
	ws_for_each_source(src, id, h) {
		if (resumes && is_sparse(src))
			continue;
		if (extent == WS_EVERYONE || needs_visit(&h->cg->set, src, now_ms))
			__set_bit(id, h->shared.pending);
		else
			src->census_ms = now_ms;
	}
}

bool ws_round_admits(struct ws_history *h, const struct ws_source *src)
{
	bool due = ws_round_awaits(h, src);

	if (!due || !is_sparse(src))
		return due;
	h->round.unfinished |= !h->round.allowance;
	h->round.allowance = wsp_less(h->round.allowance, entries_of(src));
	return !h->round.unfinished;
}
