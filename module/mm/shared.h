/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_SHARED_H
#define WSM_SHARED_H

#include <linux/bitmap.h>
#include <linux/rbtree.h>

/* Mappers are known by ids from 1 to this. */
#define WSM_MAX_MAPPERS 32768

/**
 * struct wsm_shared - who answers for each page that has several mappers
 * @blocks: by page frame
 * @last: the block last used
 * @bytes: the blocks' memory
 * @room: how much more they may take; set by the caller
 * @overflowed: a page went unrecorded for want of @room; cleared by the caller
 * @round: sweeps so far
 * @live: ids in use
 * @pending: ids that this round of visits has yet to reach
 *
 * All zeroes is an empty table.  Callers serialise.
 */
struct wsm_shared {
	struct rb_root blocks;
	struct wsm_shared_block *last;
	unsigned long bytes, room;
	bool overflowed;
	unsigned int round;
	DECLARE_BITMAP(live, WSM_MAX_MAPPERS + 1);
	DECLARE_BITMAP(pending, WSM_MAX_MAPPERS + 1);
};

/**
 * wsm_shared_claim() - report that a sweep met a shared page; never sleeps
 * @shared: the table
 * @pfn: the page
 * @mapper: in whose page table
 * @used: whether that mapper has used it since its last sweep
 *
 * Return: whether @mapper counts the page in this sweep, and may offer it.
 */
bool wsm_shared_claim(struct wsm_shared *shared, unsigned long pfn, u16 mapper, bool used);

/** wsm_shared_lost() - does a mapper other than @mapper answer for @pfn? */
bool wsm_shared_lost(struct wsm_shared *shared, unsigned long pfn, u16 mapper);

/** wsm_shared_age() - count a sweep, and forget pages that none has met for long */
void wsm_shared_age(struct wsm_shared *shared);

/** wsm_shared_destroy() - free the table's memory */
void wsm_shared_destroy(struct wsm_shared *shared);

#endif /* WSM_SHARED_H */
