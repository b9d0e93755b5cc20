// SPDX-License-Identifier: GPL-2.0
#include "mm/writeback.h"
#include "reclaimer.h"

void ws_reclaimer_init(struct ws_reclaimer *rc, struct ws_tree *tree)
{
	rc->cg = tree->history->cg;
	rc->history = tree->history;
	rc->cache.tree = tree;
	rc->daemon = tree->daemon;
	rc->pressed_sweep = ULONG_MAX;
	rc->barren_sweep = ULONG_MAX;
	rc->impatient_until = jiffies;
	wsm_pool_init(&rc->pool);
}

/* Candidates need no undoing: the pool holds no references. */
void ws_reclaimer_destroy(struct ws_reclaimer *rc)
{
	if (atomic_read(&rc->pool.file_writes))
		wsm_writeback_flush();
}

void ws_reclaimer_tick(struct ws_reclaimer *rc, const struct ws_cache_news *news, u64 interval_ms,
		       bool turns)
{
	unsigned long rescued = atomic_long_read(&rc->pool.rescued);

	ws_cache_steer(&rc->cache, &rc->pool, news);

	wsp_lean_update(&rc->transit, rescued - rc->rescued, rc->history->resident);
	rc->rescued = rescued;
	/* Whoever's turn it is has memory enough, and needs the whole pool to start quickly. */
	WRITE_ONCE(rc->lean, rc->transit.on && !turns);

	if (interval_ms) {
		ws_publish(rc->cg, WS_HAND_SPEED, rc->steps * MSEC_PER_SEC / interval_ms);
		rc->steps = 0;
	}
}
