/* SPDX-License-Identifier: GPL-2.0 */
/*
 * arch.h for arm64.
 *
 * From 6.12 sixteen entries of one folio may form a contiguous block, and the CPU may
 * set its bits in any of them.  So entries are read and changed only by the kernel's
 * accessors: ptep_get() gathers a block's bits, and clearing one clears them all.
 */
#ifndef WSC_ARM64_H
#define WSC_ARM64_H

#include <asm/tlbflush.h>

/* Where TLBI wants it.  From 7.3 the kernel keeps its macros for this to itself. */
#define TLBI_ASID_SHIFT 48

static __always_inline bool wsc_clear_accessed(struct vm_area_struct *vma, unsigned long address,
					       pte_t *pte)
{
	return ptep_test_and_clear_young(vma, address, pte);
}

static inline bool wsc_clear_accessed_huge(struct vm_area_struct *vma, unsigned long address,
					   pmd_t *pmd)
{
	return pmdp_test_and_clear_young(vma, address, pmd);
}

static __always_inline bool wsc_shares_accessed(pte_t entry, unsigned long address)
{
	return pte_cont(entry) && !IS_ALIGNED(address, CONT_PTE_SIZE);
}

/* Here an entry is cleaned by making it read-only, and a flush interrupts nobody anyway. */
static inline bool wsc_clear_dirty(void *entry)
{
	return false;
}

static inline unsigned int wsc_pass_likes(pte_t *pte, unsigned int limit, pte_t model_entry,
					  struct page *model, bool clear)
{
	return 0;
}

/*
 * flush_tlb_mm() goes on to unexported functions, for IOMMUs and for CPUs that finish
 * a flush late.  Those matter when a page is taken away.  We clear only accessed bits,
 * and an entry that outlives this hides a use at worst.
 */
static inline void wsc_flush_tlb(struct mm_struct *mm)
{
	unsigned long space;

	/* The bits must be clear before the ASID is read, which a rollover can change. */
	dsb(ishst);
	space = (u64)ASID(mm) << TLBI_ASID_SHIFT;
	__tlbi(aside1is, space);
	if (arm64_kernel_unmapped_at_el0())
		__tlbi(aside1is, space | USER_ASID_FLAG);
	dsb(ish);
}

/*
 * The kernel forgets the number before it runs task work, but a call leaves it in x8.
 * After an interrupt that is whatever the program has there.
 */
static inline long wsc_last_syscall(struct pt_regs *regs)
{
	return regs->regs[8];
}

#endif /* WSC_ARM64_H */
