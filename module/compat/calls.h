/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every unexported function that the module calls.  The includer defines
 * WSC_CALL(), and this file undefines it.
 */
WSC_CALL(try_to_free_mem_cgroup_pages);
WSC_CALL(reclaim_pages);
WSC_CALL(folio_isolate_lru);
WSC_CALL(folio_referenced);
WSC_CALL(lru_add_drain);
WSC_CALL(flush_tlb_mm_range);
WSC_CALL(do_madvise);
WSC_CALL(cgroup_rstat_flush);
WSC_CALL(memcg_page_state);
WSC_CALL(__count_memcg_events);
WSC_CALL(vmpressure);
WSC_CALL(deferred_split_scan);
WSC_CALL(task_sched_runtime);
WSC_CALL(task_work_add);
WSC_CALL(task_work_cancel_match);

#if WSC_SERIES(6, 1)
WSC_CALL(folio_activate);
WSC_CALL(folio_mapcount);
WSC_CALL(split_huge_page_to_list);
#else
WSC_CALL(split_huge_page_to_list_to_order);
WSC_CALL(__pte_offset_map_lock);
#endif

#ifdef CONFIG_MMU_NOTIFIER
WSC_CALL(__mmu_notifier_clear_young);
#endif

#undef WSC_CALL
