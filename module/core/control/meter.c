// SPDX-License-Identifier: GPL-2.0
/*
 * Measures a cgroup and its processes for wsp_tick(), and reports its verdicts.
 */
#include "core/base/trace.h"
#include "meter.h"
#include "protect.h"
#include "stuck.h"
#include "teams.h"

/* A process is busy if it uses a fiftieth of a CPU, and idle after so long without. */
#define BUSY_SHARE	50
#define ACTIVE_MS	200

/* A process is left 256 KiB: code, stack, and some data to work on. */
#define MINIMUM_GRANT	64

void ws_meter_init(struct ws_meter *m, struct ws_cgroup *cg)
{
	m->cg = cg;
	m->tick_ms = cg->attached_ms;
	wsc_flush_stats(cg->memcg);
	wsm_gauges_read(&m->gauges, cg->memcg, false);
	m->all_refaults = wsm_machine_refaults();
}

void ws_meter_read(struct ws_meter *m, u64 now_ms)
{
	unsigned long refaults = wsm_machine_refaults();

	ws_recount_read(&m->recount, m->cg->memcg, now_ms, &m->gauges);
	m->machine_refaults = wsp_less(refaults, m->all_refaults);
	m->all_refaults = refaults;
	m->elapsed_ms = now_ms - m->tick_ms;
	m->tick_ms = now_ms;
}

static void describe(const struct ws_meter *m, struct ws_job *job)
{
	const struct ws_proc *proc = &job->proc;
	const struct ws_source *src = &proc->source;
	const struct ws_activity *did = &proc->lately;
	struct ws_standing standing = ws_proc_standing(proc);
	struct wsp_process *p = &job->figures;

	if (proc->wanting || did->major || did->cpu * BUSY_SHARE > m->elapsed_ms * NSEC_PER_MSEC)
		job->busy_ms = m->tick_ms;
	p->lately = (struct wsp_work){ did->cpu, did->user, did->major,
				       src->past.grown - job->grown };
	job->grown = src->past.grown;

	p->claim.size = max_t(u32, wsp_less(src->past.owner.census.known, src->not_ours),
			      src->held);
	p->claim.resident = src->held;
	p->claim.wss = ws_source_wss(src);
	p->claim.priority = standing.priority;
	p->claim.strays = src->past.strays;
	p->job.active = job->busy_ms + ACTIVE_MS > m->tick_ms;
	p->job.exempt = standing.exempt || proc->realtime || pid_nr(src->pid) == 1;
	p->job.need = p->claim.wss + wsp_beyond_tau(&src->past);
}

/* Without swap, anonymous pages stay whether they are used or not. */
static unsigned long cold_anonymous(const struct wsp_owner *owner)
{
	unsigned long pages = 0;
	int bucket;

	for (bucket = WSP_AGE_BUCKETS - 1; bucket > wsp_bucket(owner->tau); bucket--)
		pages += owner->census.ages[0][bucket];
	return pages;
}

/* Its working set's pages that are locked in memory. */
static unsigned long locked_in_use(const struct ws_source *src)
{
	const struct wsp_census *census = &src->past.owner.census;

	return wsp_less(census->wss_resident, census->evictable - census->old + src->foreign_wss);
}

/* The pages that the jobs could have. */
static unsigned long available(const struct ws_meter *m, struct ws_jobs *jobs)
{
	struct wsm_scope scope = ws_scope(m->cg, m->cg->memcg);
	bool swaps = wsm_scope_swaps(&scope, m->cg->memcg);
	unsigned long stuck = swaps ? 0 : m->gauges.cache - m->gauges.file_cache;
	unsigned long locked = m->gauges.locked, promised = ws_protect(jobs, m->gauges.tightest);
	struct ws_job *job;

	ws_for_each_job(job, jobs) {
		if (wsp_job_contends(&job->figures.job))
			locked = wsp_less(locked, locked_in_use(&job->proc.source));
		if (!swaps)
			stuck += cold_anonymous(&job->proc.source.past.owner);
	}
	/* The same pages may be all three. */
	return wsp_less(m->gauges.available, max3(stuck, locked, promised));
}

