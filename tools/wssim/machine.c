// SPDX-License-Identifier: GPL-2.0
/*
 * A discrete-event model of a machine that pages.
 *
 * Processes take the CPUs in the order they become ready, for a quantum or
 * until they fault.  One device serves requests in order.  A first use needs a
 * frame but no I/O.  Dirty pages go out in batches, so they cost the device only
 * their transfer.  At each tick the machine does what the module's daemon does:
 * it measures, asks module/policy/ for verdicts, and carries them out.
 */
#include <stdlib.h>

#include "machine.h"
#include "process.h"

#define NS_PER_MS	1000000ULL
#define TICK_MS		20
#define TICK_NS		(TICK_MS * NS_PER_MS)
#define QUANTUM_NS	NS_PER_MS

/* Fault rates remember about ten ticks. */
#define DECAY		0.9

#define PREPAGE_BATCH	64
#define MINIMUM_GRANT	16
#define USUAL_PRIORITY	100

#define for_each_process(p, m) \
	for ((p) = (m)->processes; (p) < (m)->processes + (m)->config->processes; (p)++)

/**
 * struct machine - one run
 * @config: its settings
 * @processes: as many as @config says
 * @tau: the working-set window, in references
 * @free_frames: frames that hold no page
 * @cpu_ns: when each CPU is next free
 * @device_ns: when the device is
 * @refaults: since the last tick, like the next
 * @stall_ns: time that processes have waited for pages
 * @thrash: the detector
 * @load: the scheduler of turns
 * @stats: the result
 */
struct machine {
	const struct machine_config *config;
	struct process *processes;
	u64 tau;
	u32 free_frames;
	u64 cpu_ns[MACHINE_MAX_CPUS], device_ns;
	u64 refaults, stall_ns;
	struct wsp_thrash thrash;
	struct wsp_load load;
	struct machine_stats stats;
};

/* The page being fetched counts, so that a process at its grant replaces its own. */
static s64 excess(const struct process *p, const struct process *fetching)
{
	return (s64)p->claim.resident + (p == fetching) - p->claim.grant;
}

/* The suspended pay first; then whoever is furthest over its grant, or has the oldest page. */
static bool pays_before(const struct machine *m, const struct process *a, const struct process *b,
			const struct process *fetching)
{
	if ((a->job.state == WSP_SUSPENDED) != (b->job.state == WSP_SUSPENDED))
		return a->job.state == WSP_SUSPENDED;
	if ((a->job.state == WSP_LOADING) != (b->job.state == WSP_LOADING))
		return b->job.state == WSP_LOADING;
	if (m->config->scheme == WSP_GLOBAL)
		return TAILQ_FIRST(&a->memory)->used_ns < TAILQ_FIRST(&b->memory)->used_ns;
	return excess(a, fetching) > excess(b, fetching);
}

static void give_frame(struct machine *m, struct process *to, struct page *page, u64 now_ns)
{
	struct process *p, *payer = NULL;

	if (m->free_frames) {
		m->free_frames--;
	} else {
		for_each_process(p, m)
			if (p->claim.resident && (!payer || pays_before(m, p, payer, to)))
				payer = p;
		if (process_evict(payer))
			m->device_ns = max(m->device_ns, now_ns) + m->config->transfer_ns;
	}
	process_fetch(to, page);
}

/* Returns when the pages will be in. */
static u64 read_pages(struct machine *m, u32 nr, u64 now_ns)
{
	m->device_ns = max(m->device_ns, now_ns);
	m->device_ns += m->config->latency_ns + nr * m->config->transfer_ns;
	return m->device_ns;
}

