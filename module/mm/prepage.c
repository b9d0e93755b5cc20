// SPDX-License-Identifier: GPL-2.0
/*
 * Fetches pages in large batches.  The process does this itself, so the memory,
 * the I/O and the CPU time are charged as its faults would have been.  The pages
 * are left unmapped, so that the next sweeps can tell which were really used.
 */
#include <linux/blkdev.h>
#include <linux/slab.h>

#include "compat/readahead.h"
#include "gauge.h"
#include "prepage.h"
#include "scope.h"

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

/*
 * A fetched page keeps its swap slot until it is used, so the page that makes
 * way for it needs another.  Running out of those would bring the OOM killer.
 */
unsigned long wsm_fetch_room(struct mem_cgroup *memcg)
{
	return wsm_swap_room(memcg) / 4 * 3 + wsm_headroom(memcg);
}

/* Others may have used up the room since the plan was made, by plans of their own too. */
static void keep_within_room(struct wsm_fetch *fetch)
{
	struct mem_cgroup *memcg = get_mem_cgroup_from_mm(current->mm);

	if (bitmap_weight(fetch->in_swap, PTRS_PER_PTE) > wsm_fetch_room(memcg))
		bitmap_andnot(fetch->pages, fetch->pages, fetch->in_swap, PTRS_PER_PTE);
	mem_cgroup_put(memcg);
}

/*
 * Drops the pages that cannot be fetched, from @first to the end of its mapping
 * or hole.  Returns that end, and in @reach the most pages to ask for at once.
 */
static unsigned int survey(struct wsm_fetch *fetch, unsigned int first, unsigned long *reach)
{
	unsigned long address = fetch->base + first * PAGE_SIZE, limit = fetch->base + PMD_SIZE;
	struct vm_area_struct *vma;
	bool swaps_in = false;
	unsigned int end, i;

	*reach = 0;
	mmap_read_lock(current->mm);
	vma = find_vma_intersection(current->mm, address, limit);
	if (vma && vma->vm_start > address) {
		limit = vma->vm_start;
	} else if (vma) {
		limit = min(limit, vma->vm_end);
		*reach = wsc_will_need_reach(vma, &swaps_in);
	}
	mmap_read_unlock(current->mm);

	end = (limit - fetch->base) >> PAGE_SHIFT;
	for (i = first; i < end && !swaps_in; i++)
		if (!*reach || test_bit(i, fetch->in_swap))
			__clear_bit(i, fetch->pages);
	return end;
}

unsigned int wsm_fetch_start(struct wsm_fetch *fetch)
{
	unsigned int first = 0, surveyed = 0, nr;
	unsigned long reach = 0;
	struct blk_plug plug;

	keep_within_room(fetch);
	blk_start_plug(&plug);
	while ((first = find_next_bit(fetch->pages, PTRS_PER_PTE, first)) < PTRS_PER_PTE) {
		if (first >= surveyed) {
			surveyed = survey(fetch, first, &reach);
			continue;
		}
		nr = min(find_next_zero_bit(fetch->pages, surveyed, first) - first, reach);
		wsc_will_need(fetch->base + first * PAGE_SIZE, nr * PAGE_SIZE);
		first += nr;
	}
	blk_finish_plug(&plug);

	nr = bitmap_weight(fetch->pages, PTRS_PER_PTE);
	smp_store_release(&fetch->done, true); /* whoever sees it sees the final bitmap */
	return nr;
}
