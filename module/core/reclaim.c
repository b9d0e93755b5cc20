// SPDX-License-Identifier: GPL-2.0
/*
 * Answers a call to reclaim, or hands it back.
 *
 * The caller takes 0 as a step towards an OOM kill, so that answer only ever
 * comes from the kernel: whenever we free nothing, for whatever reason, its own
 * reclaim runs before we return.
 */
#include <linux/delay.h>
#include <linux/random.h>

#include "compat/task.h"
#include "daemon.h"
#include "reclaim.h"
#include "trace.h"

/*
 * The longest wait for our lock, a sweep or a write.  The caller may hold what
 * any of them is waiting for, so after one timeout nobody waits for a while.
 */
#define PATIENCE	HZ
#define IMPATIENCE	(2 * HZ)

#define POLL_MIN_US	50
#define POLL_MAX_US	4000

/* Writes in flight beyond which we wait for them.  The laundry holds twice as many. */
#define MAX_WRITING	(WSM_QUEUE_SLOTS / 2)

static unsigned long patience(struct ws_group *g)
{
	unsigned long until = READ_ONCE(g->impatient_until);

	return time_in_range(jiffies, until - IMPATIENCE, until - 1) ? 1 : PATIENCE;
}

static enum ws_reason time_out(struct ws_group *g)
{
	if (patience(g) == PATIENCE)
		WRITE_ONCE(g->impatient_until, jiffies + IMPATIENCE);
	return WS_TIMEOUT;
}

/* A small cgroup cannot spare the whole pool. */
static unsigned long watermark(const struct wsm_scope *scope, u32 pages)
{
	return min_t(unsigned long, pages, wsm_usage(scope->memcg) / 32);
}

/* Returns pages chosen, or -ETIME. */
static long choose_and_submit(struct ws_group *g, const struct wsm_scope *scope, unsigned int want,
			      enum ws_depth depth, bool ahead, unsigned long *freed)
{
	struct wsm_batch batch;

	if (down_timeout(&g->lock, patience(g)))
		return -ETIME;
	wsm_batch_init(&batch, &g->pool, scope, ahead);
	ws_choose(g, &batch, want, depth);
	up(&g->lock);

	ws_daemon_turnover(g, batch.pages);
	*freed += wsm_batch_submit(&batch);
	return batch.pages;
}

bool ws_refill(struct ws_group *g, const struct wsm_scope *scope)
{
	unsigned long room = wsm_less(watermark(scope, READ_ONCE(g->set.pool_high)),
				      wsm_pool_pages(&g->pool));
	unsigned long freed = 0;

	if (!room || READ_ONCE(g->cache_by_kernel))
		return false;
	/* What is freed on the spot never reaches the pool, and would not stop us. */
	return choose_and_submit(g, scope, min_t(u32, room, READ_ONCE(g->set.batch_pages)),
				 WS_TAKE_ANY, true, &freed) > 0 && !freed;
}

/* Sweeps if the history is too old to choose from; false on a timeout. */
static bool freshen(struct ws_group *g)
{
	unsigned long sweeps = ws_stat(g, WS_SWEEPS);
	/* Pressure that has just begun comes from pages that we have not seen. */
	bool onset = sweeps - xchg(&g->pressed_sweep, sweeps) > 2;

	if (current == g->daemon || !(onset || ws_daemon_behind(g)))
		return true;
	return ws_daemon_sweep(g, false, patience(g));
}

/* With no victim in sight a sweep may show some, unless the last one did not. */
static bool look_again(struct ws_group *g)
{
	return current != g->daemon && READ_ONCE(g->barren_sweep) != ws_stat(g, WS_SWEEPS) &&
	       ws_daemon_sweep(g, false, patience(g));
}

static enum ws_reason give_up(struct ws_group *g, const struct wsm_scope *scope)
{
	WRITE_ONCE(g->barren_sweep, ws_stat(g, WS_SWEEPS));
	return wsm_scope_swaps(scope, scope->memcg) ? WS_NO_VICTIM : WS_NO_SWAP;
}

