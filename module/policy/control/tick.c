// SPDX-License-Identifier: GPL-2.0
/*
 * Joins the policies that steer processes: rates give demand and the verdict on
 * thrashing, the verdict gives turns, and turns give grants.
 */
#include "../fade.h"
#include "tick.h"

/* Rates mean little over less than this. */
#define INTERVAL_MS	100

/* How long the rates that steer, and those that are only reported, remember. */
#define PROCESS_MS	(3 * INTERVAL_MS)
#define REPORT_MS	(4 * PROCESS_MS)

/* A process is expected to go on growing for this much of its CPU time. */
#define GROWTH_MS	300

/* Recent faults and growth are kept in thousandths, so that a few can fade. */
#define UNIT		1000

#define for_each_process(p, processes) for ((p) = (processes); (p); (p) = (p)->next)

static void add_work(struct wsp_work *sum, const struct wsp_work *work, u32 unit)
{
	sum->cpu_ns += work->cpu_ns;
	sum->user_ns += work->user_ns;
	sum->faults += work->faults * unit;
	sum->growth += work->growth * unit;
}

void wsp_work_add(struct wsp_work *sum, const struct wsp_work *work)
{
	add_work(sum, work, 1);
}

static void fade_work(struct wsp_work *work, u64 elapsed_ms, u64 span_ms)
{
	work->cpu_ns = wsp_fade(work->cpu_ns, elapsed_ms, span_ms);
	work->user_ns = wsp_fade(work->user_ns, elapsed_ms, span_ms);
	work->faults = wsp_fade(work->faults, elapsed_ms, span_ms);
	work->growth = wsp_fade(work->growth, elapsed_ms, span_ms);
}

/* One of @recent's counts, for each @ms of its CPU time. */
static u32 rate(const struct wsp_work *recent, u64 count, u32 ms)
{
	return wsp_u32(count * (ms * WSP_NS_PER_MS / UNIT) / max(recent->cpu_ns, WSP_NS_PER_MS));
}

static void describe(struct wsp_process *p)
{
	add_work(&p->recent, &p->lately, UNIT);
	p->claim.fault_rate = rate(&p->recent, p->recent.faults, 1000);
	p->job.growth = rate(&p->recent, p->recent.growth, GROWTH_MS);
	p->job.useful_ms = p->lately.user_ns / WSP_NS_PER_MS;
	p->job.cold = wsp_job_lacks(&p->job, p->claim.resident);
	p->job.next = p->next ? &p->next->job : NULL;
	p->job.run = true;
}

static void end_interval(struct wsp_control *c, u64 available)
{
	struct wsp_interval *i = &c->ended;

	*i = c->open;
	c->open = (struct wsp_interval) {};
	/* PSI takes a refault for plain I/O unless the kernel had thought the page hot. */
	if (i->refaults && i->work.faults)
		i->stall_ns = max(i->stall_ns, i->io_ns);
	wsp_thrash_update(&c->thrash, &(struct wsp_pressure) {
		.elapsed_ms = wsp_u32(i->ms),
		.demand = c->demand,
		.available = available,
		.refaults = wsp_u32(i->refaults),
		.first_reads = wsp_u32(i->first_reads),
		.stall_ms = wsp_u32(i->stall_ns / WSP_NS_PER_MS),
		.useful_ms = wsp_u32(i->work.user_ns / WSP_NS_PER_MS),
	});

	c->recent_stall_ns = wsp_fade(c->recent_stall_ns, i->ms, REPORT_MS) + i->stall_ns;
	fade_work(&c->recent, i->ms, REPORT_MS);
	add_work(&c->recent, &i->work, UNIT);
}

void wsp_measure(struct wsp_control *c, const struct wsp_tick *tick, const struct wsp_work *work,
		 u64 demand)
{
	c->demand = demand;
	wsp_work_add(&c->open.work, work);
	c->open.ms += tick->elapsed_ms;
	c->open.refaults += tick->refaults;
	c->open.first_reads += tick->first_reads;
	c->open.stall_ns += tick->stall_ns;
	c->open.io_ns += tick->io_ns;

	c->ended = (struct wsp_interval) {};
	if (c->open.ms >= INTERVAL_MS)
		end_interval(c, tick->available);
}

