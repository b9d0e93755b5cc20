// SPDX-License-Identifier: GPL-2.0
/*
 * Frees pages: takes what the pool has ready, chooses more, waits for writes,
 * and knows when to stop.
 */
#include <linux/delay.h>

#include "compat/task.h"
#include "evict.h"
#include "mm/split.h"

/*
 * The longest wait for our lock, a sweep or a write.  The caller may hold what
 * any of them is waiting for, so after one timeout nobody waits for a while.
 */
#define PATIENCE	HZ
#define IMPATIENCE	(2 * HZ)

#define MIN_TURNOVER	64

#define POLL_MIN_US	50
#define POLL_MAX_US	4000U

/* Writes in flight beyond which we wait for them.  The laundry holds twice as many. */
#define MAX_WRITING	(WSM_QUEUE_SLOTS / 2UL)

/* Pages that may be chosen with none being freed. */
#define MAX_CHOSEN	(2 * MAX_WRITING)

unsigned long ws_patience(struct ws_reclaimer *rc)
{
	unsigned long until = READ_ONCE(rc->impatient_until);

	return time_in_range(jiffies, until - IMPATIENCE, until - 1) ? 1 : PATIENCE;
}

enum ws_reason ws_time_out(struct ws_reclaimer *rc)
{
	if (ws_patience(rc) == PATIENCE)
		WRITE_ONCE(rc->impatient_until, jiffies + IMPATIENCE);
	return WS_TIMEOUT;
}

/* A small cgroup cannot spare the whole pool. */
static unsigned long watermark(struct ws_reclaimer *rc, const struct wsm_scope *scope, u32 pages)
{
	return min_t(unsigned long, pages, wsm_usage(scope->memcg) / 32) >> READ_ONCE(rc->lean);
}

/* The pages that may be chosen before history is stale. */
static unsigned long turnover_limit(struct ws_reclaimer *rc)
{
	return max_t(u64, MIN_TURNOVER,
		     wsp_sweep_turnover(READ_ONCE(rc->history->resident),
					READ_ONCE(rc->history->absent),
					READ_ONCE(rc->cg->set.sweeps_per_turnover)));
}

/* Returns pages chosen, or -ETIME. */
static long choose_and_submit(struct ws_reclaimer *rc, const struct wsm_scope *scope,
			      unsigned int want, enum ws_depth depth, bool ahead,
			      unsigned long *freed)
{
	struct wsm_batch batch;

	wsm_split_remnants(scope);
	if (down_timeout(&rc->cg->lock, ws_patience(rc)))
		return -ETIME;
	wsm_batch_init(&batch, &rc->pool, scope, ahead);
	ws_choose(rc, &batch, want, depth);
	if (batch.pages)
		atomic_inc(&rc->history->batches_out);
	up(&rc->cg->lock);
	if (!batch.pages)
		return 0;

	if (atomic_long_add_return(batch.pages, &rc->turnover) >=
	    turnover_limit(rc) >> READ_ONCE(rc->lean))
		ws_request(rc->daemon, WS_SWEEP_SOON);
	*freed += wsm_batch_submit(&batch);
	smp_mb__before_atomic(); /* a sweep that reads 0 finds the victims unmapped */
	atomic_dec(&rc->history->batches_out);
	return batch.pages;
}

bool ws_refill(struct ws_reclaimer *rc, struct mem_cgroup *pressed)
{
	struct wsm_scope scope = ws_scope(rc->cg, pressed);
	unsigned long room = wsp_less(watermark(rc, &scope, READ_ONCE(rc->cg->set.pool_high)),
				      wsm_pool_pages(&rc->pool));
	unsigned long freed = 0;

	if (!room || ws_cache_on_demand(&rc->cache))
		return false;
	/* What is freed on the spot never reaches the pool, and would not stop us. */
	return choose_and_submit(rc, &scope, min_t(u32, room, READ_ONCE(rc->cg->set.batch_pages)),
				 WS_TAKE_ANY, true, &freed) > 0 && !freed;
}

static enum ws_reason await_sweep(struct ws_reclaimer *rc)
{
	if (ws_request_sweep(rc->daemon, false, ws_patience(rc)))
		return WS_HANDLED;
	/* One caller's death is no reason for the others to stop waiting. */
	return fatal_signal_pending(current) ? WS_CONTEXT : ws_time_out(rc);
}

/* Sweeps if the history is too old to choose from. */
static enum ws_reason freshen(struct ws_reclaimer *rc)
{
	unsigned long sweeps = ws_sweeps(rc->daemon);
	/* Pressure that has just begun comes from pages that we have not seen. */
	bool onset = sweeps - xchg(&rc->pressed_sweep, sweeps) > 2;

	if (onset || atomic_long_read(&rc->turnover) >= 4 * turnover_limit(rc))
		return await_sweep(rc);
	return WS_HANDLED;
}

