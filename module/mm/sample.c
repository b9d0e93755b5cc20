// SPDX-License-Identifier: GPL-2.0
/*
 * Samples accessed and dirty bits, a page table at a time.  Absent tables are
 * skipped at the highest level that shows it, so the cost follows what is
 * resident and not what is mapped.
 */
#include <linux/hash.h>

#include "sample.h"
#include "scope.h"

/* What ptep_test_and_clear_young() does, for an entry of either level. */
static __always_inline bool clear_accessed(void *entry)
{
	return test_and_clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)entry);
}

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

/* Any other kind of entry is for a page that is on the move, or for none. */
static __always_inline u8 observe_absent(pte_t entry)
{
	return non_swap_entry(pte_to_swp_entry(entry)) ? 0 : WSM_IN_SWAP;
}

/* A huge page has one accessed bit, so all of it is used or none. */
static bool sample_huge(struct wsm_sampler *s, pmd_t *pmd)
{
	spinlock_t *ptl = pmd_lock(s->mm, pmd);
	pmd_t entry = *pmd;
	struct folio *folio = wsm_pmd_folio(entry);

	if (folio) {
		bool used = pmd_young(entry) && (s->glance || clear_accessed(pmd));

		if (mm_has_notifiers(s->mm))
			used |= wsc_guest_young(s->mm, s->base, s->base + PMD_SIZE);
		if (used)
			wsc_hand_on(folio);
		s->nr_used += used;
		memset(s->seen, observe(s, &folio->page, used, pmd_dirty(entry)), sizeof(s->seen));
	}
	spin_unlock(ptl);
	return folio;
}

/* The bits of an entry, and of a page's flags, that an observation can depend on. */
#define ENTRY_BITS	(_PAGE_PRESENT | _PAGE_SPECIAL | _PAGE_ACCESSED | _PAGE_DIRTY | _PAGE_RW)
#define FLAG_BITS	(~(LAST_CPUPID_MASK << LAST_CPUPID_PGSHIFT))

/*
 * Neighbouring pages are nearly always alike.  This passes over those that are
 * just like @model, a small page with one mapper that needed nothing done, at
 * two branches each where observe() takes twenty.  Returns how many it passed.
 */
static unsigned int pass_likes(pte_t *pte, unsigned int limit, pteval_t model_entry,
			       const struct page *model, bool clear)
{
	const unsigned long flags = model->flags, memcg = model->memcg_data;
	const unsigned long mapping = (unsigned long)model->mapping;
	const pteval_t frame_mask = PTE_PFN_MASK;
	unsigned int i;

	for (i = 0; i < limit; i++) {
		pteval_t entry = native_pte_val(ptep_get(&pte[i]));
		const struct page *page;

		if ((entry ^ model_entry) & ENTRY_BITS)
			break;
		page = pfn_to_page((entry & frame_mask) >> PAGE_SHIFT);
		if (((page->flags ^ flags) & FLAG_BITS) | (page->memcg_data ^ memcg) |
		    ((unsigned long)page->mapping ^ mapping) | (page->compound_head & 1) |
		    atomic_read(&page->_mapcount))
			break;
		if (clear)
			clear_bit(_PAGE_BIT_ACCESSED, (unsigned long *)&pte[i]);
	}
	return i;
}

static bool can_be_model(struct page *page, pte_t entry)
{
	/* Under Xen an entry holds a machine frame, which pass_likes() would misread. */
	return pte_flags(entry) & _PAGE_PRESENT && !cpu_feature_enabled(X86_FEATURE_XENPV) &&
	       !PageCompound(page) && !atomic_read(&page->_mapcount);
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
		/* A huge page is on its way in or out: keep what history there is. */
		memset(seen, 0, nr);
		return;
	}

	for (i = 0; i < nr; i++) {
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
			seen[i] = pte_present(entry) ? empty : observe_absent(entry);
			continue;
		}

		used = pte_young(entry) && (s->glance || clear_accessed(&pte[i]));
		if (unlikely(guest))
			used |= wsc_guest_young(s->mm, address + i * PAGE_SIZE,
						address + (i + 1) * PAGE_SIZE);
		told = used && wsc_hand_on(page_folio(page));
		seen[i] = observe(s, page, used, pte_dirty(entry));
		s->nr_used += used;

		if (told || guest || used != !!pte_young(entry) || !can_be_model(page, entry))
			continue;
		likes = pass_likes(&pte[i + 1], nr - i - 1, native_pte_val(entry), page,
				   used && !s->glance);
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
	s->huge = pmd_trans_huge(READ_ONCE(*pmd)) && sample_huge(s, pmd);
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
				sample_table(s, vma, pmd);
				return true;
			}
			address = s->next;
		}
		s->next = max(address, vma->vm_end);
		cond_resched();
	}
	return false;
}

unsigned long wsm_sample_finish(struct wsm_sampler *s)
{
	if (!s->nr_used)
		return 0;
	wsc_drain();
	if (s->glance)
		return 0;

	/*
	 * The CPU sets an accessed bit only when it loads the entry.  Without a
	 * flush, the pages hot enough to stay in the TLB would look unused.
	 */
	wsc_flush_tlb(s->mm);
	return s->nr_used;
}
