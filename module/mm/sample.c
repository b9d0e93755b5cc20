// SPDX-License-Identifier: GPL-2.0
/*
 * Samples accessed and dirty bits, a page table at a time.  Absent tables are
 * skipped at the highest level that shows it, so the cost follows what is
 * resident and not what is mapped.
 */
#include <linux/hash.h>

#include "compat/guest.h"
#include "compat/task.h"
#include "sample.h"
#include "scope.h"

static __always_inline u8 observe(struct wsm_sampler *s, struct page *page, bool used,
				  bool dirty)
{
	struct folio *folio = page_folio(page);
	u8 seen = WSM_RESIDENT;

	if (used)
		seen |= WSM_USED;
	if (dirty || wsm_folio_dirty(folio))
		seen |= WSM_DIRTY;
	if (!folio_test_swapbacked(folio) && !folio_test_anon(folio))
		seen |= WSM_FILE;
	if (folio_test_unevictable(folio))
		seen |= WSM_HELD;
	if (!wsm_within(wsc_folio_memcg(folio), s->memcg))
		seen |= WSM_FOREIGN | WSM_HELD;
	if (wsm_folio_lazy(folio) && !(seen & (WSM_DIRTY | WSM_HELD))) {
		s->any |= WSM_RESIDENT;
		return WSM_FREED;
	}
	if (wsc_page_shared(folio, page) &&
	    !wsm_shared_claim(s->shared, page_to_pfn(page), s->mapper, used))
		seen |= WSM_DUP;
	s->any |= seen;
	return seen;
}

static bool used_by_guest(struct wsm_sampler *s, unsigned long address, unsigned long size)
{
	if (!wsc_guest_young(s->mm, address, address + size))
		return false;
	s->guest_page = address;
	s->guest_size = size;
	return true;
}

/* A huge page has one accessed bit, so all of it is used or none. */
static bool sample_huge(struct wsm_sampler *s, struct vm_area_struct *vma, pmd_t *pmd)
{
	spinlock_t *ptl = pmd_lock(s->mm, pmd);
	pmd_t entry = *pmd;
	struct folio *folio = wsm_pmd_folio(entry);

	if (folio) {
		bool used = pmd_young(entry) && wsc_clear_accessed_huge(vma, s->base, pmd);

		if (mm_has_notifiers(s->mm))
			used |= used_by_guest(s, s->base, PMD_SIZE);
		if (used)
			wsc_hand_on(folio);
		s->nr_used += used;
		memset(s->seen, observe(s, &folio->page, used, pmd_dirty(entry)), sizeof(s->seen));
	}
	spin_unlock(ptl);
	return folio;
}

static void sample_ptes(struct wsm_sampler *s, struct vm_area_struct *vma, pmd_t *pmd,
			unsigned long address, unsigned long end)
{
	const unsigned int nr = (end - address) >> PAGE_SHIFT;
	/* An evicted page of a file leaves no trace in the table. */
	const u8 empty = vma_is_anonymous(vma) ? WSM_GONE : 0;
	const bool guest = mm_has_notifiers(s->mm);
	u8 *seen = &s->seen[pte_index(address)];
	spinlock_t *ptl;
	unsigned int i;
	pte_t *pte;

	pte = wsc_pte_lock(s->mm, pmd, address, &ptl);
	if (!pte) {
		/* The table is on its way out, or a huge page in: keep what history there is. */
		memset(seen, 0, nr);
		return;
	}

	for (i = 0; i < nr; i++) {
		const unsigned long here = address + i * PAGE_SIZE;
		pte_t entry = ptep_get(&pte[i]);
		unsigned int likes;
		struct page *page;
		bool used, told;

		if (pte_none(entry)) {
			seen[i] = empty;
			continue;
		}
		page = wsm_pte_page(entry);
		if (!page) {
			seen[i] = pte_present(entry) ? empty : wsc_pte_in_swap(entry) * WSM_IN_SWAP;
			continue;
		}

		used = pte_young(entry) && wsc_clear_accessed(vma, here, &pte[i]);
		if (wsc_shares_accessed(entry, here))
			used |= !!(s->seen[pte_index(here) - 1] & WSM_USED);
		if (unlikely(guest))
			used |= used_by_guest(s, here, PAGE_SIZE);
		told = used && wsc_hand_on(page_folio(page));
		seen[i] = observe(s, page, used, pte_dirty(entry));
		s->nr_used += used;

		if (told || guest || used != !!pte_young(entry))
			continue;
		/* This page needed nothing done, and its neighbours are nearly always alike. */
		likes = wsc_pass_likes(&pte[i + 1], nr - i - 1, entry, page, used);
		if (likes)
			memset(&seen[i + 1], seen[i], likes);
		s->nr_used += used ? likes : 0;
		i += likes;
	}
	pte_unmap_unlock(pte, ptl);
}

/* The same for both halves of a split VMA, and different for another file. */
static u32 vma_layout(struct vm_area_struct *vma)
{
	if (!vma->vm_file)
		return 0;
	return hash_long((unsigned long)vma->vm_file->f_mapping + vma->vm_start -
			 (vma->vm_pgoff << PAGE_SHIFT), 32);
}

static void sample_table(struct wsm_sampler *s, struct vm_area_struct *vma, pmd_t *pmd)
{
	const unsigned long end = s->base + PMD_SIZE;
	u32 last_layout = 0;

	s->any = 0;
	s->layout = vma_layout(vma);
	s->huge = pmd_trans_huge(READ_ONCE(*pmd)) && sample_huge(s, vma, pmd);
	if (s->huge)
		return;

	s->layout = 0;
	memset(s->seen, WSM_GONE, sizeof(s->seen));
	for (; vma && vma->vm_start < end; vma = find_vma(s->mm, vma->vm_end)) {
		if (wsm_vma_pageable(vma)) {
			if (vma_layout(vma) != last_layout)
				s->layout += vma_layout(vma);
			last_layout = vma_layout(vma);
			sample_ptes(s, vma, pmd, max(vma->vm_start, s->base),
				    min(vma->vm_end, end));
		}
		if (vma->vm_end >= end)
			break;
	}
}

bool wsm_sample_next(struct wsm_sampler *s)
{
	struct vm_area_struct *vma;

	mmap_assert_locked(s->mm);

	while ((vma = find_vma(s->mm, s->next))) {
		unsigned long address = max(s->next, vma->vm_start);

		while (wsm_vma_pageable(vma) && address < vma->vm_end) {
			pmd_t *pmd = wsm_find_pmd(s->mm, address, &s->next);

			if (pmd) {
				s->base = address & PMD_MASK;
				rcu_read_lock();
				sample_table(s, vma, pmd);
				rcu_read_unlock();
				return true;
			}
			address = s->next;
		}
		s->next = max(address, vma->vm_end);
		wsc_resched();
	}
	return false;
}

void wsm_sample_pause(struct wsm_sampler *s)
{
	/* A guest's hottest pages would hide in its TLB as a process's do. */
	if (s->guest_page)
		wsc_guest_flush(s->mm, s->guest_page, s->guest_size);
	s->guest_page = 0;
	wsm_mm_unlock(s->mm);
}

unsigned long wsm_sample_finish(struct wsm_sampler *s)
{
	if (!s->nr_used)
		return 0;
	wsc_drain();

	/*
	 * The CPU sets an accessed bit only when it loads the entry.  Without a
	 * flush, the pages hot enough to stay in the TLB would look unused.
	 */
	wsc_flush_tlb(s->mm);
	return s->nr_used;
}
