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

#include "gauge.h"
#include "unmapped.h"

/* Folios looked at, and folios picked, with interrupts off. */
#define STEPS_LOCKED	128
#define PICKS_LOCKED	32

struct hand {
	struct wsm_batch *batch;
	unsigned long want, usage;
	unsigned long steps[ANON_AND_FILE];
};

static bool worth_picking(struct wsm_pool *pool, struct folio *folio)
{
	/* A locked folio is being read in, and a dirty file is the flusher's job. */
	if (folio_mapped(folio) || folio_test_locked(folio) || folio_test_writeback(folio) ||
	    (folio_test_dirty(folio) && !folio_test_swapbacked(folio)))
		return false;
	/* It could not be freed, and picking it over and over would keep other victims out. */
	if (wsc_folio_held(folio))
		return false;
	return !wsm_pool_may_hold(pool, folio) && !folio_test_clear_referenced(folio);
}

static void scan_list(struct hand *hand, struct lruvec *lruvec, struct list_head *list,
		      long size, int type)
{
	struct wsm_batch *batch = hand->batch;
	long steps;

	if (size <= 0 || !hand->steps[type])
		return;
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
			if (worth_picking(batch->pool, folio) && folio_try_get(folio))
				picked[nr++] = folio;
		}
		spin_unlock_irq(&lruvec->lru_lock);

		for (i = 0; i < nr; i++) {
			wsm_batch_add_unmapped(batch, picked[i]);
			folio_put(picked[i]);
		}
		cond_resched();
	}
}

static void scan_generations(struct hand *hand, struct lruvec *lruvec, int type)
{
#ifdef CONFIG_LRU_GEN
	unsigned long oldest = READ_ONCE(lruvec->lrugen.min_seq[type]);
	int i, zone;

	for (i = 0; i < MAX_NR_GENS; i++) {
		int gen = lru_gen_from_seq(oldest + i);

		for (zone = 0; zone < MAX_NR_ZONES; zone++)
			scan_list(hand, lruvec, &lruvec->lrugen.folios[gen][type][zone],
				  READ_ONCE(lruvec->lrugen.nr_pages[gen][type][zone]), type);
	}
#endif
}

static void scan_node(struct hand *hand, struct mem_cgroup_per_node *node, int type)
{
	int active, zone;

	for (active = 0; active <= 1; active++) {
		enum lru_list lru = type * LRU_FILE + active * LRU_ACTIVE;
		long size = 0;

		for (zone = 0; zone < MAX_NR_ZONES; zone++)
			size += READ_ONCE(node->lru_zone_size[zone][lru]);
		scan_list(hand, &node->lruvec, &node->lruvec.lists[lru], size, type);
	}
	scan_generations(hand, &node->lruvec, type);
}

void wsm_unmapped_collect(struct wsm_batch *batch, unsigned long want,
			  unsigned long anon_steps, unsigned long file_steps)
{
	const struct wsm_scope *scope = batch->scope;
	struct hand hand = {
		.batch = batch,
		.want = want,
		.usage = max(wsm_usage(scope->memcg), 1UL),
		.steps = { scope->may_swap ? anon_steps : 0, file_steps },
	};
	struct cgroup_subsys_state *css;
	int nid;

	rcu_read_lock();
	css_for_each_descendant_pre(css, &scope->memcg->css) {
		struct mem_cgroup *memcg = mem_cgroup_from_css(css);

		if (batch->pages >= want)
			break;
		/* A removed cgroup keeps its pages, so it need not be online. */
		if (!wsm_scope_covers(scope, memcg) || !css_tryget(css))
			continue;
		rcu_read_unlock();
		for_each_node_state(nid, N_MEMORY) {
			scan_node(&hand, memcg->nodeinfo[nid], true);
			scan_node(&hand, memcg->nodeinfo[nid], false);
		}
		rcu_read_lock();
		css_put(css);
	}
	rcu_read_unlock();
}
