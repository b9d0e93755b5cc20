/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_POOL_H
#define WSM_POOL_H

#include "scope.h"

#define WSM_QUEUE_SLOTS	2048
#define WSM_POOL_HASH	16384

/**
 * struct wsm_candidate - a folio that has been chosen, and unmapped
 * @pfn: its first page
 * @index: the low bits of its offset, to tell it from a later use of the frame
 * @nr: its pages; it may since have been split into that many folios
 * @unmapped: no process mapped it even before it was chosen
 * @file: it is in the page cache, not the swap cache
 */
struct wsm_candidate {
	unsigned long pfn;
	u32 index;
	u16 nr;
	bool unmapped, file;
};

/**
 * struct wsm_queue - candidates, oldest first
 * @slots: a ring of them
 * @head: counts those taken out
 * @tail: counts those put in
 * @pages: their size
 * @file_pages: the part of that in the page cache
 */
struct wsm_queue {
	struct wsm_candidate slots[WSM_QUEUE_SLOTS];
	unsigned int head, tail;
	unsigned long pages, file_pages;
};

/**
 * struct wsm_pool - a cgroup's candidates for eviction
 * @lock: guards the queues and @members
 * @ready: those that were clean when chosen
 * @laundry: those that were sent to be written
 * @members: a hash of the queued page frames; only a hint
 * @file_writes: requests to write files that have yet to be passed on
 * @evicted: pages freed
 * @evicted_unmapped: those of @evicted that no process mapped
 * @rescued: pages used again while they were candidates
 * @writes: pages sent to be written
 */
struct wsm_pool {
	spinlock_t lock;
	struct wsm_queue ready, laundry;
	DECLARE_BITMAP(members, WSM_POOL_HASH);
	atomic_t file_writes;
	atomic_long_t evicted, evicted_unmapped, rescued, writes;
};

/** wsm_pool_init() - set up @pool, which is all zeroes */
void wsm_pool_init(struct wsm_pool *pool);

/** wsm_candidate() - describe @folio, on which the caller holds a reference */
struct wsm_candidate wsm_candidate(struct folio *folio);

/** wsm_candidate_get() - @c's first folio with a reference, or NULL if it has gone */
struct folio *wsm_candidate_get(const struct wsm_candidate *c);

/** wsm_pool_add() - put @nr candidates on @queue, one of @pool's */
void wsm_pool_add(struct wsm_pool *pool, struct wsm_queue *queue,
		  const struct wsm_candidate *candidates, unsigned int nr);

/**
 * wsm_pool_free() - free candidates that are clean and still unused
 * @pool: from where
 * @scope: which may go
 * @want: how many pages
 * @writing: gets the pages in the laundry, if its oldest is not clean yet
 *
 * Needs a GFP_KERNEL context, and waits for no write.
 *
 * Return: pages freed.
 */
unsigned long wsm_pool_free(struct wsm_pool *pool, const struct wsm_scope *scope,
			    unsigned long want, unsigned long *writing);

/** wsm_pool_pages() - the size of @pool's candidates */
static inline unsigned long wsm_pool_pages(struct wsm_pool *pool)
{
	return READ_ONCE(pool->ready.pages) + READ_ONCE(pool->laundry.pages);
}

/** wsm_pool_may_hold() - is @folio, or one that hashes like it, in @pool? */
static inline bool wsm_pool_may_hold(struct wsm_pool *pool, struct folio *folio)
{
	return test_bit(folio_pfn(folio) % WSM_POOL_HASH, pool->members);
}

/** wsm_pool_file_pages() - those of @pool's pages that the cgroup counts as page cache */
static inline unsigned long wsm_pool_file_pages(struct wsm_pool *pool)
{
	return READ_ONCE(pool->ready.file_pages) + READ_ONCE(pool->laundry.file_pages);
}

#endif /* WSM_POOL_H */
