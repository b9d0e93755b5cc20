/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_RING_H
#define WS_RING_H

#include "reclaimer.h"

/**
 * struct ws_ring - a history, as a ring that a hand can go round
 * @ring: what the policy sees
 * @rc: locked by the caller
 * @batch: gets the victims
 * @want: the hand stops when @batch has this many pages
 * @selecting: a policy is naming the victims
 * @only: the source to replace within, or NULL for all
 * @locked: the source whose mmap_lock we hold, or NULL
 */
struct ws_ring {
	struct wsp_ring ring;
	struct ws_reclaimer *rc;
	struct wsm_batch *batch;
	unsigned int want;
	bool selecting;
	struct ws_source *only, *locked;
};

/** ws_ring_open() - set up @r to put @want of @rc's pages in @batch */
void ws_ring_open(struct ws_ring *r, struct ws_reclaimer *rc, struct wsm_batch *batch,
		  unsigned int want);

/** ws_ring_close() - drop any lock that @r holds */
void ws_ring_close(struct ws_ring *r);

/** ws_ring_full() - has @r all that it wants, or can take? */
static inline bool ws_ring_full(const struct ws_ring *r)
{
	return r->batch->pages >= r->want || r->batch->folios >= WSM_BATCH_FOLIOS;
}

/** ws_ring_includes() - might @src have pages for @r? */
bool ws_ring_includes(const struct ws_ring *r, struct ws_source *src);

/** ws_ring_exclude() - leave @src out of @r from now on */
static inline void ws_ring_exclude(const struct ws_ring *r, struct ws_source *src)
{
	src->ring.excluded = r->rc->choices;
}

/** ws_ring_select() - let @policy choose within @src, or among all if that is NULL */
void ws_ring_select(struct ws_ring *r, const struct wsp_policy *policy, struct ws_source *src);

/** ws_ring_price() - @policy's price for the next victim of @r, or 0 if it has too few to matter */
u64 ws_ring_price(struct ws_ring *r, const struct wsp_policy *policy);

/** ws_ring_drain() - take @src's pages of at least @min_age, in address order */
void ws_ring_drain(struct ws_ring *r, struct ws_source *src, u32 min_age);

/** ws_ring_discard() - take the pages that @src has given up with MADV_FREE */
void ws_ring_discard(struct ws_ring *r, struct ws_source *src);

#endif /* WS_RING_H */