/* Runs @p until its quantum ends or it must wait; returns when the CPU is free. */
static u64 compute(struct machine *m, struct process *p, u64 now_ns)
{
	u64 end_ns = now_ns + QUANTUM_NS, work_ns = m->config->work_ns;

	while (now_ns < end_ns) {
		struct page *page = process_next_page(p);
		bool waits = !page->resident && page->used_refs;

		if (!page->resident)
			give_frame(m, p, page, now_ns);
		p->recent_strays += waits && !page->working;
		process_step(p, now_ns, m->tau);
		now_ns += work_ns;
		p->useful_ns += work_ns;
		if (waits) {
			p->ready_ns = read_pages(m, 1, now_ns);
			p->recent_faults++;
			m->stall_ns += p->ready_ns - now_ns;
			m->refaults++;
			m->stats.faults++;
			return now_ns;
		}
	}
	p->ready_ns = now_ns;
	return now_ns;
}

static void note_suspension(struct machine *m, const struct process *p, u64 now_ns)
{
	u64 ms = (now_ns - p->suspended_ns) / NS_PER_MS;

	m->stats.longest_ms = max(m->stats.longest_ms, ms);
}

static void resume(struct machine *m, struct process *p, u64 now_ns)
{
	wsp_job_enter(&m->load, &p->job, WSP_RUNNING);
	note_suspension(m, p, now_ns);
}

/* Fetches a batch of the working set, oldest first; a suspension's limit ends loading too. */
static void prepage(struct machine *m, struct process *p, u64 now_ns)
{
	const struct machine_config *c = m->config;
	double batch_ns = c->latency_ns + 2 * PREPAGE_BATCH * c->transfer_ns;
	u32 nr = 0;

	if (max(now_ns, m->device_ns) + batch_ns + TICK_NS > p->suspended_ns + c->max_suspend_ns)
		p->to_load = NULL;

	for (; p->to_load && nr < PREPAGE_BATCH; p->to_load = TAILQ_NEXT(p->to_load, in_window)) {
		if (!p->to_load->resident && p->claim.resident < c->frames) {
			give_frame(m, p, p->to_load, now_ns);
			nr++;
		}
	}
	m->stats.prepaged += nr;
	if (nr)
		p->ready_ns = read_pages(m, nr, now_ns);
	else
		resume(m, p, now_ns);
}

/* Does the next thing that happens before @end_ns; false if nothing does. */
static bool advance(struct machine *m, u64 end_ns)
{
	struct process *p, *next = NULL;
	u64 *cpu_ns = m->cpu_ns, start_ns;

	for (u32 i = 1; i < m->config->cpus; i++)
		if (m->cpu_ns[i] < *cpu_ns)
			cpu_ns = &m->cpu_ns[i];
	for_each_process(p, m) {
		if (p->job.state == WSP_SUSPENDED ||
		    (p->job.state == WSP_RUNNING && *cpu_ns >= end_ns))
			continue;
		if (p->ready_ns < end_ns && (!next || p->ready_ns < next->ready_ns))
			next = p;
	}
	if (!next)
		return false;

	start_ns = max(next->ready_ns, *cpu_ns);
	if (next->job.state == WSP_LOADING)
		prepage(m, next, next->ready_ns);
	else
		*cpu_ns = compute(m, next, start_ns);
	return true;
}

static void measure(struct machine *m)
{
	u64 stall_ms = min((u64)(m->stall_ns / NS_PER_MS), (u64)m->config->cpus * TICK_MS);
	struct wsp_pressure pressure = {
		.elapsed_ms = TICK_MS,
		.available = m->config->frames,
		.refaults = m->refaults,
		.stall_ms = stall_ms,
	};
	struct process *p;

	for_each_process(p, m) {
		pressure.demand += p->claim.wss;
		p->job.need = p->claim.wss;
		p->job.cold = wsp_job_lacks(&p->job, p->claim.resident);
		p->job.useful_ms = p->useful_ns / NS_PER_MS;
		p->useful_ns %= NS_PER_MS;
		pressure.useful_ms += p->job.useful_ms;
		if (p->job.state != WSP_RUNNING || p->recent_refs < 1)
			continue;
		p->claim.fault_rate = p->recent_faults / p->recent_refs * 1e9 / m->config->work_ns;
		p->claim.strays = 2 * p->recent_strays > p->recent_faults;
		p->recent_refs *= DECAY;
		p->recent_faults *= DECAY;
		p->recent_strays *= DECAY;
	}
	wsp_thrash_update(&m->thrash, &pressure);
	m->stats.thrash_ms += m->thrash.on * TICK_MS;
	m->refaults = 0;
	m->stall_ns %= NS_PER_MS;
}

