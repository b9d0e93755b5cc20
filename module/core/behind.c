// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when page cache is evicted from behind its reader, and not by age.
 *
 * That begins when a scan has grown longer than the cache, so nothing changes for
 * one that fits.  It goes on while scans supply most of the victims, and the pages
 * that are kept get used.
 */
#include "behind.h"
#include "mm/unmapped.h"

/* So much of the cache may be evicted otherwise before we go back to age. */
#define FULL_CREDIT(cache) ((long)(cache) / 8 + 1)

#define MAX_FAILURES 4U

static bool allowed(struct ws_group *g)
{
	const struct wsp_policy *policy = ws_policy(g);

	return policy && policy->drops_behind;
}

/* A reader can fill memory between two ticks. */
static unsigned long cache_size(struct ws_group *g)
{
	return max(wsm_less(g->gauges.file_cache + wsm_usage(g->memcg), g->gauges.usage), 1UL);
}

void ws_behind_watch(struct ws_group *g, struct mem_cgroup *memcg)
{
	struct ws_behind *b = &g->behind;
	struct wsm_scope scope;

	if (!allowed(g) || !READ_ONCE(g->cache_by_kernel) || down_trylock(&g->lock))
		return;
	scope = ws_scope(g, memcg);
	if (b->rest) {
		b->rest--;
	} else if (wsm_scan_overruns(&b->scans, &scope, cache_size(g))) {
		WRITE_ONCE(b->credit, FULL_CREDIT(cache_size(g)));
		WRITE_ONCE(g->cache_by_kernel, false);
	}
	up(&g->lock);
}

/*
 * It takes a turnover of the cache to learn that a scan does not come round again,
 * and meanwhile whatever goes back over the scan's last pages has lost them.  So each
 * such lesson is followed by twice as many turnovers by age.
 */
static void give_up(struct ws_behind *b, unsigned long cache)
{
	b->failures = b->dropped < 2 * cache ? min(b->failures + 1, MAX_FAILURES) : 0;
	b->rest = (BIT(b->failures) - 1) * cache / SWAP_CLUSTER_MAX;
	b->dropped = 0;
	b->scans.nr = 0;
}

/*
 * The hand checks one page for each that is wanted, so a kept page must be used
 * again before as many have been dropped as the cache holds.  That is one pass of a
 * scan of twice its size.
 */
bool ws_behind_take(struct ws_group *g, struct wsm_batch *batch, unsigned long want)
{
	unsigned long cache = cache_size(g), wanted = want - batch->pages, dropped, chosen;
	struct ws_behind *b = &g->behind;
	long credit = allowed(g) ? b->credit : 0;

	if (!credit) {
		WRITE_ONCE(b->credit, 0);
		return false;
	}

	dropped = wsm_scan_collect(&b->scans, batch, want, cache);
	b->dropped += dropped;
	ws_count(g, WS_DROPPED_BEHIND, dropped);

	chosen = batch->pages;
	/* The classic LRU clears a page's R bit when a second use activates it. */
	batch->lenient = true;
	wsm_unmapped_collect(batch, chosen + wanted, 0, wanted * wsm_usage(g->memcg) / cache);
	batch->lenient = false;
	batch->scanned = batch->pages - (want - wanted);

	/* A kept page that went unused costs double, so that a cache full of them ends this. */
	credit += dropped - wsm_less(wanted, dropped) - 2 * (batch->pages - chosen);
	if (b->scans.doubled_back)
		credit = 0;
	WRITE_ONCE(b->credit, clamp(credit, 0L, FULL_CREDIT(cache)));
	if (!b->credit)
		give_up(b, cache);
	return true;
}
