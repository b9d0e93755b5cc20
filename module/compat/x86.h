/* SPDX-License-Identifier: GPL-2.0 */
/*
 * arch.h for x86-64.
 */
#ifndef WSC_X86_H
#define WSC_X86_H

#include <asm/syscall.h>

static __always_inline bool wsc_clear_accessed(struct vm_area_struct *vma, unsigned long address,
					       pte_t *pte)
{
	return test_and_clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)pte);
}

static inline bool wsc_clear_accessed_huge(struct vm_area_struct *vma, unsigned long address,
					   pmd_t *pmd)
{
	return test_and_clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)pmd);
}

static __always_inline bool wsc_shares_accessed(pte_t entry, unsigned long address)
{
	return false;
}

static inline bool wsc_clear_dirty(void *entry)
{
	/* On a read-only one the bit means a shadow stack. */
	return READ_ONCE(*(unsigned long *)entry) & _PAGE_RW &&
	       test_and_clear_bit(_PAGE_BIT_DIRTY, (unsigned long *)entry);
}

/* Takes two branches for each entry. */
static inline unsigned int wsc_pass_likes(pte_t *pte, unsigned int limit, pte_t model_entry,
					  struct page *model, bool clear)
{
	const pteval_t bits = _PAGE_PRESENT | _PAGE_SPECIAL | _PAGE_ACCESSED |
			      _PAGE_DIRTY | _PAGE_RW;
	const unsigned long flags = wsc_page_flags(model), charge = model->memcg_data;
	const unsigned long mapping = (unsigned long)model->mapping;
	const pteval_t frame_mask = PTE_PFN_MASK;
	unsigned int i;

	/* Under Xen an entry holds a machine frame. */
	if (!(pte_flags(model_entry) & _PAGE_PRESENT) || cpu_feature_enabled(X86_FEATURE_XENPV) ||
	    PageCompound(model) || atomic_read(&model->_mapcount))
		return 0;

	for (i = 0; i < limit; i++) {
		pteval_t entry = native_pte_val(ptep_get(&pte[i]));
		const struct page *page;

		if ((entry ^ native_pte_val(model_entry)) & bits)
			break;
		page = pfn_to_page((entry & frame_mask) >> PAGE_SHIFT);
		if ((wsc_page_flags(page) ^ flags) | (page->memcg_data ^ charge) |
		    ((unsigned long)page->mapping ^ mapping) | wsc_page_tail(page) |
		    atomic_read(&page->_mapcount))
			break;
		if (clear)
			clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)&pte[i]);
	}
	return i;
}

static inline void wsc_flush_tlb(struct mm_struct *mm)
{
	/* That end is TLB_FLUSH_ALL.  No table was freed, so lazy CPUs are left asleep. */
	static_call(wsc_flush_tlb_mm_range)(mm, 0, ULONG_MAX, 0, false);
}

static inline long wsc_last_syscall(struct pt_regs *regs)
{
	return syscall_get_nr(current, regs);
}

#endif /* WSC_X86_H */
