// SPDX-License-Identifier: GPL-2.0
/*
 * Decides how much of eviction falls on unmapped pages, and who takes them.
 */
#include <linux/random.h>

#include "cache.h"
#include "mm/unmapped.h"

/*
 * The speed of the hand on unmapped pages, in steps for each page wanted.  At
 * speed s such a page lasts while 1/s of memory is replaced.  So unused readahead
 * holds at most an eighth of memory, and a cache whose turn it is can pay for
 * everything, second chances included, until it is down to a sixty-fourth.
 */
#define SPEED_SPARED	1
#define SPEED_READAHEAD	8
#define SPEED_CACHE	128
#define SPEED_ADOPT	4UL

/* The policy chooses once this much of the cache has been read; the rest is adopted. */
#define RANKED_SHARE	4
/* While writes keep this much of it without records, that part goes first instead. */
#define FLOOD_SHARE	4

/* Slab gets a turn once it holds a sixteenth of memory, and pays twice its share. */
#define SLAB_FLOOR(usage) max((usage) / 16, 256UL)

static void take_in(struct ws_cache *c, const struct ws_cache_news *news)
{
	if (c->gauges.usage)
		c->refaults[0] += wsp_less(news->gauges->file_refaults, c->gauges.file_refaults);
	c->refaults[1] += news->found->file_refaults;
	if (news->settled) {
		c->balance.cache.refaults += wsp_less(c->refaults[0], c->refaults[1]);
		memset(c->refaults, 0, sizeof(c->refaults));
	}
	c->balance.cache.evicted += atomic_long_xchg(&c->taken, 0);
	c->balance.mapped.refaults += news->found->own_refaults;
	c->balance.written += news->written;
	c->gauges = *news->gauges;
}

/*
 * A policy is offered only clean pages that have records.  While a writer brings in others
 * faster than they are written and adopted, it would take all that is in use instead.
 */
static bool is_flooded(const struct ws_cache *c, const struct ws_cache_news *news)
{
	unsigned long files = c->gauges.file_cache, room = wsp_cache_room(c->gauges.usage);

	return (c->flooded || news->writing || c->gauges.dirty > room) &&
	       wsp_less(files, c->tree->history->cached) > max(files / FLOOD_SHARE, 2 * room);
}

static void probe_huge_pages(struct ws_cache *c, unsigned long refaults)
{
	struct ws_history *h = c->tree->history;
	struct wsm_scope scope = ws_scope(h->cg, h->cg->memcg);
	u64 pages = wsp_probe_due(&c->probe, refaults, c->gauges.usage);

	if (pages && wsm_scope_swaps(&scope, scope.memcg))
		h->splits = DIV_ROUND_UP(pages, HPAGE_PMD_NR);
}

void ws_cache_steer(struct ws_cache *c, struct wsm_pool *pool, const struct ws_cache_news *news)
{
	const struct wsp_policy *policy = ws_policy(c->tree->history->cg);
	const struct wsm_gauges *gauges = news->gauges;
	unsigned long room = wsp_cache_room(gauges->usage), floor, id, old = 0, wss = 0, credit;
	unsigned long slab = wsp_less(gauges->slab, SLAB_FLOOR(gauges->usage));
	struct ws_source *src;
	unsigned int share;

	take_in(c, news);
	ws_for_each_source(src, id, c->tree->history) {
		old += src->past.owner.census.old;
		wss += ws_source_wss(src);
	}
	c->ranked = c->tree->records > gauges->cache / RANKED_SHARE;
	c->flooded = is_flooded(c, news);
	c->priced = c->ranked && policy && policy->price;
	share = wsp_cache_share(&c->balance, gauges->usage,
				c->priced || (old < room && wss + room < gauges->available));
	floor = wsp_cache_floor(&c->balance, gauges->usage);

	/* Our own candidates from files look like cache to the kernel. */
	if (gauges->cache <= floor + wsm_pool_file_pages(pool))
		share = 0;
	credit = share ? wsp_less(gauges->file_cache, floor) : 0;

	c->is_tmpfs = share && gauges->cache - gauges->file_cache > room;
	WRITE_ONCE(c->share, share);
	c->priced &= share > 0;
	if (c->priced)
		probe_huge_pages(c, news->found->cache_refaults);
	WRITE_ONCE(c->by_kernel, credit && !c->ranked && !c->is_tmpfs &&
				 gauges->file_mapped < gauges->file_cache / 8);
	WRITE_ONCE(c->slab_share,
		   slab ? 2 * WSP_SHARE_ALL * gauges->slab / (gauges->usage + 1) : 0);
	atomic_long_set(&c->credit, credit + slab);
}

