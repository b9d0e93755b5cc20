// SPDX-License-Identifier: GPL-2.0
/*
 * Respects what the kernel's reclaim respects.
 */
#include "gauge.h"
#include "scope.h"

/* Children that claim more protection than their parent has get it in proportion. */
static unsigned long granted(unsigned long usage, unsigned long own, unsigned long parents,
			     const atomic_long_t *children)
{
	unsigned long claimed = atomic_long_read(children);

	return parents && claimed > parents ? min(usage, own) * parents / claimed : own;
}

static bool is_protected(const struct wsm_scope *scope, struct mem_cgroup *memcg)
{
	struct page_counter *own = &memcg->memory, *up = own->parent;
	unsigned long floor = wsm_protection(memcg), usage;

	if (!floor)
		return false;
	usage = page_counter_read(own);
	if (up && parent_mem_cgroup(memcg) != scope->root)
		floor = max(granted(usage, READ_ONCE(own->min), READ_ONCE(up->min),
				    &up->children_min_usage),
			    granted(usage, READ_ONCE(own->low), READ_ONCE(up->low),
				    &up->children_low_usage));
	return floor && usage <= floor;
}

/*
 * We spare a cgroup while it, or one between it and the pressure, is within
 * its protection.  That is more than the kernel grants when an ancestor has less
 * or protections have to give way, which is safe: with nothing else to
 * take we hand the call back, and the kernel works out the exact shares.
 */
bool wsm_scope_covers(const struct wsm_scope *scope, struct mem_cgroup *memcg)
{
	if (!wsm_within(memcg, scope->memcg))
		return false;

	for (; memcg && memcg != scope->root; memcg = parent_mem_cgroup(memcg))
		if (is_protected(scope, memcg))
			return false;
	return true;
}

/* Do its children claim more protection than it has? */
static bool is_contested(struct mem_cgroup *memcg)
{
	struct page_counter *c = &memcg->memory;
	unsigned long min = READ_ONCE(c->min), low = READ_ONCE(c->low);

	return (min && atomic_long_read(&c->children_min_usage) > min) ||
	       (low && atomic_long_read(&c->children_low_usage) > low);
}

bool wsm_scope_contested(const struct wsm_scope *scope)
{
	struct page_counter *top = &scope->root->memory;
	struct cgroup_subsys_state *css;
	bool contested = false;

	if (!atomic_long_read(&top->children_min_usage) &&
	    !atomic_long_read(&top->children_low_usage))
		return false;
	rcu_read_lock();
	for (css = NULL; !contested && (css = css_next_descendant_pre(css, &scope->memcg->css));)
		contested = css != &scope->root->css && is_contested(mem_cgroup_from_css(css));
	rcu_read_unlock();
	return contested;
}

struct mem_cgroup *wsm_scope_next(const struct wsm_scope *scope, struct mem_cgroup *prev)
{
	struct cgroup_subsys_state *css = prev ? &prev->css : NULL;

	rcu_read_lock();
	do {
		css = css_next_descendant_pre(css, &scope->memcg->css);
	} while (css && !(wsm_scope_covers(scope, mem_cgroup_from_css(css)) && css_tryget(css)));
	rcu_read_unlock();
	mem_cgroup_put(prev);
	return mem_cgroup_from_css(css);
}

unsigned long wsm_swap_room(struct mem_cgroup *memcg)
{
	unsigned long room = max(get_nr_swap_pages(), 0L);

	for (; memcg; memcg = parent_mem_cgroup(memcg))
		room = min(room, wsm_less(READ_ONCE(memcg->swap.max),
					  page_counter_read(&memcg->swap)));
	return room;
}

bool wsm_scope_allows(const struct wsm_scope *scope, struct folio *folio)
{
	struct mem_cgroup *memcg;
	bool allowed;

	if (!folio_test_lru(folio) || folio_test_unevictable(folio) ||
	    folio_maybe_dma_pinned(folio))
		return false;

	rcu_read_lock();
	memcg = wsc_folio_memcg(folio);
	allowed = wsm_scope_covers(scope, memcg);
	if (allowed && folio_test_swapbacked(folio))
		allowed = folio_test_swapcache(folio) ? scope->may_swap :
			  wsm_scope_swaps(scope, memcg);
	rcu_read_unlock();
	return allowed;
}
