/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Page tables and TLBs.
 */
#ifndef WSC_PTE_H
#define WSC_PTE_H

#include <linux/mm.h>
#include <linux/swapops.h>
#ifdef WSC_HAS_SOFTLEAF
#include <linux/leafops.h>
#endif

#include "arch.h"

/** wsc_vma_droppable() - are @vma's anonymous pages dropped even when dirty, never swapped? */
static inline bool wsc_vma_droppable(const struct vm_area_struct *vma)
{
#ifdef VM_DROPPABLE
	return vma->vm_flags & VM_DROPPABLE;
#else
	return false;
#endif
}

/**
 * wsc_pte_lock() - map and lock a page table
 * @mm: with mmap_lock held for reading
 * @pmd: its entry
 * @address: whose entry to return
 * @ptl: gets the lock, for pte_unmap_unlock()
 *
 * On 6.1 mmap_lock keeps a table in place.  Later khugepaged may take it away
 * regardless, and on 7.3 so may whoever empties it.  The kernel's helper checks
 * for that.  The table that holds @pmd stays.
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
#elif defined(WSC_HAS_PTE_LOCK_INNER)
	return static_call(wsc___pte_offset_map_lock)(mm, pmd, address, ptl);
#else
	return static_call(wsc_pte_offset_map_lock)(mm, pmd, address, ptl);
#endif
}

/** wsc_pte_in_swap() - is the absent @entry a page's in swap, and not one's on the move? */
static __always_inline bool wsc_pte_in_swap(pte_t entry)
{
#ifdef WSC_HAS_SOFTLEAF
	return softleaf_is_swap(softleaf_from_pte(entry));
#else
	return !non_swap_entry(pte_to_swp_entry(entry));
#endif
}

#endif /* WSC_PTE_H */