unsigned long ws_free_pages(struct ws_group *g, const struct wsm_scope *scope, unsigned long want,
			    enum ws_depth depth, enum ws_reason *reason)
{
	unsigned long freed = 0, counted = 0, deadline = jiffies + patience(g);
	unsigned int pause_us = POLL_MIN_US;
	long fruitless = 0, chosen = 1;
	bool looked = depth != WS_TAKE_ANY;

	for (*reason = WS_HANDLED; freed < want && !*reason;) {
		unsigned long writing;

		freed += wsm_pool_free(&g->pool, scope, min(want - freed, (ulong)MAX_WRITING),
				       &writing);
		if (freed >= want)
			break;
		if (freed > counted) {
			counted = freed;
			fruitless = 0;
			pause_us = POLL_MIN_US;
			deadline = jiffies + patience(g);
		}

		if (time_after(jiffies, deadline)) {
			*reason = time_out(g);
		} else if (fatal_signal_pending(current)) {
			*reason = WS_CONTEXT;
		} else if (writing && (!chosen || writing >= min(want - freed, (ulong)MAX_WRITING))) {
			/* There is no timed wait for a write, so we poll. */
			usleep_range(pause_us, pause_us * 2);
			pause_us = min(pause_us * 3 / 2, (unsigned int)POLL_MAX_US);
		} else if (depth == WS_TAKE_ANY && !freshen(g)) {
			*reason = time_out(g);
		} else if (depth == WS_TAKE_ANY && READ_ONCE(g->cache_by_kernel)) {
			*reason = WS_CACHE;
		} else if (fruitless > 2 * MAX_WRITING) {
			/* The kernel refuses what we choose, or the writes fail. */
			*reason = give_up(g, scope);
		} else if (chosen || !looked) {
			if (!chosen) {
				looked = true;
				look_again(g);
			}
			chosen = choose_and_submit(g, scope, min_t(ulong, want - freed,
							READ_ONCE(g->set.batch_pages)),
						   depth, false, &freed);
			fruitless += chosen;
			if (chosen < 0)
				*reason = time_out(g);
			else if (chosen)
				looked = depth != WS_TAKE_ANY;
		} else {
			*reason = give_up(g, scope);
		}
	}
	return freed;
}

/*
 * Where unmapped page cache is nearly all of the file pages we have nothing to
 * add, and the kernel has its own history for those, throttles their writers
 * and can shrink slab.  Forbidden to swap, it leaves the working sets alone.
 */
static unsigned long kernel_takes_cache(struct ws_group *g, const struct wsc_request *req)
{
	struct wsc_request cache_only = *req;
	unsigned long freed;

	cache_only.options &= ~MEMCG_RECLAIM_MAY_SWAP;
	cache_only.nr_pages = clamp_t(long, atomic_long_read(&g->cache_credit), 1,
				      max(req->nr_pages, 1UL));
	freed = wsc_kernel_reclaim(&cache_only);
	atomic_long_add(freed, &g->cache_taken);

	/* Beyond the credit it would start on mapped files, so stop and measure again. */
	if (atomic_long_sub_return(freed, &g->cache_credit) <= 0 || !freed) {
		atomic_long_set(&g->cache_credit, 0);
		WRITE_ONCE(g->cache_by_kernel, false);
		if (freed)
			ws_daemon_expire(g);
	}
	return freed;
}

static bool kernel_has_turn(struct ws_group *g, bool may_evict)
{
	unsigned int share = READ_ONCE(g->slab_share);

	if (atomic_long_read(&g->cache_credit) <= 0)
		return false;
	if (!may_evict)
		return true;
	if (READ_ONCE(g->cache_by_kernel))
		share = max(share, READ_ONCE(g->cache_share));
	return share && get_random_u32() % WSP_SHARE_ALL < share;
}

/**
 * struct call - one call to reclaim
 * @req: its arguments
 * @ours: pages that we freed
 * @kernels: pages that the kernel freed
 */
