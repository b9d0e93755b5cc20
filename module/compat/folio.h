/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Folios and page tables, with one meaning on every supported kernel.
 */
#ifndef WSC_FOLIO_H
#define WSC_FOLIO_H

#include <linux/buffer_head.h>
#include <linux/mm.h>
#include <linux/mm_inline.h>
#include <linux/mman.h>
#include <linux/page_idle.h>
#include <linux/swap.h>
#include <linux/swapops.h>

#include "symbols.h"

/** wsc_put_back() - undo wsc_isolate() on @folio, by way of this CPU's batch */
static inline void wsc_put_back(struct folio *folio)
{
	folio_add_lru(folio);
	folio_put(folio);
}

/**
 * wsc_isolate() - take a folio off its LRU list
 * @folio: on which the caller holds a reference
 *
 * Needs interrupts on.  Takes the LRU lock and, on success, a reference that
 * wsc_reclaim() consumes.  6.1 returns 0 for success and 6.12 returns true.
 *
 * Reclaim must not be given a folio that is marked unevictable.  mlock() can set
 * that mark until the folio is isolated, and not afterwards.
 *
 * Return: whether the folio is now ours.
 */
static inline bool wsc_isolate(struct folio *folio)
{
	if (!!static_call(wsc_folio_isolate_lru)(folio) == WSC_SERIES(6, 1))
		return false;
	if (!folio_test_unevictable(folio))
		return true;
	wsc_put_back(folio);
	return false;
}

/**
 * wsc_reclaim() - unmap, write and free isolated folios
 * @list: emptied; what cannot be freed goes back to the LRU by way of this
 *	CPU's batch, so it is not on a list until wsc_drain()
 *
 * Sleeps, and assumes GFP_KERNEL.  It only starts the write of a dirty
 * swap-backed folio, and never writes a file's.  A folio with a reference
 * beyond the isolation's is unmapped, but neither written nor freed.  6.1
 * spares a folio whose accessed bit is set; 6.12 does not look.
 *
 * Return: pages freed.
 */
static inline unsigned long wsc_reclaim(struct list_head *list)
{
	return static_call(wsc_reclaim_pages)(list);
}

/**
 * wsc_split() - split a large folio into small ones, which stay mapped
 * @folio: anonymous; locked and referenced by the caller, who is left with both
 *	on its first page
 *
 * Waits for the anon_vma's lock, as the kernel's own reclaim does; whoever holds
 * that does not enter reclaim.  Fails if anyone else has a reference, and so for
 * a folio that is pinned or isolated.
 *
 * Return: whether it was split.
 */
static inline bool wsc_split(struct folio *folio)
{
#if WSC_SERIES(6, 1)
	return !static_call(wsc_split_huge_page_to_list)(&folio->page, NULL);
#else
	return !static_call(wsc_split_huge_page_to_list_to_order)(&folio->page, NULL, 0);
#endif
}

/**
 * wsc_folio_held() - does anyone but its cache have a reference to a folio?
 * @folio: unmapped, and kept by its LRU's lock or by the caller
 * @ours: how many references the caller has
 *
 * The page cache and the swap cache hold one for each page, and private data one
 * more.  Others belong to a pipe, a socket, I/O or a CPU's batch, and may last.
 * Without the folio's lock the answer is only a hint.
 */
static inline bool wsc_folio_held(struct folio *folio, int ours)
{
	bool cached = folio_test_swapcache(folio) ||
		      (READ_ONCE(folio->mapping) && !folio_test_anon(folio));

	return folio_ref_count(folio) - ours >
	       cached * folio_nr_pages(folio) + folio_test_private(folio);
}

/**
 * wsc_plain_buffers() - are a file's buffer heads used only through its pages?
 * @mapping: the file's
 *
 * Devices and journalled data, whose buffers have other users, migrate differently.
 * 6.12 can be built without buffer heads.
 */
