// SPDX-License-Identifier: GPL-2.0
/*
 * The paging daemon: one thread for each attached cgroup.  It alone sweeps,
 * weighs what it finds and suspends processes, and in between it keeps the pool
 * of candidates full, so that a faulting task has only to free them.
 *
 * Sweeps have two clocks.  Periodic ones keep the figures fresh, within the CPU
 * budget.  Under pressure, history goes stale as fast as memory turns over, so
 * eviction brings on sweeps too, and pays for them.  While nothing happens and
 * nobody looks there are none, and the next makes up for the time.
 */
#include <linux/freezer.h>
#include <linux/kthread.h>

#include "compat/task.h"
#include "core/base/courtesy.h"
#include "core/control/fetch.h"
#include "core/control/turns.h"
#include "core/reclaim/evict.h"
#include "daemon.h"
#include "doze.h"

/* The longest time between ticks, and the time while processes take turns. */
#define IDLE_TICK_MS	500
#define TURN_TICK_MS	20

/* The calm after which it dozes. */
#define DOZE_MS		500
/* Sweeps that nobody waits for leave four times their cost between them. */
#define EXPIRED_REST	4

/* What a process pays for each accessed bit that we clear: a page walk and a locked write. */
#define TOLL_NS		250

/**
 * struct schedule - what the daemon does when
 * @swept_ms: when its last sweep of the processes began
 * @rested_ms: when eviction may next have one
 * @debt_ns: CPU time that the next periodic sweep must wait out
 * @toll_ns: what that sweep will cost the processes, likewise
 * @busy_ms: when it last found that something had happened
 * @doze: how it finds that
 * @courtesy: whether it waits for others
 */
struct schedule {
	u64 swept_ms, rested_ms, debt_ns, toll_ns, busy_ms;
	struct ws_doze doze;
	struct ws_courtesy courtesy;
};

/*
 * The budget holds for the daemon's time, and again for the processes'.  Once
 * they stall on memory, fresh figures matter more to them than the toll.
 */
static u64 periodic_due_ms(struct ws_group *g, const struct schedule *s)
{
	u64 cost_ns = max(s->debt_ns, g->jobs.control->thrash.stall_pct ? 0 : s->toll_ns);
	u64 afforded_ms = cost_ns * 100 / READ_ONCE(g->cg.set.cpu_budget_pct) / NSEC_PER_MSEC;

	return s->swept_ms + max_t(u64, READ_ONCE(g->cg.set.scan_ms), afforded_ms + 1);
}

static u64 sweep_due_ms(struct ws_group *g, const struct schedule *s)
{
	if (test_bit(WS_SWEEP_NOW, &g->requests.pending))
		return 0;
	if (test_bit(WS_SWEEP_SOON, &g->requests.pending))
		return min(s->rested_ms, periodic_due_ms(g, s));
	return periodic_due_ms(g, s);
}

static u64 tick_due_ms(struct ws_group *g, const struct schedule *s)
{
	return min(sweep_due_ms(g, s),
		   g->meter.tick_ms +
			   (g->jobs.control->load.engaged ? TURN_TICK_MS : IDLE_TICK_MS));
}

/* Forgets the processes that have gone, or else @all of them. */
static void forget(struct ws_group *g, bool all)
{
	struct ws_job *job, *next;

	list_for_each_entry_safe(job, next, &g->roll.procs, proc.link) {
		if (all || ws_proc_gone(&g->roll, &job->proc)) {
			ws_turns_leave(&g->jobs, job);
			ws_proc_remove(&g->roll, &job->proc);
			wsc_resched();
		}
	}
}

static u32 weight_pct(struct ws_group *g, u32 priority)
{
	return g->cg.set.allocation == WSP_GLOBAL ? 0 : priority * 100 / WS_PRIORITY_DEFAULT;
}

static void visit_processes(struct ws_group *g, enum ws_extent extent)
{
	struct wsp_sweep how = {};
	struct ws_job *job;

	ws_round_plan(&g->history, extent);
	ws_for_each_job(job, &g->jobs) {
		if (!ws_round_admits(&g->history, &job->proc.source))
			continue;
		how.suspended = job->turn.park;
		how.faulting = ws_job_faulting(&g->jobs, job);
		how.weight_pct = weight_pct(g, job->figures.claim.priority);
		ws_fetch_note(&g->jobs, job);
		if (ws_sweep_visit(&g->history, &job->proc.source, &how,
				   &job->proc.source.branch->found))
			ws_fetch_swept(&g->jobs, job);
		ws_sweep_yield(&g->history);
	}
}

