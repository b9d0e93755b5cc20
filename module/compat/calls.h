/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every unexported function that the module calls, or sends a call to.  The includer
 * defines WSC_CALL(), and this file undefines it.
 */
#include "version.h"

WSC_CALL(try_to_free_mem_cgroup_pages);
WSC_CALL(reclaim_pages);
WSC_CALL(folio_isolate_lru);
WSC_CALL(folio_referenced);
WSC_CALL(lru_add_drain);
WSC_CALL(do_madvise);
WSC_CALL(force_page_cache_ra);
WSC_CALL(memcg_page_state);
WSC_CALL(vmpressure);
WSC_CALL(deferred_split_scan);
WSC_CALL(shrink_slab);
WSC_CALL(css_task_iter_start);
WSC_CALL(css_task_iter_next);
WSC_CALL(css_task_iter_end);
WSC_CALL(task_sched_runtime);
WSC_CALL(task_work_add);
WSC_CALL(task_work_cancel_match);

#ifdef WSC_HAS_CSS_RSTAT
WSC_CALL(css_rstat_flush);
#else
WSC_CALL(cgroup_rstat_flush);
#endif

#ifdef WSC_HAS_NODE_PGSTEAL
WSC_CALL(mod_lruvec_state);
#else
WSC_CALL(__count_memcg_events);
#endif

#if defined(WSC_HAS_SPLIT_INNER)
WSC_CALL(__split_huge_page_to_list_to_order);
#elif defined(WSC_HAS_SPLIT_ORDER)
WSC_CALL(split_huge_page_to_list_to_order);
#else
WSC_CALL(split_huge_page_to_list);
#endif

#if defined(WSC_HAS_PTE_LOCK_INNER)
WSC_CALL(__pte_offset_map_lock);
#elif !WSC_SERIES(6, 1)
WSC_CALL(pte_offset_map_lock);
#endif

#if WSC_SERIES(6, 1)
WSC_CALL(folio_activate);
#endif

#ifndef WSC_HAS_LARGE_MAPCOUNT
WSC_CALL(folio_mapcount);
#endif

#ifdef CONFIG_MMU_NOTIFIER
WSC_CALL(__mmu_notifier_clear_young);
WSC_CALL(__mmu_notifier_invalidate_range_start);
WSC_CALL(__mmu_notifier_invalidate_range_end);
#endif

#ifdef CONFIG_X86_64
WSC_CALL(flush_tlb_mm_range);
#endif

#undef WSC_CALL
