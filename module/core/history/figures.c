// SPDX-License-Identifier: GPL-2.0
/*
 * Adds what was found of each source to its cgroup, and each cgroup to its parent.
 */
#include "compat/task.h"
#include "figures.h"

void ws_figures_clear(struct ws_tree *t)
{
	struct ws_branch *b;

	ws_for_each_branch(b, t)
		b->found = (struct ws_findings) {};
}

static void add(struct ws_findings *sum, const struct ws_findings *found)
{
	const unsigned long *from = (const void *)found;
	unsigned long *to = (void *)sum;
	unsigned int i;

	for (i = 0; i < sizeof(*sum) / sizeof(*to); i++)
		to[i] += from[i];
}

static void report(struct ws_branch *b)
{
	const struct ws_findings *found = &b->found;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(found->faults); i++)
		ws_branch_count(b, WS_FAULTS_ZERO + i, found->faults[i]);
	ws_branch_count(b, WS_REFAULTS, found->own_refaults);
	ws_branch_count(b, WS_CACHE_STRANGERS, found->strangers);
	ws_branch_publish(b, WS_CACHE_WSS, found->cache_wss);
	/* A shared page counts once only when all its mappers have been visited. */
	if (found->awaited)
		return;
	ws_branch_publish(b, WS_WSS, found->wss);
	ws_branch_publish(b, WS_LOADING, found->loading);
	ws_branch_publish(b, WS_RESIDENT, found->resident);
}

void ws_figures_add_up(struct ws_tree *t)
{
	struct ws_source *src;
	struct ws_branch *b;
	unsigned long id;

	ws_for_each_source(src, id, t->history)
		ws_sweep_tally(t->history, src, &src->branch->found);
	ws_for_each_branch_upwards(b, t) {
		report(b);
		if (b->parent)
			add(&b->parent->found, &b->found);
	}
}

static const struct wsp_source *next_past(struct ws_tree *t, struct ws_cursor *c)
{
	struct ws_source *src;
	struct ws_branch *b;

	while (!c->branch && (src = xa_find_after(&t->history->sources, &c->source, ULONG_MAX,
						  XA_PRESENT)))
		if (ws_branch_within(READ_ONCE(src->branch), c->within))
			return &src->past;
	while ((b = xa_find_after(&t->by_id, &c->branch, ULONG_MAX, XA_PRESENT)))
		if (rcu_access_pointer(b->reads.table) && ws_branch_within(b, c->within))
			return &b->reads.past;
	return NULL;
}

bool ws_figures_copy(struct ws_tree *t, struct ws_cursor *cursor, struct wsp_source *copy)
{
	const struct wsp_source *past;

	wsc_resched();
	spin_lock(&t->history->figures_lock);
	past = next_past(t, cursor);
	if (past) {
		copy->owner.census = past->owner.census;
		copy->owner.hashed = past->owner.hashed;
		copy->reuse = past->reuse;
		copy->clock = past->clock;
	}
	spin_unlock(&t->history->figures_lock);
	return past;
}