static void meter(struct wsp_control *c, const struct wsp_tick *tick,
		  struct wsp_process *processes)
{
	struct wsp_work work = {};
	struct wsp_process *p;
	u64 demand = 0;

	for_each_process(p, processes) {
		describe(p);
		wsp_work_add(&work, &p->lately);
		if (wsp_job_contends(&p->job))
			demand += p->job.need;
	}
	wsp_measure(c, tick, &work, demand);
	for_each_process(p, c->ended.ms ? processes : NULL)
		fade_work(&p->recent, c->ended.ms, PROCESS_MS);
}

/* A team's priority is divided among those of its members that take turns. */
static void weigh(const struct wsp_load *load, struct wsp_team *teams,
		  struct wsp_process *processes)
{
	const struct wsp_claim *c;
	struct wsp_process *p;
	struct wsp_team *t;

	wsp_for_each_team(t, teams)
		t->weights = 0;
	for_each_process(p, processes) {
		bool first = wsp_takes_turns(load, &p->job);

		for (c = &p->claim; first && c->team; c = &c->team->claim) {
			first = !c->team->weights;
			c->team->weights += c->priority;
		}
	}
	for_each_process(p, processes) {
		u64 weight = p->claim.priority * (WSP_WEIGHT_MAX / WSP_PRIORITY_MAX);

		for (c = &p->claim; c->team; c = &c->team->claim)
			weight = weight * c->team->claim.priority /
				 max(c->team->weights, (u64)c->priority);
		p->job.priority = weight ?: 1;
	}
}

static void grant(const struct wsp_load *load, const struct wsp_tick *tick,
		  struct wsp_process *processes)
{
	struct wsp_allocator allocator = tick->allocator;
	struct wsp_claim *claims = NULL;
	struct wsp_process *p;

	/* Then someone is over its grant until the next sweep shows the newcomers. */
	if (tick->unswept_share)
		allocator.frames -= allocator.frames / tick->unswept_share;

	for_each_process(p, processes) {
		/* While processes take turns, memory is for those whose turn it is. */
		if (!p->job.run) {
			p->claim.grant = 0;
			continue;
		}
		if (load->engaged && !p->job.loading_ms &&
		    (!wsp_job_contends(&p->job) || wsp_out_of_turn(load, &p->job)))
			p->claim.wss = min((u64)p->claim.wss, load->available / 16);
		p->claim.next = claims;
		claims = &p->claim;
	}
	wsp_allocate(&allocator, claims);
}

void wsp_tick(struct wsp_control *c, const struct wsp_tick *tick, struct wsp_process *processes)
{
	meter(c, tick, processes);
	c->load.available = tick->available;
	c->load.cpus = tick->cpus;
	c->load.quota_pct = tick->quota_pct;
	c->load.budget = tick->budget;
	c->load.max_suspend_ms = tick->max_suspend_ms;
	if (tick->load_control) {
		weigh(&c->load, tick->allocator.teams, processes);
		wsp_load_decide(&c->load, &c->thrash, processes ? &processes->job : NULL,
				tick->elapsed_ms);
	} else {
		c->load.engaged = false;
	}
	grant(&c->load, tick, processes);
}

u32 wsp_fault_rate(const struct wsp_control *c)
{
	return rate(&c->recent, c->recent.faults, 1000);
}

/* A quarter of the time, and ten times as long as was spent in user mode. */
bool wsp_stalling(const struct wsp_control *c)
{
	return c->recent_stall_ns > max(REPORT_MS / 4 * WSP_NS_PER_MS, 10 * c->recent.user_ns);
}

bool wsp_at_rest(const struct wsp_control *c)
{
	return !c->recent.faults && c->recent_stall_ns < WSP_NS_PER_MS / 100 && !c->thrash.on &&
	       !c->load.engaged;
}

u64 wsp_slowdown_pct(const struct wsp_control *c)
{
	return c->recent_stall_ns * 100 / max(c->recent.cpu_ns, WSP_NS_PER_MS);
}

u64 wsp_fault_service_ns(const struct wsp_control *c)
{
	return c->recent_stall_ns * UNIT / max(c->recent.faults, (u64)1);
}
