// SPDX-License-Identifier: GPL-2.0
/*
 * Hands isolated folios to the kernel, those of one LRU list at a time.
 *
 * reclaim_pages() keeps none of the accounts that other tools go by, and returns
 * only a total, so each call must be for one cgroup and one type of page.  It also
 * flushes the TLB whenever the next folio is on another node, which for interleaved
 * memory is every time, unless the folios of a node come together.
 */
#include "release.h"

/* As in the kernel, the machine's totals by reclaimer leave out reclaim for a cgroup. */
static void count(const struct wsm_scope *scope, struct mem_cgroup *memcg, bool file,
		  unsigned long scanned, unsigned long freed)
{
	enum vm_event_item scan = scope->direct ? PGSCAN_DIRECT : PGSCAN_KSWAPD;
	enum vm_event_item steal = scope->direct ? PGSTEAL_DIRECT : PGSTEAL_KSWAPD;

	wsc_count(memcg, scan, scanned);
	wsc_count(memcg, steal, freed);
	count_vm_events(file ? PGSCAN_FILE : PGSCAN_ANON, scanned);
	count_vm_events(file ? PGSTEAL_FILE : PGSTEAL_ANON, freed);
	if (!scope->root) {
		count_vm_events(scan, scanned);
		count_vm_events(steal, freed);
	}
	/* The daemon fills the pool and frees nothing, which would pass for failure. */
	if (scope->direct && !scope->proactive)
		wsc_pressure(memcg, scanned, freed);
}

static unsigned long release_alike(const struct wsm_scope *scope, struct list_head *list)
{
	struct folio *folio = list_first_entry(list, struct folio, lru), *next;
	struct mem_cgroup *memcg = wsc_folio_memcg(folio);
	int nid = folio_nid(folio), file = folio_is_file_lru(folio);
	unsigned long pages = 0, freed;
	LIST_HEAD(alike);

	list_for_each_entry_safe(folio, next, list, lru) {
		if (wsc_folio_memcg(folio) == memcg && folio_nid(folio) == nid &&
		    folio_is_file_lru(folio) == file) {
			list_move_tail(&folio->lru, &alike);
			pages += folio_nr_pages(folio);
		}
	}

	/* These may be the last pages of a cgroup that has been removed. */
	css_get(&memcg->css);
	freed = wsc_reclaim(&alike);
	count(scope, memcg, file, pages, freed);
	css_put(&memcg->css);
	return freed;
}

unsigned long wsm_release(const struct wsm_scope *scope, struct list_head *list)
{
	unsigned long freed = 0;

	while (!list_empty(list))
		freed += release_alike(scope, list);
	return freed;
}

void wsm_release_spared(const struct wsm_scope *scope, struct folio *folio)
{
	struct mem_cgroup *memcg = wsc_folio_memcg(folio);

	/* A candidate's frame may have passed to anyone. */
	if (wsm_within(memcg, scope->memcg))
		count(scope, memcg, folio_is_file_lru(folio), folio_nr_pages(folio), 0);
}
