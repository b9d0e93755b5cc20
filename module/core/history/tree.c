// SPDX-License-Identifier: GPL-2.0
/*
 * Follows the cgroups below an attached one.
 *
 * A branch is far smaller than what the kernel keeps for its cgroup, so only their
 * number is limited.  A cgroup that has none counts as part of the nearest that has.
 */
#include <linux/slab.h>

#include "compat/task.h"
#include "tree.h"

#define MAX_CHILDREN	4096
#define MAX_DEPTH	32

static struct ws_branch *branch_alloc(struct ws_tree *t, struct cgroup *cgroup)
{
	char *path = kmalloc(PATH_MAX, GFP_KERNEL);
	struct ws_branch *b = NULL;

	if (path) {
		cgroup_path(cgroup, path, PATH_MAX);
		b = kvzalloc(t->size + strlen(path) + 1, GFP_KERNEL);
	}
	if (b)
		b->path = memcpy((char *)b + t->size, path, strlen(path));
	kfree(path);
	return b;
}

static void count_below(struct ws_branch *b, long change)
{
	for (; b; b = b->parent) {
		b->below += change;
		ws_branch_publish(b, WS_CHILDREN, b->below);
	}
}

/* On success it keeps the caller's reference on @cgroup. */
static struct ws_branch *add(struct ws_tree *t, struct cgroup *cgroup, struct ws_branch *parent)
{
	const struct ws_standing usual = { WS_PRIORITY_DEFAULT, false };
	struct ws_branch *b = branch_alloc(t, cgroup);
	struct ws_cgroup *cg = t->history->cg;

	if (!b)
		return NULL;
	b->id = cgroup_id(cgroup);
	if (wsm_stall_init(&b->stall_clock, cgroup) || xa_reserve(&t->by_id, b->id, GFP_KERNEL)) {
		wsm_stall_destroy(&b->stall_clock);
		kvfree(b);
		return NULL;
	}
	b->since_ms = parent ? ws_now_ms() : cg->attached_ms;
	b->cgroup = cgroup;
	b->parent = parent;
	b->cg = cg;
	b->chosen = WS_UNCHOSEN;

	down(&cg->lock);
	ws_reads_init(&b->reads, cgroup, t->history, t->daemon);
	b->standing = parent ? parent->standing : usual;
	list_add_tail(&b->link, &t->branches);
	xa_store(&t->by_id, b->id, b, GFP_NOWAIT);
	count_below(parent, 1);
	up(&cg->lock);
	return b;
}

static void drop(struct ws_tree *t, struct ws_branch *b)
{
	spin_lock(&t->history->figures_lock);
	xa_erase(&t->by_id, b->id);
	spin_unlock(&t->history->figures_lock);
	list_del(&b->link);
	count_below(b->parent, -1);
	t->records -= b->reads.taken;

	ws_reads_destroy(&b->reads);
	wsm_stall_destroy(&b->stall_clock);
	kvfree(b->needs.peaks);
	css_put(&b->cgroup->self);
	kvfree_rcu(b, rcu);
}

int ws_tree_init(struct ws_tree *t, struct ws_history *history, struct ws_requests *daemon,
		 size_t size)
{
	t->history = history;
	t->daemon = daemon;
	t->size = size;
	xa_init(&t->by_id);
	INIT_LIST_HEAD(&t->branches);
	t->top = add(t, history->cg->cgroup, NULL);
	if (!t->top)
		return -ENOMEM;
	css_get(&t->top->cgroup->self);
	return 0;
}

void ws_tree_destroy(struct ws_tree *t)
{
	while (!list_empty(&t->branches))
		drop(t, list_last_entry(&t->branches, struct ws_branch, link));
}

struct ws_branch *ws_tree_nearest(struct ws_tree *t, struct cgroup *cgroup)
{
	struct ws_branch *b = NULL;

	for (; cgroup && !b; cgroup = cgroup_parent(cgroup))
		b = ws_tree_find(t, cgroup_id(cgroup));
	return b;
}

struct ws_branch *ws_tree_span(struct ws_tree *t, u64 *key)
{
	struct ws_branch *b;
	unsigned long id;

	xa_for_each_start(&t->by_id, id, b, *key >> WS_KEY_SPAN_BITS) {
		struct wsp_table *table = ws_reads_table(&b->reads);

		*key = max_t(u64, *key, id << WS_KEY_SPAN_BITS);
		if (table && *key % BIT(WS_KEY_SPAN_BITS) < table->nr_spans)
			return b;
	}
	return NULL;
}

bool ws_tree_grow(struct ws_tree *t)
{
	unsigned long before = t->top->below, untracked = 0;
	struct cgroup_subsys_state *css;

	rcu_read_lock();
	css_for_each_descendant_pre(css, &t->top->cgroup->self) {
		struct cgroup *cgroup = css->cgroup;
		struct ws_branch *b;

		if (ws_tree_find(t, cgroup_id(cgroup)) || !css_tryget_online(css))
			continue;
		b = ws_tree_find(t, cgroup_id(cgroup_parent(cgroup)));
		if (t->top->below == MAX_CHILDREN ||
		    cgroup->level > t->top->cgroup->level + MAX_DEPTH)
			b = NULL;
		if (b) {
			rcu_read_unlock();
			b = add(t, cgroup, b);
			rcu_read_lock();
		}
		if (!b) {
			css_put(css);
			untracked++;
		}
	}
	rcu_read_unlock();
	ws_branch_publish(t->top, WS_UNTRACKED_CHILDREN, untracked);
	return t->top->below != before;
}

/* Sources may still point to one that has been emptied and removed since the roll call. */
bool ws_tree_prune(struct ws_tree *t)
{
	unsigned long before = t->top->below;
	struct ws_branch *b, *next;

	list_for_each_entry_safe_reverse(b, next, &t->branches, link) {
		if (!b->parent || b->below || b->processes ||
		    !percpu_ref_is_dying(&b->cgroup->self.refcnt))
			continue;
		drop(t, b);
		wsc_resched();
	}
	return t->top->below != before;
}

void ws_tree_inherit(struct ws_tree *t)
{
	struct ws_branch *b;

	ws_for_each_branch(b, t)
		if (b->parent)
			b->standing = ws_inherit(b->chosen, b->parent->standing);
}

static void fit(struct ws_tree *t, struct ws_branch *b, unsigned long pages)
{
	u64 lost;

	t->records -= b->reads.taken;
	lost = ws_reads_fit(&b->reads, pages);
	t->records += b->reads.taken;
	if (lost)
		ws_branch_count_up(b, WS_CACHE_LOST, lost);
}

/* Between ticks the counters of cache are out of date, so all that is charged stands in. */
static unsigned long cache_of(struct ws_branch *b, bool counted)
{
	struct mem_cgroup *memcg;
	unsigned long pages = 0;

	rcu_read_lock();
	memcg = wsm_own_memcg(b->cgroup);
	if (memcg)
		pages = counted ? wsm_cache_pages(memcg) : wsm_usage(memcg);
	rcu_read_unlock();
	return pages;
}

void ws_tree_fit(struct ws_tree *t, const struct wsm_gauges *gauges)
{
	struct ws_branch *b;

	ws_for_each_branch(b, t) {
		if (gauges && !b->parent)
			fit(t, b, gauges->cache);
		else if (READ_ONCE(b->reads.cramped) || (gauges && ws_reads_table(&b->reads)))
			fit(t, b, cache_of(b, gauges));
	}
}
