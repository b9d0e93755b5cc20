// SPDX-License-Identifier: GPL-2.0
/*
 * Splits huge pages, so that each small page has an accessed bit of its own.
 * Nothing is evicted here, and khugepaged may join the pages again.
 */
#include <linux/pagemap.h>

#include "split.h"

/* Huge pages of each cgroup to look at for one batch of victims. */
#define REMNANTS 8

bool wsm_split_folio(struct folio *folio)
{
	bool split;

	if (!folio_trylock(folio))
		return false;
	/* Someone else may have split it before we had the lock. */
	split = folio_test_large(folio) && folio_test_anon(folio) && wsc_split(folio);
	folio_unlock(folio);
	return split;
}

static struct folio *get_huge(struct mm_struct *mm, pmd_t *pmd)
{
	spinlock_t *ptl = pmd_lock(mm, pmd);
	struct folio *folio = wsm_pmd_folio(*pmd);

	if (folio && !wsc_page_shared(folio, &folio->page))
		folio_get(folio);
	else
		folio = NULL;
	spin_unlock(ptl);
	return folio;
}

bool wsm_split_huge(struct mm_struct *mm, unsigned long address)
{
	struct vm_area_struct *vma = vma_lookup(mm, address);
	struct folio *folio;
	unsigned long next;
	pmd_t *pmd;
	bool split;

	if (!vma || !wsm_vma_pageable(vma) || vma->vm_flags & (VM_HUGEPAGE | VM_LOCKED))
		return false;
	pmd = wsm_find_pmd(mm, address, &next);
	folio = pmd ? get_huge(mm, pmd) : NULL;
	if (!folio)
		return false;

	split = wsm_split_folio(folio);
	folio_put(folio);
	return split;
}

void wsm_split_remnants(const struct wsm_scope *scope)
{
	struct mem_cgroup *memcg = NULL;

	while ((memcg = wsm_scope_next(scope, memcg)))
		wsc_split_deferred(memcg, REMNANTS);
}
