/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Folios, with one meaning on every supported kernel.
 */
#ifndef WSC_FOLIO_H
#define WSC_FOLIO_H

#include <linux/buffer_head.h>
#include <linux/mm.h>
#ifdef WSC_HAS_FOLIO_BATCH_H
#include <linux/folio_batch.h>
#else
#include <linux/pagevec.h>
#endif

#include "symbols.h"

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
#if defined(WSC_HAS_SPLIT_INNER)
	return !static_call(wsc___split_huge_page_to_list_to_order)(&folio->page, NULL, 0);
#elif defined(WSC_HAS_SPLIT_ORDER)
	return !static_call(wsc_split_huge_page_to_list_to_order)(&folio->page, NULL, 0);
#else
	return !static_call(wsc_split_huge_page_to_list)(&folio->page, NULL);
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

/** wsc_folio_file() - the mapping of @folio's file, or NULL; nothing here keeps it */
static inline struct address_space *wsc_folio_file(struct folio *folio)
{
	struct address_space *mapping = READ_ONCE(folio->mapping);

	/* Low bits mark a pointer of another type. */
	return IS_ALIGNED((unsigned long)mapping, sizeof(long)) ? mapping : NULL;
}

/**
 * wsc_plain_buffers() - are a file's buffer heads used only through its pages?
 * @mapping: the file's
 *
 * Devices and journalled data, whose buffers have other users, migrate differently.
 * Newer kernels can be built without buffer heads.
 */
static inline bool wsc_plain_buffers(const struct address_space *mapping)
{
#if defined(CONFIG_MIGRATION) && (WSC_SERIES(6, 1) || defined(CONFIG_BUFFER_HEAD))
	return mapping->a_ops->migrate_folio == buffer_migrate_folio;
#else
	return false;
#endif
}

/**
 * wsc_folio_memcg() - the cgroup that a user folio is charged to, or NULL
 * @folio: mapped under a lock that the caller holds, or referenced
 *
 * Needs RCU, and the answer lasts no longer: 7.3 gives the pages of a cgroup that
 * is removed to its parent, whoever holds them.  There the folio's own pointer is
 * not to a cgroup at all, so only the kernel's helper may follow it.
 */
static inline struct mem_cgroup *wsc_folio_memcg(struct folio *folio)
{
	RCU_LOCKDEP_WARN(!rcu_read_lock_held(), "a folio's cgroup needs RCU");
	/* Low bits mark kernel memory. */
	return IS_ALIGNED(READ_ONCE(folio->memcg_data), sizeof(long)) ? folio_memcg(folio) : NULL;
}

/**
 * wsc_page_shared() - is a page mapped more than once?
 * @folio: its folio
 * @page: the page
 *
 * A kernel that keeps no count for the pages of a large folio answers for the whole.
 */
static __always_inline bool wsc_page_shared(struct folio *folio, struct page *page)
{
#if defined(CONFIG_NO_PAGE_MAPCOUNT)
	return folio_maybe_mapped_shared(folio);
#elif defined(WSC_HAS_LARGE_MAPCOUNT)
	int count = atomic_read(&page->_mapcount) + 1;

	if (folio_test_large(folio))
		count += folio_entire_mapcount(folio);
	return count > 1;
#else
	return page_mapcount(page) > 1;
#endif
}

/** wsc_plainly_mapped() - like folio_mapped() for a small @folio; may be false for a large one */
static __always_inline bool wsc_plainly_mapped(struct folio *folio)
{
	return atomic_read(&folio->_mapcount) >= 0;
}

/** wsc_folio_entries() - how many entries map any part of @folio */
static inline int wsc_folio_entries(struct folio *folio)
{
#ifdef WSC_HAS_LARGE_MAPCOUNT
	return folio_mapcount(folio);
#else
	return static_call(wsc_folio_mapcount)(folio);
#endif
}

/** wsc_page_flags() - all of @page's, but for the last CPU to have used it */
static __always_inline unsigned long wsc_page_flags(const struct page *page)
{
	/* On 7.3 the word is in a structure. */
	return *(const unsigned long *)&page->flags & ~(LAST_CPUPID_MASK << LAST_CPUPID_PGSHIFT);
}

/** wsc_page_tail() - 1 if @page is in a large folio and not its first, or 0; has no branch */
static __always_inline unsigned long wsc_page_tail(const struct page *page)
{
#ifdef WSC_HAS_COMPOUND_INFO
	return page->compound_info & 1;
#else
	return page->compound_head & 1;
#endif
}

#endif /* WSC_FOLIO_H */
