// SPDX-License-Identifier: GPL-2.0
/*
 * A discrete-event model of a machine that pages.
 *
 * Processes take the CPUs in the order they become ready, for a quantum or
 * until they fault.  One device serves requests in order.  A first use needs a
 * frame but no I/O.  Dirty pages go out in batches, so they cost the device only
 * their transfer.  At each tick the machine does what the module's daemon does:
 * it measures, calls wsp_tick(), and carries out the answers.
 */
#include <stdlib.h>

#include "machine.h"
#include "process.h"

#define TICK_MS		20
#define TICK_NS		(TICK_MS * WSP_NS_PER_MS)
#define QUANTUM_NS	WSP_NS_PER_MS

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
 * @control: what the policies keep
 * @stats: the result
 */
struct machine {
	const struct machine_config *config;
	struct process *processes;
	u64 tau;
	u32 free_frames;
	u64 cpu_ns[MACHINE_MAX_CPUS], device_ns;
	u64 refaults, stall_ns;
	struct wsp_control control;
	struct machine_stats stats;
};

/* The page being fetched counts, so that a process at its grant replaces its own. */
static s64 excess(const struct process *p, const struct process *fetching)
{
	return (s64)p->figures.claim.resident + (p == fetching) - p->figures.claim.grant;
}

/* The suspended pay first; then whoever is furthest over its grant, or has the oldest page. */
static bool pays_before(const struct machine *m, const struct process *a, const struct process *b,
			const struct process *fetching)
{
	if ((a->figures.job.state == WSP_SUSPENDED) != (b->figures.job.state == WSP_SUSPENDED))
		return a->figures.job.state == WSP_SUSPENDED;
	if ((a->figures.job.state == WSP_LOADING) != (b->figures.job.state == WSP_LOADING))
		return b->figures.job.state == WSP_LOADING;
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
			if (p->figures.claim.resident && (!payer || pays_before(m, p, payer, to)))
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
		p->strays += waits && !page->working;
		process_step(p, now_ns, m->tau);
		now_ns += work_ns;
		p->figures.lately.cpu_ns += work_ns;
		p->figures.lately.user_ns += work_ns;
		if (waits) {
			p->ready_ns = read_pages(m, 1, now_ns);
			p->figures.lately.faults++;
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
	u64 ms = (now_ns - p->suspended_ns) / WSP_NS_PER_MS;

	m->stats.longest_ms = max(m->stats.longest_ms, ms);
}

static void resume(struct machine *m, struct process *p, u64 now_ns)
{
	wsp_job_enter(&m->control.load, &p->figures.job, WSP_RUNNING);
	note_suspension(m, p, now_ns);
}

/* Ends a suspension that could not last until @until_ns; returns whether it did. */
static bool expire(struct machine *m, struct process *p, u64 now_ns, double until_ns)
{
	if (until_ns <= p->suspended_ns + m->config->max_suspend_ns)
		return false;
	p->ready_ns = max(p->ready_ns, now_ns);
	wsp_job_interrupted(&p->figures.job);
	note_suspension(m, p, now_ns);
	return true;
}

/* Fetches a batch of the working set, oldest first. */
static void prepage(struct machine *m, struct process *p, u64 now_ns)
{
	const struct machine_config *c = m->config;
	double batch_ns = c->latency_ns + 2 * PREPAGE_BATCH * c->transfer_ns;
	u32 nr = 0;

	if (expire(m, p, now_ns, max(now_ns, m->device_ns) + batch_ns + TICK_NS))
		return;

	for (; p->to_load && nr < PREPAGE_BATCH; p->to_load = TAILQ_NEXT(p->to_load, in_window)) {
		if (!p->to_load->resident && p->figures.claim.resident < c->frames) {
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
		if (p->figures.job.state == WSP_SUSPENDED ||
		    (p->figures.job.state == WSP_RUNNING && *cpu_ns >= end_ns))
			continue;
		if (p->ready_ns < end_ns && (!next || p->ready_ns < next->ready_ns))
			next = p;
	}
	if (!next)
		return false;

	start_ns = max(next->ready_ns, *cpu_ns);
	if (next->figures.job.state == WSP_LOADING)
		prepage(m, next, next->ready_ns);
	else
		*cpu_ns = compute(m, next, start_ns);
	return true;
}

static void obey(struct machine *m, struct process *p, u64 now_ns)
{
	if (p->figures.job.state == WSP_RUNNING && !p->figures.job.run) {
		wsp_job_enter(&m->control.load, &p->figures.job, WSP_SUSPENDED);
		p->suspended_ns = now_ns;
		m->stats.suspensions++;
	} else if (p->figures.job.state == WSP_SUSPENDED && p->figures.job.run) {
		p->ready_ns = max(p->ready_ns, now_ns);
		p->to_load = TAILQ_FIRST(&p->window);
		if (m->config->no_prepage)
			resume(m, p, now_ns);
		else
			wsp_job_enter(&m->control.load, &p->figures.job, WSP_LOADING);
	} else if (p->figures.job.state == WSP_SUSPENDED) {
		expire(m, p, now_ns, now_ns + TICK_NS);
	}
}

static void tick(struct machine *m, u64 now_ns)
{
	const struct machine_config *c = m->config;
	const struct wsp_tick tick = {
		.allocator = { c->scheme, c->frames, MINIMUM_GRANT, c->pff_low, c->pff_high, NULL },
		.load_control = c->load_control,
		.max_suspend_ms = c->max_suspend_ns / WSP_NS_PER_MS,
		.cpus = c->cpus,
		.available = c->frames,
		.elapsed_ms = TICK_MS,
		.refaults = m->refaults,
		.stall_ns = min(m->stall_ns, (u64)(c->cpus * TICK_NS)),
	};
	struct process *p;

	for_each_process(p, m) {
		p->figures.claim.wss = p->wss;
		p->figures.job.need = p->wss;
		if (p->figures.lately.faults)
			p->figures.claim.strays = 2 * p->strays > p->figures.lately.faults;
	}
	wsp_tick(&m->control, &tick, &m->processes->figures);
	for_each_process(p, m) {
		obey(m, p, now_ns);
		p->figures.lately = (struct wsp_work) {};
		p->strays = 0;
	}
	m->stats.thrash_ms += m->control.thrash.on * TICK_MS;
	m->refaults = 0;
	m->stall_ns = 0;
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
		p->figures.claim.priority = c->nr_priorities ? c->priorities[i % c->nr_priorities] :
						       USUAL_PRIORITY;
		p->figures.job.active = true;
		if (i)
			p[-1].figures.next = &p->figures;
	}
}

struct machine_stats machine_run(const struct trace *trace, const struct machine_config *config)
{
	struct machine m = {
		.config = config,
		.tau = max(config->tau_ns / config->work_ns, 1.0),
		.free_frames = config->frames,
		.stats.slowest = U64_MAX,
	};
	u64 now_ns = 0, end_ns = config->duration_ns;
	struct process *p;

	start_processes(&m, trace);
	while (now_ns < end_ns) {
		now_ns = min((u64)(now_ns + TICK_NS), end_ns);
		while (advance(&m, now_ns))
			;
		tick(&m, now_ns);
	}

	for_each_process(p, &m) {
		if (p->figures.job.state != WSP_RUNNING)
			note_suspension(&m, p, now_ns);
		m.stats.refs += p->refs;
		m.stats.slowest = min(m.stats.slowest, p->refs);
		m.stats.fastest = max(m.stats.fastest, p->refs);
		process_end(p);
	}
	free(m.processes);
	return m.stats;
}
