/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_EVICT_H
#define WSM_EVICT_H

#include "pool.h"
#include "shared.h"
#include "table.h"

/* Folios that can share one TLB flush.  Their descriptions take 8 KiB. */
#define WSM_BATCH_FOLIOS 512U

/**
 * struct wsm_batch - victims that have been isolated and not yet dealt with
 * @pool: where they go
 * @scope: which pages may join
 * @ahead: nobody waits for them, so clean ones are pooled, not freed
 * @insist: pages may join although they are in use
 * @flushes: unmapped pages of files may join although they have yet to be written
 * @clean: those that need no write
 * @dirty: those that do
 * @file_ranges: where the dirty pages of files are
 * @pages: the size of all victims so far
 * @folios: how many of the victims are on @clean and @dirty
 * @unflushed: an address space whose TLBs may hold dirty bits that we have cleared
 *
 * Filling a batch is quick, and done under the lock of the history.  Writing
 * and freeing are slow, and are left for wsm_batch_submit().
 */
struct wsm_batch {
	struct wsm_pool *pool;
	const struct wsm_scope *scope;
	bool ahead, insist, flushes;
	struct list_head clean, dirty, file_ranges;
	unsigned long pages;
	unsigned int folios;
	struct mm_struct *unflushed;
};

/**
 * struct wsm_victim - the folio behind a chosen page
 * @folio: with a reference
 * @vma: through which it was found
 * @pmd: the entry that maps it, or the page table that does
 * @address: where @vma would map its first page
 * @huge: @pmd maps it whole
 * @dirty: must be written
 * @shared: has other mappers
 * @elsewhere: has entries that were not read, theirs or in another table
 * @used: since it was last sampled; its accessed bits are left for the sampler
 */
struct wsm_victim {
	struct folio *folio;
	struct vm_area_struct *vma;
	pmd_t *pmd;
	unsigned long address;
	bool huge, dirty, shared, elsewhere, used;
};

/** wsm_batch_init() - make @batch empty; see &struct wsm_batch for the rest */
void wsm_batch_init(struct wsm_batch *batch, struct wsm_pool *pool,
		    const struct wsm_scope *scope, bool ahead);

/**
 * wsm_victim_find() - look up a page that a policy has chosen
 * @victim: filled in; the caller puts its folio
 * @mm: locked by the caller, for as long as it uses @victim
 * @address: the page
 * @shared: the table of shared pages
 * @mapper: the process's id there
 *
 * Return: false if the page is not there, is locked, or is another mapper's.
 */
bool wsm_victim_find(struct wsm_victim *victim, struct mm_struct *mm, unsigned long address,
		     struct wsm_shared *shared, u16 mapper);

/** wsm_victim_freed() - has @victim been given up with MADV_FREE, and not written since? */
static inline bool wsm_victim_freed(const struct wsm_victim *victim)
{
	return wsm_folio_lazy(victim->folio) && !victim->dirty;
}

/** wsm_batch_add_mapped() - add @victim, which @batch's scope allows, if it can go; may sleep */
bool wsm_batch_add_mapped(struct wsm_batch *batch, const struct wsm_victim *victim);

/** wsm_batch_leave() - due on @batch before the mm of its latest victims is unlocked */
void wsm_batch_leave(struct wsm_batch *batch);

/** wsm_batch_add_unmapped() - the same for a referenced @folio that nobody maps */
void wsm_batch_add_unmapped(struct wsm_batch *batch, struct folio *folio);

/**
 * wsm_batch_submit() - unmap a batch's victims, and write, pool or free them
 * @batch: left empty
 *
 * Needs a GFP_KERNEL context.
 *
 * Return: pages freed.
 */
unsigned long wsm_batch_submit(struct wsm_batch *batch);

#endif /* WSM_EVICT_H */
