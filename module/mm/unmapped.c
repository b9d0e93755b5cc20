// SPDX-License-Identifier: GPL-2.0
/*
 * A second clock, for pages that no page table shows: page cache used through
 * read() and write(), tmpfs, and readahead that was never touched.
 *
 * Its rings are the kernel's own lists, of whichever LRU is in use, and its R
 * bit is PG_referenced.  The hand is a list's tail: what it passes goes to the
 * head of the same list, which changes none of the kernel's accounts.  New
 * pages enter at the head too, so each has a lap in which to be used, and the
 * caller sets that time by the hand's speed.
 */
#include <linux/random.h>

#include "buffers.h"
#include "compat/task.h"
#include "gauge.h"
#include "unmapped.h"

/* Folios looked at, and folios picked, with interrupts off. */
#define STEPS_LOCKED	128
#define PICKS_LOCKED	32

struct hand {
	struct wsm_batch *batch;
	unsigned long want, usage;
	unsigned long steps[ANON_AND_FILE];
	wsm_adopt_fn adopt;
};

bool wsm_unmapped_idle(const struct wsm_batch *batch, struct folio *folio, int ours)
{
	/* A locked folio is being read in, and a dirty file is as a rule the flusher's job. */
	if (folio_mapped(folio) || folio_test_locked(folio))
		return false;
	if (folio_test_swapbacked(folio) ? folio_test_writeback(folio) :
	    !batch->flushes && (folio_test_dirty(folio) || folio_test_writeback(folio)))
		return false;
	/* It could not be freed, and picking it over and over would keep other victims out. */
	if (wsc_folio_held(folio, ours))
		return false;
	return !wsm_pool_may_hold(batch->pool, folio);
}

static bool worth_picking(const struct hand *hand, struct folio *folio)
{
	if (wsm_buffers_spare(folio))
		return true;
	if (!wsm_unmapped_idle(hand->batch, folio, 0) || (hand->adopt && hand->adopt(folio)))
		return false;
	return !folio_test_clear_referenced(folio);
}

static void scan_list(struct hand *hand, struct lruvec *lruvec, struct list_head *list,
		      long size, int type)
{
	struct wsm_batch *batch = hand->batch;
	long steps;

	/* Rounded at random, so that short lists move too. */
	steps = min_t(long, size, (hand->steps[type] * size + get_random_u32() % hand->usage) /
				  hand->usage);

	while (steps > 0 && batch->pages < hand->want) {
		unsigned int room = min_t(unsigned long, PICKS_LOCKED, hand->want - batch->pages);
		struct folio *picked[PICKS_LOCKED];
		unsigned int nr = 0, i;

		spin_lock_irq(&lruvec->lru_lock);
		if (list_empty(list))
			steps = 0;
		for (i = 0; i < STEPS_LOCKED && nr < room && steps > 0; i++) {
			/* On its way to being freed, a folio leaves under this lock. */
			struct folio *folio = list_last_entry(list, struct folio, lru);

			list_move(&folio->lru, list);
			steps -= folio_nr_pages(folio);
			if (worth_picking(hand, folio) && folio_try_get(folio))
				picked[nr++] = folio;
		}
		spin_unlock_irq(&lruvec->lru_lock);

		for (i = 0; i < nr; i++) {
			if (folio_mapped(picked[i]))
				wsm_buffers_shed(picked[i]);
			else
				wsm_batch_add_unmapped(batch, picked[i]);
			folio_put(picked[i]);
		}
		wsc_resched();
	}
}

static void scan_node(struct hand *hand, struct mem_cgroup_per_node *node, int type)
{
	struct wsc_list lists[WSC_MAX_LISTS];
	unsigned int nr = hand->steps[type] ? wsc_find_lists(lists, node, type) : 0, i;

	for (i = 0; i < nr; i++)
		scan_list(hand, &node->lruvec, lists[i].folios, lists[i].size, type);
}

static void move_hand(struct hand *hand)
{
	const struct wsm_scope *scope = hand->batch->scope;
	struct mem_cgroup *memcg = NULL;
	int nid;

	hand->usage = max(wsm_usage(scope->memcg), 1UL);
	while (hand->batch->pages < hand->want && (memcg = wsm_scope_next(scope, memcg))) {
		for_each_node_state(nid, N_MEMORY) {
			scan_node(hand, memcg->nodeinfo[nid], true);
			scan_node(hand, memcg->nodeinfo[nid], false);
		}
	}
	mem_cgroup_put(memcg);
}

void wsm_unmapped_collect(struct wsm_batch *batch, unsigned long want, unsigned long anon_steps,
			  unsigned long file_steps, wsm_adopt_fn adopt)
{
	struct hand hand = {
		.batch = batch,
		.want = want,
		.steps = { batch->scope->may_swap ? anon_steps : 0, file_steps },
		.adopt = adopt,
	};

	move_hand(&hand);
}