static inline bool wsc_plain_buffers(const struct address_space *mapping)
{
#if defined(CONFIG_MIGRATION) && (WSC_SERIES(6, 1) || defined(CONFIG_BUFFER_HEAD))
	return mapping->a_ops->migrate_folio == buffer_migrate_folio;
#else
	return false;
#endif
}

/** wsc_drain() - put this CPU's batched folios on their lists; never sleeps */
static inline void wsc_drain(void)
{
	static_call(wsc_lru_add_drain)();
}

/**
 * wsc_referenced() - test and clear the accessed bits of every mapping
 * @folio: isolated, as MGLRU requires, by a caller that holds no page-table lock
 *
 * May sleep, but only tries the folio's and the rmap's locks, and says true
 * when it fails to get them.
 */
static inline bool wsc_referenced(struct folio *folio)
{
	unsigned long vm_flags;

	/* That is our own note to the kernel, not news. */
	folio_test_clear_young(folio);
	return static_call(wsc_folio_referenced)(folio, 0, NULL, &vm_flags);
}

/**
 * wsc_folio_memcg() - the cgroup that a user folio is charged to, or NULL
 * @folio: mapped under a lock that the caller holds, or referenced
 *
 * The charge pins the cgroup, and on cgroup v2 it never moves.
 */
static inline struct mem_cgroup *wsc_folio_memcg(struct folio *folio)
{
	unsigned long data = READ_ONCE(folio->memcg_data);

	/* Low bits mark kernel memory, whose pointer is of another type. */
	return data & (sizeof(long) - 1) ? NULL : (struct mem_cgroup *)data;
}

#if WSC_SERIES(6, 1)
static inline bool wsc_in_youngest_generation(struct folio *folio)
{
#ifdef CONFIG_LRU_GEN
	struct mem_cgroup *memcg = wsc_folio_memcg(folio);
	int gen = folio_lru_gen(folio);
	struct lruvec *lruvec;

	if (gen < 0 || !memcg)
		return false;
	lruvec = &memcg->nodeinfo[folio_nid(folio)]->lruvec;
	return gen == lru_gen_from_seq(READ_ONCE(lruvec->lrugen.max_seq));
#else
	return false;
#endif
}
#endif

/**
 * wsc_hand_on() - tell the kernel of a reference that we took from it
 * @folio: mapped under a lock that the caller holds, or referenced
 *
 * folio_referenced() counts PG_young as an accessed bit.  Debian's 6.1 has no
 * such flag and ignores PG_referenced on its own, so there we do what the
 * kernel would have done on finding the bit: promote the folio, though a
 * file's only on its second use.  That goes by this CPU's batch.
 *
 * Return: false if the kernel knew already.  That depends only on the folio's
 * flags and cgroup.
 */
static inline bool wsc_hand_on(struct folio *folio)
{
#if defined(CONFIG_PAGE_IDLE_FLAG) || !WSC_SERIES(6, 1)
	if (folio_test_young(folio) && !folio_test_idle(folio))
		return false;
	folio_set_young(folio);
	if (folio_test_idle(folio))
		folio_clear_idle(folio);
#else
	if (folio_test_active(folio) || wsc_in_youngest_generation(folio))
		return false;
	if (folio_test_swapbacked(folio) || folio_test_referenced(folio))
		static_call(wsc_folio_activate)(folio);
	else
		folio_set_referenced(folio);
#endif
	return true;
}

/**
 * wsc_credit_read_around() - count a mapped folio as a success of read-around
 * @file: through which it was mapped
 * @folio: about to be evicted
 *
 * 6.12 stops reading around faults when too many pages come back marked as
 * recently evicted.  To MGLRU that means within one generation, and while we do
 * the evicting its generations stand still, so every page would.  The counter
 * is a hint, which the kernel too changes without a lock.
 */
