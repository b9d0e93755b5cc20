// SPDX-License-Identifier: GPL-2.0
/*
 * Turns a policy's choices into candidates and free pages.
 *
 * Unmapping, writing and freeing are the kernel's own reclaim_pages(), with all
 * of its checks, so a wrong choice costs a fault and can never cost data.  The
 * one change here that data depends on is in move_dirty_bit().
 */
#include <linux/blkdev.h>
#include <linux/slab.h>

#include "compat/readahead.h"
#include "evict.h"
#include "release.h"
#include "writeback.h"

/* Folios handed to the kernel at a time if their descriptions must be on the stack. */
#define STACK_FOLIOS 64U

void wsm_batch_init(struct wsm_batch *batch, struct wsm_pool *pool,
		    const struct wsm_scope *scope, bool ahead)
{
	*batch = (struct wsm_batch) { .pool = pool, .scope = scope, .ahead = ahead };
	INIT_LIST_HEAD(&batch->clean);
	INIT_LIST_HEAD(&batch->dirty);
	INIT_LIST_HEAD(&batch->file_ranges);
}

/* Under the page table's lock, which keeps the folio until we have a reference. */
static struct page *victim_hold(struct wsm_victim *victim, struct page *page,
				unsigned long address, bool dirty)
{
	struct folio *folio = page_folio(page);

	folio_get(folio);
	victim->folio = folio;
	victim->address = address - folio_page_idx(folio, page) * PAGE_SIZE;
	victim->dirty = dirty || wsm_folio_dirty(folio);
	victim->shared = wsc_page_shared(folio, page);
	victim->elsewhere = victim->shared;
	return page;
}

static struct page *find_huge(struct wsm_victim *victim, pmd_t *pmd, unsigned long address)
{
	spinlock_t *ptl = pmd_lock(victim->vma->vm_mm, pmd);
	struct folio *folio = wsm_pmd_folio(*pmd);
	struct page *page = NULL;

	victim->used = pmd_young(*pmd);
	if (folio)
		page = victim_hold(victim, &folio->page, address & PMD_MASK, pmd_dirty(*pmd));
	spin_unlock(ptl);
	return page;
}

/* Each entry of a large folio has bits of its own.  @pte is that of @address. */
static void read_neighbours(struct wsm_victim *victim, pte_t *pte, unsigned long address)
{
	unsigned long pfn = folio_pfn(victim->folio), nr = folio_nr_pages(victim->folio);
	unsigned long part = (address - victim->address) >> PAGE_SHIFT, index = pte_index(address);
	pte_t *end = pte + min_t(unsigned long, PTRS_PER_PTE - index, nr - part);
	int found = 0;

	for (pte -= min(index, part); pte < end; pte++) {
		pte_t entry = ptep_get(pte);

		if (!pte_present(entry) || pte_pfn(entry) - pfn >= nr)
			continue;
		victim->used |= !!pte_young(entry);
		victim->dirty |= !!pte_dirty(entry);
		found++;
	}
	victim->elsewhere = wsc_folio_entries(victim->folio) > found;
}

static struct page *find_small(struct wsm_victim *victim, pmd_t *pmd, unsigned long address)
{
	struct page *page;
	spinlock_t *ptl;
	pte_t *pte, entry;

	pte = wsc_pte_lock(victim->vma->vm_mm, pmd, address, &ptl);
	if (!pte)
		return NULL;
	entry = ptep_get(pte);
	victim->used = pte_young(entry);
	page = wsm_pte_page(entry);
	if (page)
		victim_hold(victim, page, address, pte_dirty(entry));
	if (page && folio_test_large(victim->folio))
		read_neighbours(victim, pte, address);
	pte_unmap_unlock(pte, ptl);
	return page;
}

bool wsm_victim_find(struct wsm_victim *victim, struct mm_struct *mm, unsigned long address,
		     struct wsm_shared *shared, u16 mapper)
{
	struct vm_area_struct *vma = find_vma(mm, address);
	unsigned long next;
	struct page *page;
	pmd_t *pmd;

	if (!vma || vma->vm_start > address || !wsm_vma_pageable(vma) ||
	    vma->vm_flags & VM_LOCKED)
		return false;
	pmd = wsm_find_pmd(mm, address, &next);
	if (!pmd)
		return false;

	victim->vma = vma;
	victim->pmd = pmd;
	victim->huge = pmd_trans_huge(READ_ONCE(*pmd));
	if (victim->huge)
		page = find_huge(victim, pmd, address);
	else
		page = find_small(victim, pmd, address);
	if (!page)
		return false;

	if (victim->shared && wsm_shared_lost(shared, page_to_pfn(page), mapper)) {
		folio_put(victim->folio);
		return false;
	}
	return true;
}

static void add_isolated(struct wsm_batch *batch, struct folio *folio, bool dirty)
{
	/* Should either be set from now on, it is news of a fresh use. */
	folio_clear_referenced(folio);
	folio_test_clear_young(folio);
	list_add_tail(&folio->lru, dirty ? &batch->dirty : &batch->clean);
	batch->pages += folio_nr_pages(folio);
	batch->folios++;
}

