// SPDX-License-Identifier: GPL-2.0
/*
 * Answers a call to reclaim, or hands it back.
 *
 * The caller takes 0 as a step towards an OOM kill, so we never give that answer
 * alone: whenever we free nothing, for whatever reason, the kernel's own reclaim
 * runs before we return.
 */
#include "answer.h"
#include "core/base/trace.h"
#include "proxy.h"

/* A proxy costs two context switches, so it is sent for twice the usual. */
#define PROXY_PAGES (2 * SWAP_CLUSTER_MAX)

#define WRITE_POLL (HZ / 100)

/* Calls in a row that free nothing.  The kernel kills at 16, and one or two are common. */
#define MAX_FRUITLESS 4

/**
 * struct call - one call to reclaim
 * @req: its arguments
 * @gfp: what its caller really allows
 * @ours: pages that we freed
 * @kernels: pages that the kernel freed
 */
struct call {
	const struct wsc_request *req;
	gfp_t gfp;
	unsigned long ours, kernels;
};

static enum ws_reason evict(struct ws_reclaimer *rc, struct call *call, enum ws_depth depth)
{
	const struct wsc_request *req = call->req;
	struct wsm_scope scope = ws_scope(rc->cg, req->memcg);
	unsigned long want = max(req->nr_pages, SWAP_CLUSTER_MAX);
	enum ws_reason reason;

	scope.direct = true;
	scope.proactive = req->options & MEMCG_RECLAIM_PROACTIVE;
	if (req->swappiness)
		scope.may_swap = *req->swappiness;
	if (!(req->options & MEMCG_RECLAIM_MAY_SWAP))
		scope.may_swap = false;

	if (call->gfp & __GFP_FS)
		call->ours = ws_evict(rc, &scope, want, depth, &reason);
	else
		call->ours = ws_evict_by_proxy(rc, &scope, max(want, PROXY_PAGES), depth, &reason);
	return reason;
}

/* A limit above the cgroup is as good as its own while the cgroup is nearly all there is. */
static bool shares_limit(struct ws_reclaimer *rc, struct mem_cgroup *memcg)
{
	return !wsm_within(memcg, rc->cg->memcg) &&
	       wsm_usage(rc->cg->memcg) < wsm_usage(memcg) / 8 * 7;
}

static enum ws_reason answer(struct ws_reclaimer *rc, struct call *call)
{
	const struct wsc_request *req = call->req;
	struct wsm_scope scope = ws_scope(rc->cg, req->memcg);
	enum ws_reason reason;

	if (!ws_policy(rc->cg))
		return WS_OBSERVING;
	if (READ_ONCE(rc->history->degraded))
		return WS_DEGRADED;
	/* The first two may be on the very path that our writes would take. */
	if (!(call->gfp & __GFP_IO) || current->flags & PF_MEMALLOC || wsc_spares_files(req))
		return WS_CONTEXT;
	if (shares_limit(rc, req->memcg)) {
		evict(rc, call, WS_TAKE_COLD);
		return WS_ANCESTOR;
	}
	/* Each one's share then shrinks as it does, so a policy could strip any one of them. */
	if (wsm_scope_contested(&scope))
		return WS_NO_VICTIM;

	if (ws_cache_kernels_turn(&rc->cache)) {
		call->kernels = ws_cache_delegate(&rc->cache, req, rc->daemon);
		if (call->kernels)
			return WS_CACHE;
	}

	reason = evict(rc, call, WS_TAKE_ANY);
	if (reason != WS_CACHE || call->ours)
		return reason;
	call->kernels = ws_cache_delegate(&rc->cache, req, rc->daemon);
	return call->kernels ? WS_CACHE : evict(rc, call, WS_TAKE_INSTEAD);
}

/*
 * MGLRU does not wait for the writes that it has started, so its caller can use up
 * all its tries, and kill, while nearly every page is on its way to swap.
 */
static void outwait_writes(struct ws_reclaimer *rc, struct call *call)
{
	unsigned long deadline = jiffies + ws_patience(rc);

	while (!call->kernels && !fatal_signal_pending(current) && wsm_writing(call->req->memcg)) {
		if (time_after(jiffies, deadline)) {
			ws_time_out(rc);
			return;
		}
		schedule_timeout_killable(WRITE_POLL);
		call->kernels = wsc_kernel_reclaim(call->req);
	}
}

/*
 * Where every page is busy the kernel frees one only by luck, and our sweeps leave it
 * less of that: they keep the accessed bits true.  An observer must not cause a kill.
 */
static bool observer_must_act(struct ws_reclaimer *rc, const struct wsc_request *req)
{
	struct wsm_scope scope = ws_scope(rc->cg, req->memcg);

	return req->options & MEMCG_RECLAIM_MAY_SWAP && wsm_scope_swaps(&scope, scope.memcg) &&
	       !shares_limit(rc, req->memcg) &&
	       atomic_inc_return(&rc->fruitless_calls) >= MAX_FRUITLESS;
}

/*
 * Busy processes can use every page again between a sweep and a choice, huge ones
 * above all.  The kernel spares such pages too, and would sooner kill.
 */
static void last_resort(struct ws_reclaimer *rc, struct call *call, enum ws_reason reason)
{
	call->kernels = wsc_kernel_reclaim(call->req);
	if (call->kernels || call->req->options & MEMCG_RECLAIM_PROACTIVE)
		return;
	if (reason == WS_NO_VICTIM)
		evict(rc, call, WS_TAKE_USED);
	/* Without __GFP_FS the caller may hold what a write needs. */
	if (call->ours || !(call->gfp & __GFP_FS) || current->flags & PF_MEMALLOC)
		return;
	outwait_writes(rc, call);
	if (!call->kernels && reason == WS_OBSERVING && observer_must_act(rc, call->req))
		evict(rc, call, WS_TAKE_USED);
}

/*
 * Splitting a huge page frees its parts that are all zeroes, and tells nobody, so
 * memory.reclaim would go on after it had all that it asked for.  That shows as a fall
 * from the @usage before the call, beyond what batched charges can explain.
 */
static unsigned long told(struct ws_reclaimer *rc, const struct call *call, unsigned long usage)
{
	unsigned long freed = call->ours + call->kernels, fall;

	if (!(call->req->options & MEMCG_RECLAIM_PROACTIVE) || !ws_policy(rc->cg))
		return freed;
	fall = wsp_less(usage, wsm_usage(call->req->memcg));
	return fall > freed + HPAGE_PMD_NR / 2 ? fall : freed;
}

unsigned long ws_answer(struct ws_reclaimer *rc, const struct wsc_request *req)
{
	struct call call = { .req = req, .gfp = current_gfp_context(req->gfp) };
	u64 start = ktime_get_ns();
	unsigned long usage = wsm_usage(req->memcg);
	enum ws_reason reason = answer(rc, &call);

	if (!call.ours && !call.kernels)
		last_resort(rc, &call, reason);
	/* Every caller comes back if it needs more. */
	if (call.ours)
		reason = WS_HANDLED;
	if (call.ours || call.kernels)
		atomic_set(&rc->fruitless_calls, 0);

	ws_count(rc->cg, WS_RECLAIM_CALLS, 1);
	if (reason) {
		ws_count(rc->cg, WS_DELEGATED, 1);
		ws_count(rc->cg, WS_DELEGATED + reason, 1);
		ws_count(rc->cg, WS_DELEGATED_PAGES, call.kernels);
	}
	trace_wsclock_reclaim(rc->cg->id, current->tgid, req->nr_pages, call.ours, call.kernels,
			      reason, ktime_get_ns() - start);
	return told(rc, &call, usage);
}
