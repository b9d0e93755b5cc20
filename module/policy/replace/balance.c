// SPDX-License-Identifier: GPL-2.0
/*
 * Unless a policy has a price for both, unmapped pages cannot be ranked against mapped
 * ones.  What the two still have in common is how often an evicted page comes back,
 * and each side pays in inverse proportion to that.
 */
#include "balance.h"

/* A cache that returns less than one page in sixteen is a stream. */
#define STREAM_RATIO (WSP_SHARE_ALL / 16)

/* Each side always pays a little, or we would never learn that it had gone cold. */
#define PROBE_SHARE (WSP_SHARE_ALL / 16)

/* A cache that only passes output through keeps a quarter of its room. */
#define OUTPUT_DIVISOR 4

/* A split has paid once this share of it has gone; else the next may wait so many turnovers. */
#define YIELD_SHARE	4
#define MAX_PROBE_WAIT	1024

static void forget_half(struct wsp_side *side)
{
	side->evicted /= 2;
	side->refaults /= 2;
}

static unsigned int refault_ratio(const struct wsp_side *side)
{
	/* The 64 keeps a handful of pages from deciding anything. */
	return min(side->refaults * WSP_SHARE_ALL / (side->evicted + 64), (u64)WSP_SHARE_ALL);
}

unsigned int wsp_cache_share(struct wsp_balance *balance, u64 frames, bool all)
{
	unsigned int mapped = refault_ratio(&balance->mapped);
	unsigned int cache = refault_ratio(&balance->cache);

	/* A parent's count takes in its children's, all at once, when it reaps them. */
	balance->written = min(balance->written, frames);

	/* Evidence is good for about one turnover of memory. */
	if (balance->mapped.evicted + balance->cache.evicted > frames) {
		forget_half(&balance->mapped);
		forget_half(&balance->cache);
		balance->written /= 2;
	}

	/* A stream that repeats refaults too, yet must not push out a working set. */
	if (all || cache < STREAM_RATIO)
		return WSP_SHARE_ALL;
	return clamp(mapped * WSP_SHARE_ALL / (mapped + cache), (unsigned int)PROBE_SHARE,
		     (unsigned int)(WSP_SHARE_ALL - PROBE_SHARE));
}

/*
 * Output needs no room for readahead.  It does flow more slowly through a small
 * cache, so the room is taken only from writers that are short of it themselves.
 */
u64 wsp_cache_floor(const struct wsp_balance *balance, u64 frames)
{
	bool output = balance->written > balance->cache.evicted / 4 * 3 &&
		      refault_ratio(&balance->cache) < STREAM_RATIO;

	return wsp_cache_room(frames) / (output ? OUTPUT_DIVISOR : 1);
}

/*
 * A huge page is in use if any part is, so it outbids any cache.  Only splitting it can show its
 * true price, and that slows its owner.  So while the cache is short, a share of memory is split,
 * and ever more seldom unless mapped pages then turn out to be the ones to go.
 */
u64 wsp_probe_due(struct wsp_probe *probe, u64 refaults, u64 frames)
{
	u64 pages = wsp_cache_room(frames);

	if (probe->yield >= pages / YIELD_SHARE)
		probe->wait.pause = 0;
	probe->refaults += refaults;
	if (probe->refaults < max(probe->wait.pause, pages))
		return 0;
	wsp_back_off(&probe->wait, 2 * pages, MAX_PROBE_WAIT * frames);
	probe->refaults = 0;
	probe->yield = 0;
	return pages;
}
