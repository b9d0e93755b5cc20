/* SPDX-License-Identifier: GPL-2.0 */
/* The cgroups of one attachment.  Only the daemon adds or removes one, under the lock. */
#ifndef WS_TREE_H
#define WS_TREE_H

#include "branch.h"

/**
 * struct ws_tree - an attached cgroup and those below it
 * @history: of all their processes
 * @daemon: who keeps it
 * @size: of the zeroed record that each branch is the start of
 * @top: the attached one
 * @by_id: all of them; may be read under RCU or the history's figures_lock
 * @branches: the same, each after its parent
 * @records: of cache, when their tables were last fitted
 */
struct ws_tree {
	struct ws_history *history;
	struct ws_requests *daemon;
	size_t size;
	struct ws_branch *top;
	struct xarray by_id;
	struct list_head branches;
	u64 records;
};

#define ws_for_each_branch(b, tree) list_for_each_entry(b, &(tree)->branches, link)
#define ws_for_each_branch_upwards(b, tree) list_for_each_entry_reverse(b, &(tree)->branches, link)

/** ws_tree_init() - set up @t, all zeroes, for a @history, its @daemon and a @size; 0 or -ENOMEM */
int ws_tree_init(struct ws_tree *t, struct ws_history *history, struct ws_requests *daemon,
		 size_t size);

/** ws_tree_destroy() - undo that, even if it failed; what it was given must last a grace period */
void ws_tree_destroy(struct ws_tree *t);

/** ws_tree_find() - the branch of @t for the cgroup with that @id, or NULL */
static inline struct ws_branch *ws_tree_find(struct ws_tree *t, u64 id)
{
	return xa_load(&t->by_id, id);
}

/** ws_tree_nearest() - that for @cgroup or else the nearest above it; NULL if it is outside @t */
struct ws_branch *ws_tree_nearest(struct ws_tree *t, struct cgroup *cgroup);

/* A place among the tables of a tree is a cgroup's id above the number of a span. */
#define WS_KEY_SPAN_BITS 24

/** ws_tree_span() - move @key on to the first span that @t, locked, has; its branch, or NULL */
struct ws_branch *ws_tree_span(struct ws_tree *t, u64 *key);

/** ws_span_at() - the span of @b at such a @key */
static inline struct wsp_table_span *ws_span_at(struct ws_branch *b, u64 key)
{
	return &ws_reads_table(&b->reads)->spans[key % BIT(WS_KEY_SPAN_BITS)];
}

/** ws_tree_grow() - give new cgroups a place in @t, which is unlocked; true if any got one */
bool ws_tree_grow(struct ws_tree *t);

/** ws_tree_prune() - after a roll call, drop the removed cgroups from @t; true if there were any */
bool ws_tree_prune(struct ws_tree *t);

/** ws_tree_inherit() - work out the standing of all in @t, after a change to what was chosen */
void ws_tree_inherit(struct ws_tree *t);

/** ws_tree_fit() - size the tables of @t, unlocked, by fresh @gauges; without, only cramped ones */
void ws_tree_fit(struct ws_tree *t, const struct wsm_gauges *gauges);

#endif /* WS_TREE_H */
