// SPDX-License-Identifier: GPL-2.0
/*
 * A host that behaves as the module does.
 *
 * A reference only sets bits in a page-table entry.  The policy learns of it
 * from the next sweep, which comes with the tick or when enough of memory has
 * turned over.  Spans are page tables, in address order.  Victims are chosen
 * in batches, and wait unmapped in a pool, from which a use rescues them.
 */
#include <err.h>
#include <stdlib.h>

#include "../../module/policy/replace/lean.h"
#include "../../module/policy/replace/sweep.h"
#include "engine_internal.h"

#define TABLE_SHIFT		9
#define SWEEPS_PER_TURNOVER	32

/* The module's batch of 64 is 1/256 of a 64 MiB cgroup; smaller memories scale it down. */
#define MAX_BATCH		64U
#define FRAMES_PER_VICTIM	256
#define POOL_BATCHES		3

/* Like the module's CPU budget: sweeps visit at most so many records for each reference. */
#define SWEEP_BUDGET		1024

/**
 * struct sampled - the mode's state
 * @entries: the page-table entry of each page, in the form of an observation
 * @tables: the first page of each span, and then the number of pages
 * @nr_tables: how many spans
 * @sources: what sweeps have shown of each process
 * @elapsed: each process's time since it was last swept
 * @pool: the victims that still have their frames, oldest first
 * @pooled: how many
 * @batch: victims asked for at a time
 * @since_sweep: time since the last sweep
 * @evicted: victims since then
 * @rescued: and candidates that were used again
 * @refs_at_sweep: references before then
 * @turnover: victims that bring on the next
 * @lean: what has become of recent victims
 */
struct sampled {
	u8 *entries;
	u32 *tables, nr_tables;
	struct wsp_source *sources;
	u64 *elapsed;
	u32 pool[POOL_BATCHES * MAX_BATCH], pooled, batch;
	u64 since_sweep, evicted, rescued, refs_at_sweep, turnover;
	struct wsp_lean lean;
};

static bool table_span(struct wsp_ring *ring, u64 key, struct wsp_span *span)
{
	struct engine *engine = (struct engine *)ring;
	struct sampled *host = engine->state;

	if (key >= host->nr_tables)
		return false;
	span->pages = &engine->records[host->tables[key]];
	span->nr = host->tables[key + 1] - host->tables[key];
	span->owner = &host->sources[engine_process(engine, host->tables[key])].owner;
	span->key = key;
	return true;
}

/* Sweep the process whose first span is @key, and return the next one's. */
static u64 sweep_process(struct engine *engine, u64 key)
{
	struct sampled *host = engine->state;
	u32 process = engine_process(engine, host->tables[key]);
	struct wsp_source *source = &host->sources[process];
	/* A reference is to the policies what a millisecond of CPU time is in the module. */
	const struct wsp_sweep sweep = {
		.policy = engine->config.policy,
		.tau_ms = engine->config.tau,
		.idle_ms = 1,
		.cpu_ns = host->elapsed[process] * WSP_NS_PER_MS,
	};
	struct wsp_span span;

	wsp_sweep_begin(&sweep, source);
	host->elapsed[process] = 0;
	for (; table_span(&engine->ring, key, &span) && span.owner == &source->owner; key++) {
		u8 *entries = &host->entries[host->tables[key]];

		wsp_sweep_span(&sweep, source, span.pages, entries, span.nr);
		for (unsigned int i = 0; i < span.nr; i++)
			entries[i] &= ~WSP_SEEN_USED;
	}
	wsp_sweep_end(&sweep, source);
	engine->stats.sweeps++;
	return key;
}

static void sweep(struct engine *engine)
{
	struct sampled *host = engine->state;
	u64 resident = 0, known = 0;

	for (u64 key = 0; key < host->nr_tables;)
		key = sweep_process(engine, key);
	for (u32 i = 0; i < engine->trace->nr_processes; i++) {
		resident += host->sources[i].owner.census.resident;
		known += host->sources[i].owner.census.known;
	}
	host->turnover = wsp_sweep_turnover(resident, known - resident, SWEEPS_PER_TURNOVER);
	wsp_lean_update(&host->lean, host->rescued, resident);
	host->since_sweep = 0;
	host->evicted = 0;
	host->rescued = 0;
	host->refs_at_sweep = engine->stats.refs;
}

static bool can_afford_sweep(const struct engine *engine)
{
	const struct sampled *host = engine->state;

	return engine->stats.refs - host->refs_at_sweep >= engine->trace->nr_pages / SWEEP_BUDGET;
}

