// SPDX-License-Identifier: GPL-2.0
/*
 * Plans prepaging, for a process that resumes or whose next pages are foreseen,
 * and keeps account of what becomes of the pages.
 */
#include "compat/task.h"
#include "core/base/trace.h"
#include "fetch.h"

/* Time for a thread to take up a plan and carry it out. */
#define ERRAND_MS 1000

/* Adds to @plan up to @room absent pages that are no further than @reach from @age. */
static void plan_pages(struct mem_cgroup *memcg, struct ws_source *src, struct list_head *plan,
		       u32 age, u32 reach, unsigned long room)
{
	struct ws_chunk *chunk;
	unsigned long pages = 0, slots = wsm_fetch_room(memcg);

	ws_for_each_chunk(chunk, &src->chunks) {
		struct wsm_fetch *fetch = NULL;
		unsigned int i;

		for (i = 0; i < PTRS_PER_PTE && pages < room; i++) {
			const struct wsp_page *page = &chunk->pages[i];

			if (!wsp_fetchable(page) || (pages >= slots && !(page->flags & WSP_FILE)) ||
			    abs((s32)(wsp_age(&src->past.owner, page) - age)) > reach)
				continue;
			fetch = fetch ?: wsm_plan_extend(plan, chunk->base);
			if (!fetch)
				break;
			__set_bit(i, fetch->pages);
			__assign_bit(i, fetch->in_swap, !(page->flags & WSP_FILE));
			pages++;
		}
		wsc_resched();
	}
}

/*
 * A signal, a deadline or a process that sleeps can cut a plan short, so pages
 * count as prepaged only once they have been asked for.
 */
static void note_fetched(struct ws_cgroup *cg, struct ws_job *job, struct wsm_park *park)
{
	const struct wsm_fetch *fetch;

	while (park && (fetch = wsm_park_fetched(park))) {
		struct ws_chunk *chunk = ws_chunk_from(&job->proc.source.chunks, fetch->base);
		unsigned int i, pages = 0;

		if (!chunk || chunk->base != fetch->base)
			continue;
		for_each_set_bit(i, fetch->pages, PTRS_PER_PTE) {
			if (wsp_fetchable(&chunk->pages[i])) {
				chunk->pages[i].flags |= WSP_PREPAGED;
				pages++;
			}
		}
		job->fetching.pages += pages;
		ws_count(cg, WS_PREPAGED, pages);
		wsc_resched();
	}
}

void ws_fetch_note(struct ws_jobs *jobs, struct ws_job *job)
{
	note_fetched(jobs->cg, job, job->turn.park);
	note_fetched(jobs->cg, job, job->fetching.errand);
}

/* When turns end everyone resumes at once, and whole working sets would push each other out. */
void ws_fetch_working_set(struct ws_jobs *jobs, struct ws_job *job, struct list_head *plan)
{
	const struct wsp_load *load = &jobs->control->load;
	u64 share = load->available * job->figures.job.need / (jobs->control->demand ?: 1);
	struct ws_source *src = &job->proc.source;
	u32 oldest = wsp_less(src->past.window, 1);

	while (!load->engaged && oldest && wsp_distance(&src->past.owner, oldest) > share)
		oldest = oldest * 3 / 4;
	plan_pages(jobs->cg->memcg, src, plan, 0, oldest,
		   wsp_less(load->available - load->available / 8,
			    src->held + job->fetching.pages));
	job->fetching.until = src->past.clock.now.own_ms + src->past.window;
	job->fetching.foreseen = false;
}

static void fetch_ahead(struct mem_cgroup *memcg, struct ws_source *src, struct ws_fetching *f)
{
	const struct wsp_source *past = &src->past;
	struct wsp_forecast forecast;
	struct ws_chunk *chunk;
	LIST_HEAD(plan);

	if (!wsp_forecast_begin(&forecast, &f->ahead, &past->owner.census, &past->returns,
				f->pages))
		return;
	ws_for_each_chunk(chunk, &src->chunks) {
		wsp_forecast_count(&forecast, &past->owner, chunk->pages, PTRS_PER_PTE);
		wsc_resched();
	}
	plan_pages(memcg, src, &plan, forecast.due, wsp_forecast_reach(&forecast), forecast.pages);
	if (list_empty(&plan))
		return;
	f->until = past->clock.now.own_ms + forecast.due / 2;
	f->foreseen = true;
	f->errand = wsm_park_errand(src->pid, &plan, ERRAND_MS);
}

static void write_off(struct ws_jobs *jobs, struct ws_job *job)
{
	struct ws_source *src = &job->proc.source;
	struct ws_fetching *f = &job->fetching;
	struct ws_chunk *chunk;
	unsigned int i;

	if (!f->pages)
		return;
	ws_count(jobs->cg, WS_PREPAGED_WASTED, f->pages);
	jobs->control->load.trial.wasted += f->pages;
	/* Either the forecast was wrong, or its needs do not reach as far back as we thought. */
	if (f->foreseen)
		wsp_ahead_wasted(&f->ahead, f->pages);
	else if (f->pages > job->figures.job.need / 4)
		wsp_window_halve(&src->past);
	f->pages = 0;
	ws_for_each_chunk(chunk, &src->chunks)
		for (i = 0; i < PTRS_PER_PTE; i++)
			chunk->pages[i].flags &= ~WSP_PREPAGED;
}

void ws_fetch_finish(struct ws_jobs *jobs, struct ws_job *job, struct wsm_park *park)
{
	unsigned long fetched = READ_ONCE(park->fetched);

	note_fetched(jobs->cg, job, park);
	if (fetched)
		trace_wsclock_prepage(jobs->cg->id, pid_nr(job->proc.source.pid), fetched,
				      READ_ONCE(park->fetch_ns));
	wsm_park_destroy(park);
}

static void end_errand(struct ws_jobs *jobs, struct ws_job *job)
{
	ws_fetch_finish(jobs, job, job->fetching.errand);
	job->fetching.errand = NULL;
}

void ws_fetch_swept(struct ws_jobs *jobs, struct ws_job *job)
{
	const struct wsp_policy *policy = ws_policy(jobs->cg);
	struct ws_source *src = &job->proc.source;
	struct ws_fetching *f = &job->fetching;
	u32 used = min(src->past.owner.census.prepaged_used, f->pages);

	ws_count(jobs->cg, WS_PREPAGED_USED, used);
	jobs->control->load.trial.used += used;
	f->pages -= used;
	if (f->foreseen)
		wsp_ahead_used(&f->ahead, used);
	if ((s32)(src->past.clock.now.own_ms - f->until) > 0)
		write_off(jobs, job);

	if (f->errand && wsm_park_over(f->errand))
		end_errand(jobs, job);
	if (policy && policy->fetches_ahead && jobs->cg->set.prepage && !f->errand &&
	    !job->turn.park && !jobs->control->load.engaged && !job->proc.realtime)
		fetch_ahead(jobs->cg->memcg, src, f);
}

void ws_fetch_stop(struct ws_jobs *jobs, struct ws_job *job)
{
	if (job->fetching.errand)
		end_errand(jobs, job);
	write_off(jobs, job);
}
