// SPDX-License-Identifier: GPL-2.0
/*
 * Evicts pages outside the working sets when no limit asks for it: because the
 * user wants the memory back, or because the machine is short and the kernel
 * would otherwise choose.
 */
#include "core/reclaim/evict.h"
#include "trim.h"

/* Steps double from 1 MiB to 16 MiB while they do no harm. */
#define STEP_MIN	256UL
#define STEP_MAX	4096UL
#define STEP_MS		100

/* Back-offs double too, and halve again as time passes without one. */
#define PAUSE_MIN_MS	1000ULL
#define PAUSE_MAX_MS	64000ULL

static unsigned long take_cold(struct ws_reclaimer *rc, const struct wsm_scope *scope,
			       unsigned long pages)
{
	enum ws_reason reason;

	return ws_free_pages(rc, scope, pages, WS_TAKE_COLD, &reason);
}

static unsigned long relieve_machine(struct ws_reclaimer *rc, unsigned long refaults)
{
	struct wsm_scope scope = ws_scope(rc->cg, NULL);
	unsigned long deficit = wsm_machine_deficit(refaults);

	return deficit ? take_cold(rc, &scope, min(deficit, STEP_MAX)) : 0;
}

static bool back_off(struct ws_trimmer *t, struct ws_cgroup *cg)
{
	if (wsp_resting(&t->backoff, t->elapsed_ms))
		return true;
	/* Millionths of a millisecond are nanoseconds. */
	if (t->stall_ns <= t->elapsed_ms * READ_ONCE(cg->set.trim_stall_ppm)) {
		t->backoff.pause = wsp_less(t->backoff.pause, t->elapsed_ms / 2);
		return false;
	}
	wsp_back_off(&t->backoff, PAUSE_MIN_MS, PAUSE_MAX_MS);
	t->pages = 0;
	ws_count(cg, WS_TRIM_BACKOFFS, 1);
	return true;
}

/*
 * Dentries and inodes have an R bit too, and get the cache's two laps.  Shrinkers put off
 * a small request, so a move is half a lap, unless that is more than a step.
 */
static void age_slab(struct ws_trimmer *t, const struct wsm_scope *scope, unsigned long slab,
		     u32 idle_ms)
{
	unsigned int shift = max(order_base_2(slab / STEP_MAX), 1);
	struct mem_cgroup *memcg = NULL;

	t->slab_ms += t->elapsed_ms;
	if (slab < STEP_MIN || t->slab_ms < idle_ms / 2 >> shift)
		return;
	t->slab_ms = 0;
	while ((memcg = wsm_scope_next(scope, memcg)))
		wsc_shrink_slab(memcg, shift);
}

static unsigned long step(struct ws_trimmer *t, struct ws_reclaimer *rc,
			  const struct wsm_gauges *gauges)
{
	struct wsm_scope scope = ws_scope(rc->cg, rc->cg->memcg);
	u32 idle_ms = READ_ONCE(rc->cg->set.idle_ms);
	/* Two laps of the cache in idle_ms: one clears a page's R bit, and the next takes it. */
	unsigned long steps = 2 * gauges->usage * min_t(u64, t->elapsed_ms, idle_ms / 2) / idle_ms;
	int nice = task_nice(current);
	unsigned long freed;

	/* Nobody is waiting for these pages, so they are no reason to get ahead of the job. */
	set_user_nice(current, max(nice, 0));
	t->pages = clamp(t->pages * 2, STEP_MIN, STEP_MAX);
	freed = ws_cache_trim(&rc->pool, &scope, t->pages, steps);
	freed += take_cold(rc, &scope, t->pages);
	age_slab(t, &scope, gauges->slab, idle_ms);
	set_user_nice(current, nice);
	return freed;
}

bool ws_trim(struct ws_trimmer *t, struct ws_reclaimer *rc, const struct ws_meter *m, u64 stall_ns)
{
	unsigned long freed = ws_relieves_machine(rc->cg) ?
			      relieve_machine(rc, m->machine_refaults) : 0;

	t->elapsed_ms += m->elapsed_ms;
	t->stall_ns += stall_ns;
	if (t->elapsed_ms >= STEP_MS) {
		if (!READ_ONCE(rc->cg->set.trim))
			*t = (struct ws_trimmer) {};
		else if (!back_off(t, rc->cg))
			freed += step(t, rc, &m->gauges);
		t->elapsed_ms = 0;
		t->stall_ns = 0;
	}
	ws_count(rc->cg, WS_TRIMMED, freed);
	return freed;
}
