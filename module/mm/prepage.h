/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_PREPAGE_H
#define WSM_PREPAGE_H

#include <linux/bitmap.h>
#include <linux/mm.h>

/**
 * struct wsm_fetch - the pages to fetch in the range of one page table
 * @link: in a plan, which is a list of these
 * @base: the range's first address
 * @pages: which
 */
struct wsm_fetch {
	struct list_head link;
	unsigned long base;
	DECLARE_BITMAP(pages, PTRS_PER_PTE);
};

/** wsm_plan_extend() - add an empty range at @base to @plan; NULL without memory */
struct wsm_fetch *wsm_plan_extend(struct list_head *plan, unsigned long base);

/** wsm_plan_free() - empty @plan */
void wsm_plan_free(struct list_head *plan);

/** wsm_fetch_start() - start reading @fetch for the current process; returns its pages */
unsigned int wsm_fetch_start(const struct wsm_fetch *fetch);

#endif /* WSM_PREPAGE_H */
