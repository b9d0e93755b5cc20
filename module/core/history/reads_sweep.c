// SPDX-License-Identifier: GPL-2.0
/*
 * Sweeps the table of a cgroup's cache, as sweep.c does a process's page tables.
 */
#include "compat/task.h"
#include "policy/replace/skim.h"
#include "reads.h"

/* Spans swept at a time, as for page tables. */
#define SLICE_SPANS	32

/* Nobody tells us when the kernel frees a page, so each sweep checks one frame in so many. */
#define CHECK_SHARE	16

static void check_frames(struct ws_reads *r, struct wsp_table_span *span)
{
	unsigned int i;

	for (i = 0; i < WSP_TABLE_SPAN; i++) {
		struct folio *folio;
		u64 file;

		if ((READ_ONCE(span->seen[i]) & (WSP_RESIDENT | WSP_SEEN_USED)) != WSP_RESIDENT)
			continue;
		folio = ws_reads_folio(r, (struct wsp_slot) { span, i }, &file);
		if (folio)
			folio_put(folio);
	}
}

static void sweep_table(struct ws_reads *r, struct wsp_table *table, enum ws_extent extent,
			u32 weight_pct, u64 now_ms)
{
	u32 checks = table->nr_spans / (extent == WS_EVERYONE ? 1 : CHECK_SHARE) + 1, i;
	u64 real_ns = (u64)((u32)now_ms - r->past.clock.now.real_ms) * NSEC_PER_MSEC;
	struct ws_history *h = r->history;
	struct wsp_sweep sweep = {
		.policy = ws_policy(h->cg),
		.tau_ms = h->cg->set.tau_ms,
		.idle_ms = h->cg->set.idle_ms,
		.now_ms = now_ms,
		.weight_pct = weight_pct,
		/* Readers on several CPUs do not make a second any shorter. */
		.cpu_ns = min(r->cpu_ns, real_ns) ?: READ_ONCE(r->touched),
	};
	struct wsp_skim skim;

	r->cpu_ns = 0;
	WRITE_ONCE(r->touched, false);
	spin_lock(&h->figures_lock);
	wsp_sweep_begin(&sweep, &r->past);
	spin_unlock(&h->figures_lock);
	skim = wsp_skim_begin(&sweep, &r->past, table->nr_spans, extent <= WS_BRIEF);

	for (i = 0; i < table->nr_spans; i++) {
		struct wsp_table_span *span = &table->spans[i];

		if (i % SLICE_SPANS == SLICE_SPANS - 1)
			ws_sweep_yield(h);
		if ((i + table->nr_spans - r->next_check) % table->nr_spans < checks)
			check_frames(r, span);
		sweep.policy = ws_policy(h->cg);
		wsp_skim_span(&sweep, &r->past, &skim, span);
		wsc_resched();
	}
	r->next_check = (r->next_check + checks) % table->nr_spans;

	spin_lock(&h->figures_lock);
	wsp_sweep_end(&sweep, &r->past);
	spin_unlock(&h->figures_lock);
}

void ws_reads_sweep(struct ws_reads *r, enum ws_extent extent, u32 weight_pct,
		    struct ws_findings *found)
{
	const struct wsp_census *census = &r->past.owner.census;
	struct wsp_table *table = ws_reads_table(r);
	struct ws_cgroup *cg = r->history->cg;
	u64 now_ms = ws_now_ms(), strangers = READ_ONCE(r->strangers);

	if (table && (extent == WS_EVERYONE || READ_ONCE(r->touched) ||
		      ws_round_overdue(&cg->set, &r->past, now_ms))) {
		sweep_table(r, table, extent, weight_pct, now_ms);
		found->absent += census->known - census->resident;
		found->cache_refaults = census->own_refaults;
	}
	found->cache_resident = census->resident;
	found->cache_wss = census->wss;
	found->strangers = wsp_less(strangers, r->counted);
	r->counted += found->strangers;
}
