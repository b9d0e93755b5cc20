/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_PREPAGE_H
#define WSM_PREPAGE_H

#include <linux/bitmap.h>
#include <linux/memcontrol.h>
#include <linux/mm.h>

/**
 * struct wsm_fetch - the pages to fetch in the range of one page table
 * @link: in a plan, which is a list of these
 * @base: the range's first address
 * @pages: which; once @done, those that were really asked for
 * @in_swap: those of @pages that do not come from a file
 * @done: set, with release semantics, when the process has dealt with it
 */
struct wsm_fetch {
	struct list_head link;
	unsigned long base;
	DECLARE_BITMAP(pages, PTRS_PER_PTE);
	DECLARE_BITMAP(in_swap, PTRS_PER_PTE);
	bool done;
};

/** wsm_plan_extend() - add an empty range at @base to @plan; NULL without memory */
struct wsm_fetch *wsm_plan_extend(struct list_head *plan, unsigned long base);

/** wsm_plan_free() - empty @plan */
void wsm_plan_free(struct list_head *plan);

/** wsm_fetch_room() - how many pages may be fetched from swap into @memcg */
unsigned long wsm_fetch_room(struct mem_cgroup *memcg);

/** wsm_fetch_start() - start reading @fetch for the current process; returns pages asked for */
unsigned int wsm_fetch_start(struct wsm_fetch *fetch);

#endif /* WSM_PREPAGE_H */