/* Under the entry's lock, so that whoever finds it clean also finds the flush pending. */
static void moved_dirty_bit(struct wsm_batch *batch, const struct wsm_victim *victim)
{
	folio_set_dirty(victim->folio);
	if (batch->unflushed)
		return;
	batch->unflushed = victim->vma->vm_mm;
	inc_tlb_flush_pending(batch->unflushed);
}

static void clean_huge(struct wsm_batch *batch, const struct wsm_victim *victim)
{
	spinlock_t *ptl = pmd_lock(victim->vma->vm_mm, victim->pmd);

	if (wsm_pmd_folio(*victim->pmd) == victim->folio && wsc_clear_dirty(victim->pmd))
		moved_dirty_bit(batch, victim);
	spin_unlock(ptl);
}

static void clean_small(struct wsm_batch *batch, const struct wsm_victim *victim)
{
	spinlock_t *ptl;
	pte_t *pte = wsc_pte_lock(victim->vma->vm_mm, victim->pmd, victim->address, &ptl);

	if (!pte)
		return;
	if (wsm_pte_page(ptep_get(pte)) == &victim->folio->page && wsc_clear_dirty(pte))
		moved_dirty_bit(batch, victim);
	pte_unmap_unlock(pte, ptl);
}

/*
 * Before it writes a page whose entry was dirty, reclaim flushes the TLB: one
 * interrupt to the running process for every page, and for every part of a huge
 * page that it splits.  If the dirty bit is moved to the folio beforehand, one
 * flush serves the batch.  The parts of a split folio inherit its flag.
 *
 * Until that flush a CPU can write the page without setting the bit again, so
 * nobody may take the clean entry at its word.  All that time we hold mmap_lock,
 * and the folio is isolated:
 *
 * - mprotect(), mremap(), fork(), khugepaged and the clearing of soft-dirty bits
 *   need that lock for writing.
 * - Reclaim and migration need to isolate the folio.  KSM and splitting give up
 *   at the isolation's reference.
 * - Unmapping, write-protecting, moving or splitting the entry, and NUMA hinting,
 *   flush whether it is dirty or not, and leave the folio dirty.
 * - MADV_FREE alone cleans the folio, and skips the flush for a clean entry.  But
 *   it flushes everything before it returns if the mm has another flush pending,
 *   so we declare ours.
 *
 * After the flush a write sets the bit as ever, and reclaim finds it.
 *
 * folio_mark_dirty() does no more to these than set the flag, but reads the
 * mapping unlocked.
 */
static void move_dirty_bit(struct wsm_batch *batch, const struct wsm_victim *victim)
{
	struct folio *folio = victim->folio;

	if (!folio_test_anon(folio) || !folio_test_swapbacked(folio))
		return;
	if (victim->huge)
		clean_huge(batch, victim);
	else if (!folio_test_large(folio))
		clean_small(batch, victim);
}

void wsm_batch_leave(struct wsm_batch *batch)
{
	if (!batch->unflushed)
		return;
	wsc_flush_tlb(batch->unflushed);
	dec_tlb_flush_pending(batch->unflushed);
	batch->unflushed = NULL;
}

/*
 * A page that was written after MADV_FREE is live again, but keeps its mark until
 * reclaim tries it, and that try does no more than take the mark off.  Doing so is
 * always safe, for an isolated folio is in no list's count.  Returns whether it can go.
 */
static bool take_back(const struct wsm_batch *batch, const struct wsm_victim *victim)
{
	struct folio *folio = victim->folio;
	bool swaps;

	if (wsc_vma_droppable(victim->vma))
		return true;
	if (!folio_trylock(folio))
		return false;
	folio_set_swapbacked(folio);
	folio_unlock(folio);
	rcu_read_lock();
	swaps = wsm_scope_swaps(batch->scope, wsc_folio_memcg(folio));
	rcu_read_unlock();
	return swaps;
}

bool wsm_batch_add_mapped(struct wsm_batch *batch, const struct wsm_victim *victim)
{
	struct vm_area_struct *vma = victim->vma;
	struct folio *folio = victim->folio;

	if (!wsc_isolate(folio))
		return false;
	if (wsm_folio_lazy(folio) && victim->dirty && !take_back(batch, victim)) {
		wsc_put_back(folio);
		return false;
	}

	/*
	 * The entries that we saw do not speak for any others, or for a guest.
	 * Asking also clears the accessed bits, for which 6.1's reclaim would keep it.
	 */
	if ((victim->used || victim->elsewhere || mm_has_notifiers(vma->vm_mm)) &&
	    wsc_referenced(folio) && !batch->insist && !wsm_victim_freed(victim)) {
		folio_set_active(folio);
		wsc_put_back(folio);
		return false;
	}
	add_isolated(batch, folio, victim->dirty);

	if (folio_test_anon(folio) || folio_test_swapbacked(folio)) {
		/* So that PSI counts the wait for it, by which we detect thrashing. */
		folio_set_workingset(folio);
		if (victim->dirty)
			move_dirty_bit(batch, victim);
	} else {
		wsc_credit_read_around(vma->vm_file, folio);
		if (victim->dirty)
			wsm_writeback_note(&batch->file_ranges, folio);
	}
	return true;
}

