/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_SCOPE_H
#define WSM_SCOPE_H

#include "compat/lru.h"
#include "compat/memcg.h"

/**
 * struct wsm_scope - which pages one act of reclaim may take
 * @memcg: only those charged to this cgroup or below it
 * @root: where the pressure is: @memcg, an ancestor, or NULL for the machine.
 *	memory.min and memory.low protect the cgroups below it.
 * @may_swap: the caller and swappiness allow swap-backed pages
 * @direct: a task has called for it, and waits
 * @proactive: it did so through memory.reclaim, and not for want of memory
 *
 * The holder pins @memcg, which pins its ancestors.
 */
struct wsm_scope {
	struct mem_cgroup *memcg, *root;
	bool may_swap, direct, proactive;
};

/** wsm_within() - is @memcg, which may be NULL, @ancestor or below it? */
static inline bool wsm_within(struct mem_cgroup *memcg, struct mem_cgroup *ancestor)
{
	return memcg == ancestor ||
	       (memcg && cgroup_is_descendant(memcg->css.cgroup, ancestor->css.cgroup));
}

/** wsm_own_memcg() - the memory controller of @cgroup itself, or NULL; needs RCU */
static inline struct mem_cgroup *wsm_own_memcg(struct cgroup *cgroup)
{
	return mem_cgroup_from_css(rcu_dereference(cgroup->subsys[memory_cgrp_id]));
}

/** wsm_scope_covers() - is @memcg inside @scope, and not protected? */
bool wsm_scope_covers(const struct wsm_scope *scope, struct mem_cgroup *memcg);

/**
 * wsm_scope_contested() - do any children claim more than their parent's protection?
 * @scope: where to look; it has a root
 */
bool wsm_scope_contested(const struct wsm_scope *scope);

/**
 * wsm_scope_next() - go through the cgroups that a scope covers, removed ones included
 * @scope: which
 * @prev: the last answer, whose reference is put; NULL to begin
 *
 * Return: the next with a reference, or NULL.
 */
struct mem_cgroup *wsm_scope_next(const struct wsm_scope *scope, struct mem_cgroup *prev);

/** wsm_swap_room() - how many more pages @memcg may put in swap */
unsigned long wsm_swap_room(struct mem_cgroup *memcg);

/** wsm_scope_swaps() - does @scope allow swap, and has @memcg room there? */
static inline bool wsm_scope_swaps(const struct wsm_scope *scope, struct mem_cgroup *memcg)
{
	return scope->may_swap && wsm_swap_room(memcg);
}

/** wsm_scope_allows() - may reclaim in @scope start on @folio? */
bool wsm_scope_allows(const struct wsm_scope *scope, struct folio *folio);

#endif /* WSM_SCOPE_H */
