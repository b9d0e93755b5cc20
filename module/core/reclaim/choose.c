// SPDX-License-Identifier: GPL-2.0
/*
 * Decides who pays: nobody while there are pages that have been given up; then
 * suspended processes, then pages that nobody maps as far as their price or their
 * share goes, then the process furthest over its grant.
 */
#include "choose.h"
#include "policy/control/alloc.h"
#include "ring.h"

/* Sources tried in one choice before one hand goes over them all. */
#define LOCAL_TRIES 8

/* A source is paging if a sweep finds this many of its pages newly arrived. */
#define PAGING_PAGES 16

static void take_freed(struct ws_ring *r)
{
	struct ws_source *src;
	unsigned long id;

	ws_for_each_source(src, id, r->rc->history) {
		if (ws_ring_full(r))
			break;
		ws_ring_discard(r, src);
	}
}

/* The one suspended last will be wanted last. */
static struct ws_source *latest_suspended(struct ws_ring *r)
{
	struct ws_source *src, *best = NULL;
	unsigned long id;

	ws_for_each_source(src, id, r->rc->history)
		if (src->share.suspended_ms > (best ? best->share.suspended_ms : 0) &&
		    ws_ring_includes(r, src))
			best = src;
	return best;
}

static void take_suspended(struct ws_ring *r)
{
	unsigned long before = r->batch->pages;
	struct ws_source *src;

	while (!ws_ring_full(r) && (src = latest_suspended(r))) {
		ws_ring_drain(r, src, 0);
		ws_ring_exclude(r, src);
	}
	r->rc->swapped_out += r->batch->pages - before;
}

static void take_cold(struct ws_ring *r)
{
	struct ws_source *src;
	unsigned long id;

	ws_for_each_source(src, id, r->rc->history) {
		if (ws_ring_full(r))
			break;
		if (src->past.owner.census.old && ws_ring_includes(r, src))
			ws_ring_drain(r, src, max(src->past.window, src->past.owner.tau));
	}
}

static struct ws_source *most_over_grant(struct ws_ring *r)
{
	struct ws_source *src, *best = NULL;
	unsigned long id, most = 0;

	ws_for_each_source(src, id, r->rc->history) {
		unsigned long excess = wsp_less(src->held, src->share.grant);

		if (excess > most && ws_ring_includes(r, src)) {
			best = src;
			most = excess;
		}
	}
	return best;
}

/*
 * Pages that have arrived since the last sweep are in nobody's count.  So if no
 * one seems to be over its grant, then one of those that are paging is.
 */
static struct ws_source *largest_paging(struct ws_ring *r)
{
	struct ws_source *src, *best = NULL;
	unsigned long id;

	ws_for_each_source(src, id, r->rc->history) {
		if (wsp_arrivals(&src->past.owner.census) >= PAGING_PAGES &&
		    src->held > (best ? best->held : src->share.grant / 2) &&
		    ws_ring_includes(r, src))
			best = src;
	}
	return best;
}

static void take_by_policy(struct ws_ring *r, const struct wsp_policy *policy)
{
	bool local = r->rc->cg->set.allocation != WSP_GLOBAL;
	int tries = LOCAL_TRIES;
	unsigned int want = r->want;
	struct ws_source *src;

	while (local && tries-- && !ws_ring_full(r) && (src = most_over_grant(r))) {
		/* Only as far as its grant, which may be all that protects a small process. */
		r->want = min_t(unsigned long, want,
				r->batch->pages + src->held - src->share.grant);
		ws_ring_select(r, policy, src);
		r->want = want;
	}

	/* A busy mmap_lock stops the hand, and leaves that source out of the next try. */
	for (tries = 0; tries < LOCAL_TRIES && !r->batch->pages; tries++) {
		src = local && !tries && !r->rc->cache.priced ? largest_paging(r) : NULL;
		ws_ring_select(r, policy, src);
		if (!src && !r->ring.stop)
			break;
	}
}

static void take_live(struct ws_ring *r, enum ws_depth depth)
{
	const struct wsp_policy *policy = ws_policy(r->rc->cg);
	struct ws_cache *cache = &r->rc->cache;

	if (r->batch->insist && !policy)
		policy = &wsp_wsclock;
	take_suspended(r);
	if (depth == WS_TAKE_COLD)
		take_cold(r);
	else if (depth >= WS_TAKE_ANY && policy && !ws_ring_full(r) &&
		 ws_cache_choose(cache, &r->rc->transit, r->batch, r->want, depth == WS_TAKE_ANY,
				 cache->priced && policy->price ? ws_ring_price(r, policy) : 0))
		take_by_policy(r, policy);
}

void ws_choose(struct ws_reclaimer *rc, struct wsm_batch *batch, unsigned int want,
	       enum ws_depth depth)
{
	struct ws_ring r;

	batch->insist = depth == WS_TAKE_USED;
	ws_ring_open(&r, rc, batch, want);
	take_freed(&r);
	if (!batch->pages)
		take_live(&r, depth);
	ws_ring_close(&r);
}
