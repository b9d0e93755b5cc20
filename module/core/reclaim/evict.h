/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_EVICT_H
#define WS_EVICT_H

#include "choose.h"

/**
 * ws_free_pages() - free pages, from the pool first; needs a GFP_KERNEL context
 * @rc: whose
 * @scope: which are allowed
 * @want: how many
 * @depth: how deep to cut
 * @reason: gets why it stopped short, or WS_HANDLED
 *
 * Every wait has a limit.
 *
 * Return: pages freed.
 */
unsigned long ws_free_pages(struct ws_reclaimer *rc, const struct wsm_scope *scope,
			    unsigned long want, enum ws_depth depth, enum ws_reason *reason);

/**
 * ws_evict() - ws_free_pages() in answer to pressure, which is charged for it
 * @rc: whose
 * @scope: which are allowed
 * @want: how many
 * @depth: how deep to cut
 * @reason: gets why it stopped short, or WS_HANDLED
 *
 * Unless @scope is proactive more pressure is to be expected, so the pool is refilled.
 *
 * Return: pages freed.
 */
unsigned long ws_evict(struct ws_reclaimer *rc, const struct wsm_scope *scope, unsigned long want,
		       enum ws_depth depth, enum ws_reason *reason);

/** ws_patience() - how many jiffies eviction in @rc may wait for anything; at least 1 */
unsigned long ws_patience(struct ws_reclaimer *rc);

/** ws_time_out() - note that such a wait in @rc ran out; returns WS_TIMEOUT */
enum ws_reason ws_time_out(struct ws_reclaimer *rc);

/** ws_refill() - add a batch that would relieve @pressed to @rc's pool; false when done */
bool ws_refill(struct ws_reclaimer *rc, struct mem_cgroup *pressed);

#endif /* WS_EVICT_H */
