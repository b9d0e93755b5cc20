/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_RECLAIM_H
#define WS_RECLAIM_H

#include "choose.h"

/** ws_reclaim() - stand in for the kernel's cgroup reclaim; returns pages freed */
unsigned long ws_reclaim(const struct wsc_request *req);

/**
 * ws_free_pages() - free pages, from the pool first; needs a GFP_KERNEL context
 * @g: whose
 * @scope: which are allowed
 * @want: how many
 * @depth: how deep to cut
 * @reason: gets why it stopped short, or WS_HANDLED
 *
 * Every wait has a limit.
 *
 * Return: pages freed.
 */
unsigned long ws_free_pages(struct ws_group *g, const struct wsm_scope *scope, unsigned long want,
			    enum ws_depth depth, enum ws_reason *reason);

/** ws_refill() - add a batch from @scope to @g's pool, if it is low; false when done */
bool ws_refill(struct ws_group *g, const struct wsm_scope *scope);

#endif /* WS_RECLAIM_H */