static enum ws_reason give_up(struct ws_reclaimer *rc, const struct wsm_scope *scope)
{
	WRITE_ONCE(rc->barren_sweep, ws_sweeps(rc->daemon));
	return wsm_scope_swaps(scope, scope->memcg) ? WS_NO_VICTIM : WS_NO_SWAP;
}

/**
 * struct effort - one call to ws_free_pages()
 * @rc: whose pages
 * @scope: which are allowed
 * @depth: how deep to cut
 * @freed: pages freed so far
 * @fruitless: pages chosen since one was last freed
 * @dry: the last choice found nothing
 * @swept: a sweep has been waited for since a choice last found something
 */
struct effort {
	struct ws_reclaimer *rc;
	const struct wsm_scope *scope;
	enum ws_depth depth;
	unsigned long freed, fruitless;
	bool dry, swept;
};

/*
 * With no victim in sight a sweep may show some, unless the last one did not.
 * It also offers again the pages that were spared for being in use.
 */
static enum ws_reason look_again(struct effort *e)
{
	struct ws_reclaimer *rc = e->rc;

	if (e->swept ||
	    (e->depth != WS_TAKE_USED && READ_ONCE(rc->barren_sweep) == ws_sweeps(rc->daemon)))
		return give_up(rc, e->scope);
	e->swept = true;
	return await_sweep(rc);
}

/* Returns why not, if there is no point in choosing. */
static enum ws_reason prepare_choice(struct effort *e)
{
	struct ws_reclaimer *rc = e->rc;
	enum ws_reason reason;

	/* The daemon comes this way, and must not wait for its own sweep. */
	if (e->depth < WS_TAKE_ANY)
		return e->dry ? WS_NO_VICTIM : WS_HANDLED;

	reason = freshen(rc);
	if (reason)
		return reason;
	if (e->depth == WS_TAKE_ANY && ws_cache_kernels_all(&rc->cache))
		return WS_CACHE;
	return e->dry ? look_again(e) : WS_HANDLED;
}

static enum ws_reason choose_more(struct effort *e, unsigned long want)
{
	enum ws_reason reason = prepare_choice(e);
	struct ws_reclaimer *rc = e->rc;
	long chosen;

	if (reason)
		return reason;

	/* Either the kernel refuses what we choose, or the writes fail. */
	if (e->fruitless > MAX_CHOSEN)
		return give_up(rc, e->scope);

	/* Cold pages are not the policy's choice, and each batch costs their owner its TLB. */
	want = min_t(ulong, want,
		     e->depth == WS_TAKE_COLD ? MAX_CHOSEN : READ_ONCE(rc->cg->set.batch_pages));
	chosen = choose_and_submit(rc, e->scope, want, e->depth, false, &e->freed);
	if (chosen < 0)
		return ws_time_out(rc);
	e->fruitless += chosen;
	e->dry = !chosen;
	e->swept &= e->dry;
	return WS_HANDLED;
}

unsigned long ws_free_pages(struct ws_reclaimer *rc, const struct wsm_scope *scope,
			    unsigned long want, enum ws_depth depth, enum ws_reason *reason)
{
	struct effort e = { .rc = rc, .scope = scope, .depth = depth };
	unsigned long counted = 0, deadline = jiffies + ws_patience(rc);
	unsigned int pause_us = POLL_MIN_US;

	for (*reason = WS_HANDLED; e.freed < want && !*reason;) {
		unsigned long writing;

		e.freed += wsm_pool_free(&rc->pool, scope, min(want - e.freed, MAX_WRITING),
					 &writing);
		if (e.freed >= want)
			break;
		if (e.freed > counted) {
			counted = e.freed;
			e.fruitless = 0;
			pause_us = POLL_MIN_US;
			deadline = jiffies + ws_patience(rc);
		}

		if (fatal_signal_pending(current)) {
			*reason = WS_CONTEXT;
		} else if (time_after(jiffies, deadline)) {
			*reason = ws_time_out(rc);
		} else if (writing >= min(want - e.freed, MAX_WRITING) ||
			   (e.dry && (writing || atomic_read(&rc->history->batches_out)))) {
			/* There is no timed wait for a write, so we poll. */
			usleep_range(pause_us, pause_us * 2);
			pause_us = min(pause_us * 3 / 2, POLL_MAX_US);
		} else {
			*reason = choose_more(&e, want - e.freed);
		}
	}
	return e.freed;
}

unsigned long ws_evict(struct ws_reclaimer *rc, const struct wsm_scope *scope, unsigned long want,
		       enum ws_depth depth, enum ws_reason *reason)
{
	u64 start = wsc_cpu_ns();
	unsigned long freed = ws_free_pages(rc, scope, want, depth, reason);

	if (!scope->proactive && !*reason && depth >= WS_TAKE_ANY && scope->may_swap &&
	    wsm_pool_pages(&rc->pool) < watermark(rc, scope, READ_ONCE(rc->cg->set.pool_low)))
		ws_request_refill(rc->daemon, scope->root);
	ws_count(rc->cg, WS_RECLAIM_CPU, wsc_cpu_ns() - start);
	return freed;
}