static inline void wsc_credit_read_around(struct file *file, struct folio *folio)
{
#if !WSC_SERIES(6, 1)
	unsigned int misses = READ_ONCE(file->f_ra.mmap_miss);

	if (misses && folio_test_workingset(folio))
		WRITE_ONCE(file->f_ra.mmap_miss, misses - 1);
#endif
}

/** wsc_page_shared() - is @page, of @folio, mapped more than once? */
static __always_inline bool wsc_page_shared(struct folio *folio, struct page *page)
{
#if WSC_SERIES(6, 1)
	return page_mapcount(page) > 1;
#else
	int count = atomic_read(&page->_mapcount) + 1;

	if (folio_test_large(folio))
		count += folio_entire_mapcount(folio);
	return count > 1;
#endif
}

/** wsc_vma_droppable() - are @vma's anonymous pages dropped even when dirty, never swapped? */
static inline bool wsc_vma_droppable(const struct vm_area_struct *vma)
{
#if WSC_SERIES(6, 1)
	return false;
#else
	return vma->vm_flags & VM_DROPPABLE;
#endif
}

/** wsc_folio_entries() - how many entries map any part of @folio */
static inline int wsc_folio_entries(struct folio *folio)
{
#if WSC_SERIES(6, 1)
	return static_call(wsc_folio_mapcount)(folio);
#else
	return folio_mapcount(folio);
#endif
}

/**
 * wsc_pte_lock() - map and lock a page table
 * @mm: with mmap_lock held for reading
 * @pmd: its entry
 * @address: whose entry to return
 * @ptl: gets the lock, for pte_unmap_unlock()
 *
 * On 6.1 mmap_lock keeps a table in place.  On 6.12 khugepaged may take it
 * away regardless, and the kernel's helper checks for that.
 *
 * Return: the entry, or NULL if @pmd is not a table.
 */
static inline pte_t *wsc_pte_lock(struct mm_struct *mm, pmd_t *pmd,
				  unsigned long address, spinlock_t **ptl)
{
#if WSC_SERIES(6, 1)
	pmd_t entry = READ_ONCE(*pmd);

	if (!pmd_present(entry) || pmd_trans_huge(entry) || pmd_bad(entry))
		return NULL;
	return pte_offset_map_lock(mm, pmd, address, ptl);
#else
	pte_t *pte;

	__cond_lock(*ptl, pte = static_call(wsc___pte_offset_map_lock)(mm, pmd, address, ptl));
	return pte;
#endif
}

/**
 * wsc_guest_young() - test and clear the accessed bits of secondary MMUs (KVM)
 * @mm: for which mm_has_notifiers() is true
 * @start: first address
 * @end: past the last
 *
 * The kernel calls this under page-table locks too.
 */
static inline bool wsc_guest_young(struct mm_struct *mm, unsigned long start,
				   unsigned long end)
{
#ifdef CONFIG_MMU_NOTIFIER
	return static_call(wsc___mmu_notifier_clear_young)(mm, start, end);
#else
	return false;
#endif
}

/**
 * wsc_flush_tlb() - flush an address space on every CPU
 * @mm: mmgrab() is enough, also for the IOMMU notifiers that 6.12 calls
 *
 * Needs interrupts on, and never sleeps.
 */
static inline void wsc_flush_tlb(struct mm_struct *mm)
{
	/* That end is TLB_FLUSH_ALL.  No table was freed, so lazy CPUs are left asleep. */
	static_call(wsc_flush_tlb_mm_range)(mm, 0, ULONG_MAX, 0, false);
}

/**
 * wsc_will_need() - start reading part of the current process's memory
 * @start: page-aligned address
 * @bytes: length; holes are skipped
 *
 * Takes mmap_lock, and charges what it reads, so it may enter reclaim.
 */
static inline void wsc_will_need(unsigned long start, size_t bytes)
{
	static_call(wsc_do_madvise)(current->mm, start, bytes, MADV_WILLNEED);
}

#endif /* WSC_FOLIO_H */
