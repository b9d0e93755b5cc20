/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How the module reaches unexported symbols: the functions in calls.h, and the
 * addresses below.
 *
 * Functions are reached only through static calls, which are direct calls.
 * With IBT the kernel seals functions whose address it never takes, and an
 * indirect call to one of those is fatal.  On arm64 a static call goes through a
 * pointer, and nothing is sealed.
 */
#ifndef WSC_SYMBOLS_H
#define WSC_SYMBOLS_H

#include <linux/memcontrol.h>
#include <linux/mm.h>
#include <linux/mmu_notifier.h>
#include <linux/psi.h>
#include <linux/rmap.h>
#include <linux/sched/cputime.h>
#include <linux/static_call.h>
#include <linux/swap.h>
#include <linux/task_work.h>
#include <linux/vmpressure.h>

#include "version.h"

/*
 * The headers lack these prototypes on some kernels or on all.  The build checks
 * them against the kernel's BTF: see signatures.sh.
 */
void flush_tlb_mm_range(struct mm_struct *mm, unsigned long start, unsigned long end,
			unsigned int stride_shift, bool freed_tables);
void force_page_cache_ra(struct readahead_control *ractl, unsigned long nr_to_read);
void lru_add_drain(void);
unsigned long reclaim_pages(struct list_head *folio_list);

#if WSC_SERIES(6, 1)
int folio_isolate_lru(struct folio *folio);
void folio_activate(struct folio *folio);
#else
bool folio_isolate_lru(struct folio *folio);
#endif

/* All of this has moved to mm/internal.h, and nothing can check the numbers. */
#ifndef MEMCG_RECLAIM_MAY_SWAP
#define MEMCG_RECLAIM_MAY_SWAP	BIT(1)
#define MEMCG_RECLAIM_PROACTIVE	BIT(2)
#define MAX_SWAPPINESS		200
unsigned long try_to_free_mem_cgroup_pages(struct mem_cgroup *memcg, unsigned long nr_pages,
					   gfp_t gfp, unsigned int options, int *swappiness);
#endif

/* This one is static, but a shrinker has its address, so it is never inlined away. */
unsigned long deferred_split_scan(struct shrinker *shrinker, struct shrink_control *sc);

/* Static on 6.1, but too large to be inlined into its two callers. */
unsigned long shrink_slab(gfp_t gfp_mask, int nid, struct mem_cgroup *memcg, int priority);

#define WSC_CALL(name) DECLARE_STATIC_CALL(wsc_##name, name)
#include "calls.h"

/**
 * struct wsc_addresses - symbols that are not called
 * @reclaim: try_to_free_mem_cgroup_pages(), for ftrace to find
 * @swappiness: vm_swappiness
 * @psi_system: the pressure figures of the root cgroup
 */
struct wsc_addresses {
	unsigned long reclaim;
	const int *swappiness;
	struct psi_group *psi_system;
};

extern struct wsc_addresses wsc_addresses;

/**
 * wsc_resolve() - find every symbol
 *
 * Return: 0, or a negative errno after logging the name that is missing.
 */
int wsc_resolve(void);

#endif /* WSC_SYMBOLS_H */