static void control_load(struct machine *m, u64 now_ns)
{
	struct process *p;

	wsp_load_decide(&m->load, &m->thrash, &m->processes->job, TICK_MS);
	for_each_process(p, m) {
		if (p->job.state == WSP_RUNNING && !p->job.run) {
			wsp_job_enter(&m->load, &p->job, WSP_SUSPENDED);
			p->suspended_ns = now_ns;
			m->stats.suspensions++;
		} else if (p->job.state == WSP_SUSPENDED && p->job.run) {
			p->ready_ns = max(p->ready_ns, now_ns);
			p->to_load = TAILQ_FIRST(&p->window);
			if (m->config->no_prepage)
				resume(m, p, now_ns);
			else
				wsp_job_enter(&m->load, &p->job, WSP_LOADING);
		}
	}
}

static void allocate(struct machine *m)
{
	const struct wsp_allocator allocator = {
		.scheme = m->config->scheme,
		.frames = m->config->frames,
		.minimum = MINIMUM_GRANT,
		.pff_low = m->config->pff_low,
		.pff_high = m->config->pff_high,
	};
	struct wsp_claim *claims = NULL;
	struct process *p;

	for_each_process(p, m) {
		if (p->job.state == WSP_SUSPENDED) {
			p->claim.grant = 0;
			continue;
		}
		p->claim.next = claims;
		claims = &p->claim;
	}
	wsp_allocate(&allocator, claims);
}

static void start_processes(struct machine *m, const struct trace *trace)
{
	const struct machine_config *c = m->config;
	u32 kinds = trace->engine.nr_processes;

	m->processes = zeroed(c->processes, sizeof(*m->processes));
	for (u32 i = 0; i < c->processes; i++) {
		struct process *p = &m->processes[i];
		u32 copies = (c->processes - i % kinds - 1) / kinds + 1;

		process_start(p, trace, i % kinds);
		/* Copies start at different places, or they would move in step. */
		p->next = p->length * (i / kinds) / copies;
		p->claim.priority = c->nr_priorities ? c->priorities[i % c->nr_priorities] :
						       USUAL_PRIORITY;
		p->job.priority = p->claim.priority;
		p->job.active = true;
		if (i)
			p[-1].job.next = &p->job;
	}
}

struct machine_stats machine_run(const struct trace *trace, const struct machine_config *config)
{
	struct machine m = {
		.config = config,
		.tau = max(config->tau_ns / config->work_ns, 1.0),
		.free_frames = config->frames,
		.load = {
			.available = config->frames,
			.cpus = config->cpus,
			.max_suspend_ms = config->max_suspend_ns / NS_PER_MS,
		},
		.stats.slowest = U64_MAX,
	};
	u64 now_ns = 0, end_ns = config->duration_ns;
	struct process *p;

	start_processes(&m, trace);
	while (now_ns < end_ns) {
		now_ns = min((u64)(now_ns + TICK_NS), end_ns);
		while (advance(&m, now_ns))
			;
		measure(&m);
		if (config->load_control)
			control_load(&m, now_ns);
		allocate(&m);
	}

	for_each_process(p, &m) {
		if (p->job.state != WSP_RUNNING)
			note_suspension(&m, p, now_ns);
		m.stats.refs += p->refs;
		m.stats.slowest = min(m.stats.slowest, p->refs);
		m.stats.fastest = max(m.stats.fastest, p->refs);
		process_end(p);
	}
	free(m.processes);
	return m.stats;
}
