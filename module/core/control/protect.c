// SPDX-License-Identifier: GPL-2.0
/*
 * Tells load control what memory.min and memory.low have promised.
 *
 * A cgroup's protection covers its processes if their needs add up to no more.
 * Its usage would be the wrong measure, because reclaim brings that down to the
 * protection and no further.  A small service that reads files would hover just
 * above it, and a hog would sink to it whenever it was suspended.
 *
 * As in wsm_scope_covers(), any cgroup between a process and the shortage can
 * protect it, whatever those above can afford and whether or not the hierarchy
 * is mounted with memory_recursiveprot.  Suspending a process whose pages
 * eviction then spares would make no room.
 */
#include "mm/gauge.h"
#include "protect.h"

#define for_each_level(memcg, first, end) \
	for ((memcg) = (first); (memcg) && (memcg) != (end); (memcg) = parent_mem_cgroup(memcg))

/* @needs has the sum for each protected cgroup below the attached one, by id. */
static unsigned long need_of(struct xarray *needs, struct mem_cgroup *memcg)
{
	return xa_to_value(xa_load(needs, memcg->css.id));
}

/* NULL if it has left since the roll call. */
static struct mem_cgroup *memcg_of(struct ws_jobs *jobs, struct ws_job *job)
{
	struct mem_cgroup *memcg =
		mem_cgroup_from_task(rcu_dereference(job->proc.source.mm->owner));

	return wsm_within(memcg, jobs->cg->memcg) ? memcg : NULL;
}

/* A sum that is lost for want of memory errs towards suspending nobody. */
static void add_need(struct ws_jobs *jobs, struct ws_job *job, struct xarray *needs)
{
	struct mem_cgroup *memcg;

	for_each_level(memcg, memcg_of(jobs, job), jobs->cg->memcg)
		if (wsm_protection(memcg))
			xa_store(needs, memcg->css.id,
				 xa_mk_value(need_of(needs, memcg) + job->figures.job.need),
				 GFP_NOWAIT | __GFP_NOWARN);
}

/* A protection that falls short is shared out by need. */
static void cover(struct ws_jobs *jobs, struct ws_job *job, struct xarray *needs)
{
	struct wsp_job *j = &job->figures.job;
	struct mem_cgroup *memcg;

	for_each_level(memcg, memcg_of(jobs, job), jobs->cg->memcg) {
		unsigned long floor = wsm_protection(memcg), need;

		if (!floor)
			continue;
		need = need_of(needs, memcg);
		if (need <= floor)
			j->exempt = true;
		else
			j->kept = max_t(u64, j->kept,
					j->need * min(floor, wsm_usage(memcg)) / need);
	}
}

/* The attached cgroup's protection, or an ancestor's, holds only against a shortage above it. */
static bool covered_whole(struct ws_jobs *jobs, struct mem_cgroup *tightest, unsigned long demand)
{
	struct mem_cgroup *memcg;

	for_each_level(memcg, jobs->cg->memcg, tightest) {
		unsigned long floor = wsm_protection(memcg);

		if (floor &&
		    demand + wsp_less(wsm_usage(memcg), wsm_usage(jobs->cg->memcg)) <= floor)
			return true;
	}
	return false;
}

static bool outermost(struct ws_jobs *jobs, struct mem_cgroup *protected)
{
	struct mem_cgroup *memcg;

	for_each_level(memcg, parent_mem_cgroup(protected), jobs->cg->memcg)
		if (wsm_protection(memcg))
			return false;
	return true;
}

/* Protection that is not used reserves nothing, but cache and idle pages use it. */
static unsigned long unneeded(struct ws_jobs *jobs, struct xarray *needs)
{
	struct cgroup_subsys_state *css;
	unsigned long pages = 0;

	css_for_each_descendant_pre(css, &jobs->cg->memcg->css) {
		struct mem_cgroup *memcg = mem_cgroup_from_css(css);
		unsigned long floor = wsm_protection(memcg);

		if (floor && memcg != jobs->cg->memcg && outermost(jobs, memcg))
			pages += wsp_less(min(floor, wsm_usage(memcg)), need_of(needs, memcg));
	}
	return pages;
}

unsigned long ws_protect(struct ws_jobs *jobs, struct mem_cgroup *tightest)
{
	unsigned long demand = 0, pages;
	struct ws_job *job;
	struct xarray needs;
	bool all;

	xa_init(&needs);
	rcu_read_lock();
	ws_for_each_job(job, jobs) {
		if (wsp_job_contends(&job->figures.job)) {
			demand += job->figures.job.need;
			add_need(jobs, job, &needs);
		}
	}
	all = covered_whole(jobs, tightest, demand);
	ws_for_each_job(job, jobs) {
		job->figures.job.exempt |= all;
		job->figures.job.kept = 0;
		cover(jobs, job, &needs);
	}
	pages = unneeded(jobs, &needs);
	rcu_read_unlock();
	xa_destroy(&needs);
	return pages;
}
