/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How much of eviction falls on pages that no process maps.
 */
#ifndef WSP_BALANCE_H
#define WSP_BALANCE_H

#include "../backoff.h"

#define WSP_SHARE_ALL 256

/**
 * struct wsp_side - what eviction has lately cost on one side
 * @evicted: pages taken
 * @refaults: pages that came back
 */
struct wsp_side {
	u64 evicted, refaults;
};

/**
 * struct wsp_balance - both sides; the host adds to them as it goes
 * @mapped: pages in page tables
 * @cache: page cache and tmpfs outside them
 * @written: pages of files dirtied meanwhile by processes that are paging
 */
struct wsp_balance {
	struct wsp_side mapped, cache;
	u64 written;
};

/**
 * wsp_cache_share() - the cache's share of eviction, out of WSP_SHARE_ALL
 * @balance: aged by the call
 * @frames: the size of memory
 * @all: it is to be asked for everything, as when mapped pages are working sets that fit
 */
unsigned int wsp_cache_share(struct wsp_balance *balance, u64 frames, bool all);

/** wsp_cache_room() - pages out of @frames in which readahead can wait to be used */
static inline u64 wsp_cache_room(u64 frames)
{
	return max(frames / 32, (u64)64);
}

/** wsp_cache_floor() - pages out of @frames that the cache keeps whatever its share */
u64 wsp_cache_floor(const struct wsp_balance *balance, u64 frames);

/**
 * struct wsp_probe - splitting huge pages for the cache's sake; zero to begin
 * @wait: how many of the cache's refaults the next try needs
 * @refaults: those since the last
 * @yield: added to by the host: mapped pages evicted since then
 */
struct wsp_probe {
	struct wsp_backoff wait;
	u64 refaults, yield;
};

/** wsp_probe_due() - how many of so many @frames @probe wants split, after so many @refaults */
u64 wsp_probe_due(struct wsp_probe *probe, u64 refaults, u64 frames);

#endif /* WSP_BALANCE_H */