void wsm_batch_add_unmapped(struct wsm_batch *batch, struct folio *folio)
{
	struct wsm_candidate c;

	if (!wsm_scope_allows(batch->scope, folio))
		return;
	if (wsm_folio_dirty(folio)) {
		if (!wsc_isolate(folio))
			return;
		add_isolated(batch, folio, true);
		if (!folio_test_swapbacked(folio) && folio_test_dirty(folio))
			wsm_writeback_note(&batch->file_ranges, folio);
		return;
	}
	c = wsm_candidate(folio);
	wsm_pool_add(batch->pool, &batch->pool->ready, &c, 1);
	batch->pages += c.nr;
}

/*
 * reclaim_pages() works from the tail of its list, so this reverses the order:
 * swap slots then follow the order of choice, and neighbours are read together.
 */
static struct folio *move_first(struct list_head *from, struct list_head *to)
{
	struct folio *folio = list_first_entry(from, struct folio, lru);

	list_move(&folio->lru, to);
	return folio;
}

/*
 * When the write of a PG_reclaim folio ends, the folio is put in a per-CPU
 * batch to be rotated, and the batch's reference would keep us from freeing it
 * for as long as that CPU ends no more writes.
 */
static void cancel_rotation(const struct wsm_candidate *c)
{
	struct folio *folio = wsm_candidate_get(c);

	if (!folio)
		return;
	if (folio_test_writeback(folio))
		folio_clear_reclaim(folio);
	folio_put(folio);
}

/* A device that writes synchronously, such as zram, has freed them all already. */
static void fill_laundry(struct wsm_pool *pool, const struct wsm_candidate *candidates,
			 unsigned int nr, unsigned long freed)
{
	unsigned long pages = 0, unmapped = 0;
	unsigned int i;

	for (i = 0; i < nr; i++) {
		cancel_rotation(&candidates[i]);
		pages += candidates[i].nr;
		unmapped += candidates[i].unmapped ? candidates[i].nr : 0;
	}
	atomic_long_add(pages, &pool->writes);
	atomic_long_add(min(unmapped, freed), &pool->evicted_unmapped);
	if (freed < pages)
		wsm_pool_add(pool, &pool->laundry, candidates, nr);
}

/* Dirty folios, and clean ones for the pool, go together so as to share a TLB flush. */
static unsigned long submit_some(struct wsm_batch *batch, struct wsm_candidate *candidates,
				 unsigned int room)
{
	unsigned int nr = 0, dirty, i;
	unsigned long freed;
	LIST_HEAD(list);

	while (nr < room && !list_empty(&batch->dirty))
		candidates[nr++] = wsm_candidate(move_first(&batch->dirty, &list));
	dirty = nr;

	while (batch->ahead && nr < room && !list_empty(&batch->clean)) {
		struct folio *folio = move_first(&batch->clean, &list);

		/* Held, a page given up with MADV_FREE would be taken for live data. */
		if (wsm_folio_lazy(folio))
			continue;
		/* With a second reference it is unmapped, but not freed. */
		folio_get(folio);
		candidates[nr++] = wsm_candidate(folio);
	}

	freed = wsm_release(batch->scope, &list);
	for (i = dirty; i < nr; i++)
		folio_put(pfn_folio(candidates[i].pfn));
	wsc_drain();
	fill_laundry(batch->pool, candidates, dirty, freed);
	wsm_pool_add(batch->pool, &batch->pool->ready, &candidates[dirty], nr - dirty);
	return freed;
}

static noinline unsigned long submit_all(struct wsm_batch *batch)
{
	struct wsm_candidate few[STACK_FOLIOS], *many = NULL;
	unsigned int room = min(batch->folios, WSM_BATCH_FOLIOS);
	unsigned long freed = 0;

	if (room > STACK_FOLIOS)
		many = kmalloc_array(room, sizeof(*many),
				     GFP_NOWAIT | __GFP_NOWARN | __GFP_NOMEMALLOC);
	while (!list_empty(&batch->dirty) || (batch->ahead && !list_empty(&batch->clean)))
		freed += submit_some(batch, many ?: few, many ? room : STACK_FOLIOS);
	kfree(many);
	return freed;
}

unsigned long wsm_batch_submit(struct wsm_batch *batch)
{
	bool file_writes = !list_empty(&batch->file_ranges);
	struct blk_plug plug;
	unsigned long freed;

	WARN_ON_ONCE(batch->unflushed);

	/* From before the pages reach the laundry, lest they look like failed writes. */
	if (file_writes)
		atomic_inc(&batch->pool->file_writes);

	blk_start_plug(&plug);
	freed = submit_all(batch);
	blk_finish_plug(&plug);

	if (file_writes) {
		wsm_writeback_start(&batch->file_ranges, &batch->pool->file_writes);
		atomic_dec(&batch->pool->file_writes);
	}

	freed += wsm_release(batch->scope, &batch->clean);
	atomic_long_add(freed, &batch->pool->evicted);
	return freed;
}