static void sweep(struct ws_group *g, enum ws_extent extent)
{
	struct ws_branch *b;

	if (extent != WS_CACHE_ONLY)
		visit_processes(g, extent);
	ws_for_each_branch(b, &g->tree) {
		if (b->parent && ws_reads_table(&b->reads))
			ws_sweep_yield(&g->history);
		ws_reads_sweep(&b->reads, extent, weight_pct(g, b->standing.priority), &b->found);
	}
	ws_figures_add_up(&g->tree);
	ws_sweep_finish(&g->history, &g->tree.top->found, g->roll.untracked);
}

/* Returns the pages that loading processes lack. */
static unsigned long steer(struct ws_group *g)
{
	const struct wsp_control *control = g->jobs.control;

	ws_turns_collect(&g->jobs, &g->reclaimer, g->meter.tick_ms);
	ws_meter_weigh(&g->meter, &g->jobs);
	ws_reclaimer_tick(&g->reclaimer, &(struct ws_cache_news) {
		.gauges = &g->meter.gauges,
		.found = &g->tree.top->found,
		.written = g->meter.written,
		.writing = g->meter.writing,
		.settled = control->ended.ms,
	}, control->ended.ms, control->load.engaged);
	return ws_turns_obey(&g->jobs, g->meter.tick_ms);
}

/* Returns what steer() does. */
static unsigned long tick(struct ws_group *g, struct schedule *s, u64 now_ms)
{
	bool sweeps = now_ms >= sweep_due_ms(g, s), periodic = now_ms >= periodic_due_ms(g, s);
	enum ws_extent extent = WS_CHANGED;
	u64 start = wsc_cpu_ns(), cost;
	unsigned long asked = 0, lacking;
	bool regrown;

	if (ws_doze_disturbed(&s->doze) || !wsp_at_rest(g->jobs.control))
		s->busy_ms = now_ms;
	if (sweeps) {
		if (ws_reclaimer_sweeping(&g->reclaimer))
			extent = WS_BRIEF;
		asked = ws_requests_take(&g->requests);
		if (asked & BIT(WS_SWEEP_ALL))
			extent = WS_EVERYONE;
	}
	ws_meter_read(&g->meter, now_ms);
	regrown = ws_tree_grow(&g->tree);
	ws_tree_fit(&g->tree, &g->meter.gauges);

	down(&g->cg.lock);
	ws_roll_call(&g->roll);
	forget(g, false);
	regrown |= ws_tree_prune(&g->tree);
	ws_figures_clear(&g->tree);
	if (extent == WS_BRIEF && !periodic && !(asked & BIT(WS_SWEEP_NOW)) &&
	    !g->jobs.control->load.engaged && ws_round_can_wait(&g->history))
		extent = WS_CACHE_ONLY;
	if (sweeps)
		sweep(g, extent);
	lacking = steer(g);
	up(&g->cg.lock);
	ws_needs_tick(&g->needs, &g->tree, now_ms, sweeps);
	if (regrown) {
		WRITE_ONCE(g->regrown, true);
		queue_work(system_long_wq, g->keeper);
	}

	cost = wsc_cpu_ns() - start;
	if (periodic || !(sweeps || g->jobs.control->load.engaged) || extent == WS_EVERYONE)
		ws_count(&g->cg, WS_SAMPLE_CPU, cost);
	else
		ws_count(&g->cg, WS_RECLAIM_CPU, cost);

	if (sweeps && extent != WS_CACHE_ONLY) {
		s->swept_ms = now_ms;
		s->debt_ns = cost;
		s->toll_ns = (u64)g->tree.top->found.cleared * TOLL_NS;
		ws_count(&g->cg, WS_PROCESS_SWEEPS, 1);
	}
	if (sweeps) {
		s->rested_ms = ws_now_ms() + cost * EXPIRED_REST / NSEC_PER_MSEC;
		ws_publish(&g->cg, WS_SWEEP_LAST, cost);
		smp_mb__before_atomic(); /* whoever sees the new count sees the sweep's figures */
		ws_count(&g->cg, WS_SWEEPS, 1);
		ws_requests_swept(&g->requests);
	}
	return lacking;
}

