/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_RECLAIMER_H
#define WS_RECLAIMER_H

#include "cache.h"
#include "policy/replace/lean.h"

/**
 * struct ws_reclaimer - what is kept between one cgroup's calls to reclaim
 * @cg: which; its lock guards the next nine
 * @history: what victims are chosen from
 * @hand: the one that goes over all sources
 * @priced: the history's count of visits when that last surveyed them for a price
 * @choices: batches chosen so far
 * @steps: taken by all hands since their speed was last reported
 * @swapped_out: pages taken from suspended processes since control last cleared this
 * @transit: what has become of recent victims
 * @rescued: the pool's count when that was last told
 * @cache: the pages that have no history
 * @daemon: whom to ask for sweeps and candidates; any value is safe for the
 *	rest, so they have no lock
 * @lean: sweep twice as often, and keep half as many candidates
 * @turnover: pages chosen since the last sweep
 * @pressed_sweep: the count of sweeps when pressure was last met
 * @barren_sweep: and when no victim could be found
 * @impatient_until: in jiffies; see ws_patience()
 * @fruitless_calls: calls in a row that freed nothing
 * @pool: the candidates
 */
struct ws_reclaimer {
	struct ws_cgroup *cg;
	struct ws_history *history;
	struct wsp_hand hand;
	unsigned long priced, choices, steps, swapped_out;
	struct wsp_lean transit;
	unsigned long rescued;
	struct ws_cache cache;

	struct ws_requests *daemon;
	bool lean;
	atomic_long_t turnover;
	unsigned long pressed_sweep, barren_sweep, impatient_until;
	atomic_t fruitless_calls;
	struct wsm_pool pool;
};

/** ws_reclaimer_init() - set up @rc, which is all zeroes, over the history of a @tree */
void ws_reclaimer_init(struct ws_reclaimer *rc, struct ws_tree *tree);

/** ws_reclaimer_destroy() - undo that, once nobody can call on @rc */
void ws_reclaimer_destroy(struct ws_reclaimer *rc);

/** ws_reclaimer_sweeping() - tell @rc that a sweep has begun; returns whether under pressure */
static inline bool ws_reclaimer_sweeping(struct ws_reclaimer *rc)
{
	return atomic_long_xchg(&rc->turnover, 0) ||
	       READ_ONCE(rc->pressed_sweep) == ws_sweeps(rc->daemon);
}

/**
 * ws_reclaimer_tick() - steer the calls that are to come
 * @rc: locked by the daemon
 * @news: for the cache
 * @interval_ms: the length of the interval that has just ended, or 0
 * @turns: processes are taking turns
 */
void ws_reclaimer_tick(struct ws_reclaimer *rc, const struct ws_cache_news *news, u64 interval_ms,
		       bool turns);

#endif /* WS_RECLAIMER_H */