static void take_unread(struct wsm_batch *batch, unsigned long full)
{
	batch->flushes = true;
	wsm_unmapped_collect(batch, full, 0, SPEED_CACHE * (full - batch->pages), ws_reads_knows);
	batch->flushes = false;
}

/* The hand keeps its cut fresh for as long as it is the one that moves. */
static bool outbid(struct ws_cache *c, struct wsm_batch *batch, u64 rival)
{
	const struct wsp_policy *policy = ws_policy(c->tree->history->cg);
	unsigned long sweeps = ws_sweeps(c->tree->daemon);

	if (!rival || !policy || !policy->price)
		return false;
	if (c->surveyed != sweeps)
		ws_cache_survey(c->tree, &c->hand, batch, policy->price);
	c->surveyed = sweeps;
	return rival > c->hand.cut;
}

bool ws_cache_choose(struct ws_cache *c, struct wsp_lean *transit, struct wsm_batch *batch,
		     unsigned long full, bool may_defer, u64 rival)
{
	unsigned int share = READ_ONCE(c->share);
	bool turn = !READ_ONCE(c->by_kernel) && get_random_u32() % WSP_SHARE_ALL < share &&
		    !outbid(c, batch, rival);
	unsigned long file = turn ? SPEED_CACHE : share ? SPEED_SPARED : SPEED_READAHEAD;
	unsigned long anon = c->is_tmpfs ? file : SPEED_READAHEAD;
	unsigned long before = batch->pages, want = full - before;
	bool by_clock = true;

	if (c->ranked && share && ws_policy(c->tree->history->cg)) {
		if (c->flooded)
			take_unread(batch, full);
		else
			wsm_unmapped_collect(batch, full, min(anon, SPEED_ADOPT) * want,
					     min(file, SPEED_ADOPT) * want, ws_reads_adopt);
		if (turn && batch->pages < full)
			ws_cache_select(c->tree, &c->hand, transit, batch, full);
		by_clock = turn && batch->pages - before < want / 4;
	}
	if (by_clock)
		wsm_unmapped_collect(batch, full, anon * want, file * want, NULL);
	if (share)
		c->balance.cache.evicted += batch->pages - before;

	/* What the hand could not take is dirty, and the kernel knows how to wait for that. */
	if (turn && may_defer && !c->is_tmpfs && batch->pages - before < want / 4 &&
	    atomic_long_read(&c->credit) > 0) {
		WRITE_ONCE(c->by_kernel, true);
		/* Or it has been used since the last sweep, and the next will take the job back. */
		if (c->ranked)
			ws_request(c->tree->daemon, WS_SWEEP_SOON);
		return share < WSP_SHARE_ALL;
	}
	return true;
}

unsigned long ws_cache_trim(struct wsm_pool *pool, const struct wsm_scope *scope,
			    unsigned long want, unsigned long steps)
{
	struct wsm_batch batch;

	wsm_batch_init(&batch, pool, scope, true);
	wsm_unmapped_collect(&batch, min(want, WSM_QUEUE_SLOTS / 2UL), steps, steps, NULL);
	return wsm_batch_submit(&batch);
}

bool ws_cache_kernels_turn(struct ws_cache *c)
{
	unsigned int share = READ_ONCE(c->slab_share);

	if (atomic_long_read(&c->credit) <= 0)
		return false;
	if (READ_ONCE(c->by_kernel))
		share = max(share, READ_ONCE(c->share));
	return share && get_random_u32() % WSP_SHARE_ALL < share;
}

/*
 * Where unmapped page cache is nearly all of the file pages we have nothing to
 * add, and the kernel has its own history for those, throttles their writers
 * and can shrink slab.  Forbidden to swap, it leaves the working sets alone.
 */
unsigned long ws_cache_delegate(struct ws_cache *c, const struct wsc_request *req,
				struct ws_requests *daemon)
{
	struct wsc_request cache_only = *req;
	unsigned long freed;

	cache_only.options &= ~MEMCG_RECLAIM_MAY_SWAP;
	cache_only.nr_pages = clamp_t(long, atomic_long_read(&c->credit), 1,
				      max(req->nr_pages, 1UL));
	freed = wsc_kernel_reclaim(&cache_only);
	atomic_long_add(freed, &c->taken);

	/* Beyond the credit it would start on mapped files, so stop and measure again. */
	if (atomic_long_sub_return(freed, &c->credit) <= 0 || !freed) {
		atomic_long_set(&c->credit, 0);
		WRITE_ONCE(c->by_kernel, false);
		if (freed)
			ws_request(daemon, WS_SWEEP_SOON);
	}
	return freed;
}
