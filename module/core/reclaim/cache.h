/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Pages that no process maps.  They go by their price if the policy has one, or else pay a share
 * of eviction, in which it chooses.  Where most have no history a clock of their own does, or the
 * kernel.
 */
#ifndef WS_CACHE_H
#define WS_CACHE_H

#include "cache_ring.h"
#include "mm/gauge.h"
#include "policy/replace/balance.h"

/**
 * struct ws_cache - a cgroup's unmapped pages
 * @tree: has their history; the cgroup's lock guards it, and the next nine
 * @gauges: as of the last tick
 * @balance: what evicting has cost on each side
 * @refaults: file pages that have come back since that was last told, in all [0] and mapped [1]
 * @hand: on their history
 * @surveyed: the count of sweeps when that last surveyed it for a price
 * @probe: whether huge pages hide worse victims
 * @ranked: that covers enough of them for the policy to choose
 * @priced: and it weighs them against mapped pages
 * @flooded: but writes bring in many more, which go first
 * @share: the cache's part of eviction; any value is safe for the rest, so they have no lock
 * @slab_share: the same for slab
 * @by_kernel: the kernel is to take it
 * @is_tmpfs: much of it needs swap
 * @credit: pages that the kernel may yet take
 * @taken: those that it has, since the last tick
 */
struct ws_cache {
	struct ws_tree *tree;
	struct wsm_gauges gauges;
	struct wsp_balance balance;
	unsigned long refaults[2];
	struct wsp_hand hand;
	unsigned long surveyed;
	struct wsp_probe probe;
	bool ranked, priced, flooded;
	unsigned int share, slab_share;
	bool by_kernel, is_tmpfs;
	atomic_long_t credit, taken;
};

/**
 * struct ws_cache_news - what has happened since the last tick
 * @gauges: just read
 * @found: by the sweep, if there was one
 * @written: pages of files dirtied by processes that are paging
 * @writing: any process has dirtied some
 * @settled: it is long enough since the last such tick for sweeps to have seen the refaults
 */
struct ws_cache_news {
	const struct wsm_gauges *gauges;
	const struct ws_findings *found;
	unsigned long written;
	bool writing, settled;
};

/** ws_cache_steer() - weigh the locked @cache against mapped pages and the @pool of victims */
void ws_cache_steer(struct ws_cache *cache, struct wsm_pool *pool,
		    const struct ws_cache_news *news);

/** ws_cache_mapped_evicted() - tell @cache, which is locked, that @nr mapped pages have gone */
static inline void ws_cache_mapped_evicted(struct ws_cache *cache, unsigned long nr)
{
	cache->balance.mapped.evicted += nr;
	cache->probe.yield += nr;
}

/**
 * ws_cache_choose() - choose victims as far as the cache's share goes
 * @cache: locked
 * @transit: told of those that the policy chooses
 * @batch: gets them
 * @want: its size when full
 * @may_defer: the kernel has yet to be tried
 * @rival: the price of the next mapped victim, or 0; it pays instead if that is higher
 *
 * Return: false if mapped pages should wait until it has been.
 */
bool ws_cache_choose(struct ws_cache *cache, struct wsp_lean *transit, struct wsm_batch *batch,
		     unsigned long want, bool may_defer, u64 rival);

/** ws_cache_trim() - move the hand so many @steps, and @pool up to @want; returns pages freed */
unsigned long ws_cache_trim(struct wsm_pool *pool, const struct wsm_scope *scope,
			    unsigned long want, unsigned long steps);

/** ws_cache_kernels_turn() - should the kernel answer this call from @cache? */
bool ws_cache_kernels_turn(struct ws_cache *cache);

/** ws_cache_kernels_all() - should it answer every call? */
static inline bool ws_cache_kernels_all(struct ws_cache *cache)
{
	return READ_ONCE(cache->by_kernel) && READ_ONCE(cache->share) == WSP_SHARE_ALL;
}

/** ws_cache_delegate() - have it answer @req from @cache, and tell @daemon; returns pages freed */
unsigned long ws_cache_delegate(struct ws_cache *cache, const struct wsc_request *req,
				struct ws_requests *daemon);

/** ws_cache_on_demand() - are @cache's victims best chosen only when they are wanted? */
static inline bool ws_cache_on_demand(struct ws_cache *cache)
{
	return READ_ONCE(cache->by_kernel);
}

#endif /* WS_CACHE_H */