struct call {
	const struct wsc_request *req;
	unsigned long ours, kernels;
};

static enum ws_reason evict(struct ws_group *g, struct call *call, enum ws_depth depth)
{
	const struct wsc_request *req = call->req;
	struct wsm_scope scope = {
		.memcg = wsm_within(req->memcg, g->memcg) ? req->memcg : g->memcg,
		.root = req->memcg,
		.may_swap = req->options & MEMCG_RECLAIM_MAY_SWAP &&
			    (req->swappiness ? *req->swappiness : wsc_swappiness()),
	};
	u64 start = wsc_cpu_ns();
	enum ws_reason reason;

	call->ours = ws_free_pages(g, &scope, max(req->nr_pages, SWAP_CLUSTER_MAX), depth, &reason);

	/* After memory.reclaim, no more pressure is to be expected. */
	if (!reason && depth == WS_TAKE_ANY && scope.may_swap &&
	    !(req->options & MEMCG_RECLAIM_PROACTIVE) &&
	    wsm_pool_pages(&g->pool) < watermark(&scope, READ_ONCE(g->set.pool_low)))
		ws_daemon_refill(g, req->memcg);
	ws_count(g, WS_RECLAIM_CPU, wsc_cpu_ns() - start);
	return reason;
}

/* A limit above the group is as good as its own while the group is nearly all there is. */
static bool shares_limit(struct ws_group *g, struct mem_cgroup *memcg)
{
	return !wsm_within(memcg, g->memcg) && wsm_usage(g->memcg) < wsm_usage(memcg) / 8 * 7;
}

static enum ws_reason answer(struct ws_group *g, struct call *call)
{
	const struct wsc_request *req = call->req;
	gfp_t gfp = current_gfp_context(req->gfp);
	bool may_evict = (gfp & (__GFP_FS | __GFP_IO)) == (__GFP_FS | __GFP_IO) &&
			 !(current->flags & PF_MEMALLOC);
	enum ws_reason reason;

	if (!ws_policy(g))
		return WS_OBSERVING;
	if (ws_stat(g, WS_IS_DEGRADED))
		return WS_DEGRADED;
	if (shares_limit(g, req->memcg)) {
		if (may_evict)
			evict(g, call, WS_TAKE_COLD);
		return WS_ANCESTOR;
	}

	if (kernel_has_turn(g, may_evict)) {
		call->kernels = kernel_takes_cache(g, req);
		if (call->kernels)
			return may_evict ? WS_CACHE : WS_CONTEXT;
	}
	if (!may_evict)
		return WS_CONTEXT;

	reason = evict(g, call, WS_TAKE_ANY);
	if (reason != WS_CACHE || call->ours)
		return reason;
	call->kernels = kernel_takes_cache(g, req);
	return call->kernels ? WS_CACHE : evict(g, call, WS_TAKE_ANY);
}

unsigned long ws_reclaim(const struct wsc_request *req)
{
	struct ws_group *g = ws_group_get(req->memcg);
	struct call call = { .req = req };
	enum ws_reason reason;
	u64 start;

	if (!g)
		return wsc_kernel_reclaim(req);

	start = ktime_get_ns();
	reason = answer(g, &call);
	/* Every caller comes back if it needs more. */
	if (call.ours)
		reason = WS_HANDLED;
	else if (!call.kernels)
		call.kernels = wsc_kernel_reclaim(req);

	ws_count(g, WS_RECLAIM_CALLS, 1);
	if (reason) {
		ws_count(g, WS_DELEGATED, 1);
		ws_count(g, WS_DELEGATED + reason, 1);
		ws_count(g, WS_DELEGATED_PAGES, call.kernels);
	}
	trace_wsclock_reclaim(g->id, current->tgid, req->nr_pages, call.ours, call.kernels, reason,
			      ktime_get_ns() - start);
	ws_group_put(g);
	return call.ours + call.kernels;
}