static void report(struct ws_team *team)
{
	const struct wsp_control *c = &team->control;
	struct ws_branch *b = &team->branch;

	ws_branch_publish(b, WS_DEMAND, c->demand);
	ws_branch_publish(b, WS_AVAILABLE, team->available);
	if (!c->ended.ms)
		return;
	ws_branch_publish(b, WS_SLOWDOWN_PCT, wsp_slowdown_pct(c));
	ws_branch_publish(b, WS_FAULT_RATE, wsp_fault_rate(c));
	if (c->ended.work.faults)
		ws_branch_publish(b, WS_FAULT_SERVICE, wsp_fault_service_ns(c));
	ws_branch_count(b, WS_STALL, c->ended.stall_ns);
	ws_branch_count(b, WS_THRASH_MS, team->thrashing ? c->ended.ms : 0);
	if (c->thrash.on == team->thrashing)
		return;

	team->thrashing = c->thrash.on;
	ws_branch_count(b, WS_THRASH_EPISODES, c->thrash.on);
	ws_branch_publish(b, WS_THRASHING, c->thrash.on);
	if (b->parent)
		return;
	ws_announce(b->cg);
	trace_wsclock_thrash(b->id, c->thrash.on, c->demand, team->available, c->thrash.stall_pct);
}

static void grant(struct ws_cgroup *cg, struct ws_source *src, const struct wsp_claim *claim)
{
	if (src->share.grant != claim->grant)
		trace_wsclock_grant(cg->id, pid_nr(src->pid), claim->grant, claim->wss,
				    claim->resident, claim->fault_rate);
	src->share.grant = claim->grant;
}

void ws_meter_weigh(struct ws_meter *m, struct ws_jobs *jobs)
{
	struct ws_branch *top = jobs->roll->tree->top, *b;
	const struct ws_settings *set = &m->cg->set;
	struct wsp_tick tick = {
		.allocator = {
			.scheme = set->allocation,
			.minimum = MINIMUM_GRANT,
			.pff_low = set->pff_low,
			.pff_high = set->pff_high,
		},
		.unswept_share = max(set->sweeps_per_turnover / 2, 8U),
		.load_control = set->load_control,
		.max_suspend_ms = set->max_suspend_ms,
		.budget = set->turn_mb_per_s * (SZ_1M / PAGE_SIZE),
		.elapsed_ms = wsp_u32(m->elapsed_ms),
		.refaults = top->found.refaults,
		.first_reads = top->found.first_reads,
	};
	struct wsp_process *processes = NULL;
	struct ws_job *job;
	u64 held = 0;

	m->written = 0;
	m->writing = false;
	ws_for_each_job(job, jobs) {
		describe(m, job);
		held += job->proc.source.held;
		m->writing |= job->proc.lately.written > 0;
		if (ws_job_faulting(jobs, job))
			m->written += job->proc.lately.written >> PAGE_SHIFT;
		job->figures.next = processes;
		processes = &job->figures;
	}
	ws_teams_describe(jobs, &tick);
	wsm_gauges_confine(&m->gauges, &jobs->roll->nodes);
	tick.available = available(m, jobs);
	tick.allocator.frames = wsp_u32(min(tick.available, held + wsm_headroom(m->cg->memcg)));
	wsm_stall_read(&top->stall_clock, top->cgroup, &tick.stall_ns, &tick.io_ns);

	wsp_tick(jobs->control, &tick, processes);
	ws_teams_measure(jobs, &tick, m->tick_ms);
	ws_publish(m->cg, WS_TURN_MS, jobs->control->load.turn_ms);
	ws_publish(m->cg, WS_CPU_PCT, min(tick.cpus * 100, tick.quota_pct));
	ws_for_each_branch(b, jobs->roll->tree) {
		report(ws_team_of(b));
		ws_stuck_check(ws_team_of(b), m->tick_ms);
	}
	ws_for_each_job(job, jobs)
		grant(m->cg, &job->proc.source, &job->figures.claim);
}
