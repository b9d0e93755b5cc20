/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What each architecture provides.  Entries are passed with their table locked.
 */
#ifndef WSC_ARCH_H
#define WSC_ARCH_H

#include "folio.h"

/** wsc_clear_accessed() - test and clear that bit of @pte, which maps @address of @vma */
static bool wsc_clear_accessed(struct vm_area_struct *vma, unsigned long address, pte_t *pte);

/** wsc_clear_accessed_huge() - the same for @pmd, which maps @address of @vma */
static bool wsc_clear_accessed_huge(struct vm_area_struct *vma, unsigned long address, pmd_t *pmd);

/** wsc_shares_accessed() - is the bit of @entry, at @address, cleared with the last entry's? */
static bool wsc_shares_accessed(pte_t entry, unsigned long address);

/** wsc_clear_dirty() - clear that bit of @entry, of either level; false if it is left as it was */
static bool wsc_clear_dirty(void *entry);

/**
 * wsc_pass_likes() - pass over entries and pages that are just like a model
 * @pte: the first to look at
 * @limit: how many there are
 * @model_entry: the model's entry, as it was found
 * @model: its page; none is like it unless it is small and has one mapper
 * @clear: clear the accessed bits of those that are passed
 *
 * Return: how many it passed.  That saves time and no more, so it may always be 0.
 */
static unsigned int wsc_pass_likes(pte_t *pte, unsigned int limit, pte_t model_entry,
				   struct page *model, bool clear);

/**
 * wsc_flush_tlb() - have every CPU see the bits that were cleared in an address space
 * @mm: mmgrab() is enough, also for the IOMMU notifiers that newer kernels call
 *
 * Needs interrupts on, and never sleeps.
 */
static void wsc_flush_tlb(struct mm_struct *mm);

/** wsc_last_syscall() - the number of the call from which @regs, our own, are returning */
static long wsc_last_syscall(struct pt_regs *regs);

#ifdef CONFIG_ARM64
#include "arm64.h"
#else
#include "x86.h"
#endif

#endif /* WSC_ARCH_H */