static bool take(struct wsp_ring *ring, const struct wsp_span *span, unsigned int index)
{
	struct engine *engine = (struct engine *)ring;
	struct sampled *host = engine->state;
	u32 page = span->pages + index - engine->records;

	if (host->entries[page] & WSP_SEEN_USED) {
		span->pages[index].flags |= WSP_HELD;
		return false;
	}
	engine->stats.writebacks += !!(host->entries[page] & WSP_DIRTY);
	host->entries[page] = 0;
	host->pool[host->pooled++] = page;
	host->evicted++;
	wsp_lean_chosen(&host->lean, span->owner, wsp_age(span->owner, &span->pages[index]), 1);
	wsp_evicted(span->owner, &span->pages[index]);
	ring->stop = host->pooled >= POOL_BATCHES * host->batch >> host->lean.on ||
		     host->batch == 1;
	return true;
}

static void fill_pool(struct engine *engine)
{
	const struct wsp_policy *policy = engine->config.policy;
	struct sampled *host = engine->state;
	unsigned int fruitless = 0;

	engine->ring.stop = false;
	while (!engine->ring.stop) {
		u32 before = host->pooled;

		if (host->evicted > host->turnover >> host->lean.on && can_afford_sweep(engine))
			sweep(engine);
		policy->select(&engine->ring, host->batch);
		if (host->pooled > before)
			continue;
		if (host->pooled)
			break;
		/* Every page is newer than the last sweep, or has been used since. */
		if (fruitless++)
			errx(EXIT_FAILURE, "%s found no victim", policy->name);
		sweep(engine);
	}
}

static void leave_pool(struct sampled *host, u32 place)
{
	host->pooled--;
	memmove(&host->pool[place], &host->pool[place + 1],
		(host->pooled - place) * sizeof(*host->pool));
}

static u32 sampled_evict(struct engine *engine)
{
	struct sampled *host = engine->state;
	u32 victim;

	if (!host->pooled || host->pooled < host->batch >> host->lean.on)
		fill_pool(engine);
	victim = host->pool[0];
	leave_pool(host, 0);
	return victim;
}

static void sampled_load(struct engine *engine, u32 page)
{
	struct sampled *host = engine->state;

	host->entries[page] = WSP_RESIDENT;
	if (engine->unused[page] && engine->records[page].flags & WSP_KNOWN)
		engine->records[page].flags |= WSP_PREPAGED;
}

static void sampled_use(struct engine *engine, size_t index, const struct engine_step *step)
{
	struct sampled *host = engine->state;
	u32 time = engine_step_time(engine, step), place = 0;

	if (!(host->entries[step->page] & WSP_RESIDENT)) {
		while (host->pool[place] != step->page)
			place++;
		leave_pool(host, place);
		host->rescued++;
	}
	host->entries[step->page] |= WSP_RESIDENT | WSP_SEEN_USED | (step->write ? WSP_DIRTY : 0);
	host->elapsed[engine_process(engine, step->page)] += time;
	host->since_sweep += time;
	if (host->since_sweep >= engine->config.tick && can_afford_sweep(engine))
		sweep(engine);
}

static void sampled_start(struct engine *engine)
{
	const struct engine_trace *trace = engine->trace;
	const struct engine_page *pages = trace->pages;
	struct sampled *host = engine_alloc(1, sizeof(*host));

	host->entries = engine_alloc(trace->nr_pages, sizeof(*host->entries));
	host->sources = engine_alloc(trace->nr_processes, sizeof(*host->sources));
	host->elapsed = engine_alloc(trace->nr_processes, sizeof(*host->elapsed));
	host->tables = engine_alloc(trace->nr_pages + 1UL, sizeof(*host->tables));
	for (u32 i = 0; i < trace->nr_pages; i++)
		if (!i || pages[i].process != pages[i - 1].process ||
		    (pages[i].number ^ pages[i - 1].number) >> TABLE_SHIFT)
			host->tables[host->nr_tables++] = i;
	host->tables[host->nr_tables] = trace->nr_pages;
	host->batch = clamp(engine->config.frames / FRAMES_PER_VICTIM, 1U, MAX_BATCH);

	engine->state = host;
	engine->ring.span = table_span;
	engine->ring.evict = take;
	engine->ring.clean = take;
}

static void sampled_stop(struct engine *engine)
{
	struct sampled *host = engine->state;

	free(host->entries);
	free(host->sources);
	free(host->elapsed);
	free(host->tables);
}

const struct wsp_owner *engine_owner(const struct engine *engine, u32 process)
{
	const struct sampled *host = engine->state;

	return &host->sources[process].owner;
}

const struct engine_mode engine_sampled = {
	.start = sampled_start,
	.stop = sampled_stop,
	.evict = sampled_evict,
	.load = sampled_load,
	.use = sampled_use,
};
