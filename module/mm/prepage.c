// SPDX-License-Identifier: GPL-2.0
/*
 * Fetches pages in large batches.  The process does this itself, so the memory,
 * the I/O and the CPU time are charged as its faults would have been.  The pages
 * are left unmapped, so that the next sweeps can tell which were really used.
 */
#include <linux/blkdev.h>
#include <linux/slab.h>

#include "compat/folio.h"
#include "prepage.h"

struct wsm_fetch *wsm_plan_extend(struct list_head *plan, unsigned long base)
{
	struct wsm_fetch *fetch = kzalloc(sizeof(*fetch), GFP_NOWAIT | __GFP_NOWARN);

	if (fetch) {
		fetch->base = base;
		list_add_tail(&fetch->link, plan);
	}
	return fetch;
}

void wsm_plan_free(struct list_head *plan)
{
	struct wsm_fetch *fetch, *next;

	list_for_each_entry_safe(fetch, next, plan, link)
		kfree(fetch);
	INIT_LIST_HEAD(plan);
}

unsigned int wsm_fetch_start(const struct wsm_fetch *fetch)
{
	unsigned int first, end;
	struct blk_plug plug;

	blk_start_plug(&plug);
	for_each_set_bitrange(first, end, fetch->pages, PTRS_PER_PTE)
		wsc_will_need(fetch->base + first * PAGE_SIZE, (end - first) * PAGE_SIZE);
	blk_finish_plug(&plug);
	return bitmap_weight(fetch->pages, PTRS_PER_PTE);
}