/* Is there work to do for reclaim, and none that anyone is waiting for? */
static bool works_ahead(struct ws_group *g)
{
	unsigned long pending = READ_ONCE(g->requests.pending);

	return (READ_ONCE(g->requests.pressed) || pending & BIT(WS_SWEEP_SOON)) &&
	       !(pending & BIT(WS_SWEEP_NOW)) && !g->jobs.control->load.engaged;
}

static void work(struct ws_group *g, struct schedule *s)
{
	struct mem_cgroup *pressed;
	unsigned long lacking;
	u64 now_ms, start;
	bool ticks;

	if (works_ahead(g))
		ws_give_way(&s->courtesy);
	now_ms = ws_now_ms();
	ticks = test_and_clear_bit(WS_TICK, &g->requests.pending) || now_ms >= tick_due_ms(g, s);
	lacking = ticks ? tick(g, s, now_ms) : 0;
	pressed = READ_ONCE(g->requests.pressed);
	if (test_and_clear_bit(WS_REFIT, &g->requests.pending))
		ws_tree_fit(&g->tree, NULL);
	if (!ws_cgroup_alive(&g->cg))
		queue_work(system_long_wq, g->keeper);
	ws_recount_watch(&g->meter.recount, g->cg.memcg, now_ms);

	start = wsc_cpu_ns();
	if (pressed && !ws_refill(&g->reclaimer, pressed))
		ws_requests_refilled(&g->requests);
	ws_stop_giving_way(&s->courtesy);
	if (ticks) {
		ws_turns_make_room(&g->reclaimer, lacking);
		if (ws_trim(&g->trimmer, &g->reclaimer, &g->meter, g->jobs.control->ended.stall_ns))
			s->busy_ms = now_ms;
	}
	ws_count(&g->cg, WS_RECLAIM_CPU, wsc_cpu_ns() - start);
}

static bool has_news(struct ws_requests *r, unsigned long known)
{
	return kthread_should_stop() || READ_ONCE(r->pressed) || READ_ONCE(r->pending) != known;
}

/* The last sweep must have seen every use, or the next would take those for new. */
static bool may_doze(struct ws_group *g, const struct schedule *s)
{
	return s->swept_ms >= s->busy_ms + DOZE_MS && !READ_ONCE(g->requests.pending) &&
	       g->meter.recount.due_ms == U64_MAX && !ws_needs_pending(&g->tree);
}

/* Pages grow old by real time too, and trimming must not wait for someone to look. */
static void doze(struct ws_group *g, struct schedule *s)
{
	long timeout = READ_ONCE(g->cg.set.trim) ?
		       msecs_to_jiffies(max(READ_ONCE(g->cg.set.idle_ms) / 8, (u32)DOZE_MS / 4)) :
		       MAX_SCHEDULE_TIMEOUT;

	WRITE_ONCE(g->requests.dozing, true);
	ws_doze_begin(&s->doze);
	wait_event_freezable_timeout(g->requests.wake, has_news(&g->requests, 0), timeout);
	ws_doze_end(&s->doze);
}

static int daemon_main(void *data)
{
	struct ws_group *g = data;
	struct schedule s = { .busy_ms = ws_now_ms(), .doze = { &g->cg, &g->requests } };

	ws_courtesy_init(&s.courtesy);
	set_freezable();
	while (!kthread_should_stop()) {
		unsigned long known;
		u64 wake_ms;

		work(g, &s);
		try_to_freeze();
		wsc_resched();

		if (may_doze(g, &s)) {
			doze(g, &s);
			continue;
		}
		known = READ_ONCE(g->requests.pending) & ~(BIT(WS_TICK) | BIT(WS_REFIT));
		wake_ms = min(tick_due_ms(g, &s), g->meter.recount.due_ms);
		wait_event_freezable_timeout(g->requests.wake, has_news(&g->requests, known),
					     msecs_to_jiffies(wsp_less(wake_ms, ws_now_ms())));
	}
	return 0;
}

int ws_daemon_start(struct ws_group *g)
{
	g->daemon = kthread_run(daemon_main, g, "wsclock/%llu", g->cg.id);
	return PTR_ERR_OR_ZERO(g->daemon);
}

void ws_daemon_stop(struct ws_group *g)
{
	kthread_stop(g->daemon);
	ws_requests_refilled(&g->requests);
	forget(g, true);
}
