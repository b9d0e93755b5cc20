/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_CACHE_RING_H
#define WS_CACHE_RING_H

#include "core/history/tree.h"
#include "mm/evict.h"
#include "policy/replace/lean.h"

/**
 * ws_cache_select() - let the cgroup's policy choose among the cache that has history
 * @tree: whose; locked, and under a policy
 * @hand: on it
 * @transit: told of the victims
 * @batch: gets them
 * @want: its size when full
 */
void ws_cache_select(struct ws_tree *tree, struct wsp_hand *hand, struct wsp_lean *transit,
		     struct wsm_batch *batch, unsigned long want);

/** ws_cache_survey() - set the cut of that @hand on @tree, by a @score, as if to fill @batch */
void ws_cache_survey(struct ws_tree *tree, struct wsp_hand *hand, struct wsm_batch *batch,
		     wsp_score_fn score);

#endif /* WS_CACHE_RING_H */
