/* SPDX-License-Identifier: GPL-2.0 */
/* Load control: choosing who runs. */
#ifndef WSP_LOAD_H
#define WSP_LOAD_H

#include "../backoff.h"
#include "thrash.h"

#define WSP_WEIGHT_MAX 1000000

enum wsp_job_state {
	WSP_RUNNING,
	WSP_LOADING,	/* admitted, and its working set is being fetched */
	WSP_SUSPENDED,
};

/**
 * struct wsp_job - a process, as load control knows it; starts as all zeroes
 * @next: the next process, or NULL
 * @need: pages it needs in order to run well
 * @growth: pages that it is about to add to those
 * @kept: those of @need that stay in memory even while it is suspended
 * @priority: its weight against the others; 1 to WSP_WEIGHT_MAX
 * @useful_ms: its time in user mode since the last decision
 * @cold: much of what it needs is not resident
 * @active: it has lately run, or waited for a CPU or a page
 * @exempt: it must never be suspended
 * @run: the answer: should it be running, or loading in order to?
 * @state: changed by the host, through wsp_job_enter()
 * @state_ms: time in @state
 * @loading_ms: time spent on a load that is not finished, or 0 if there is none
 * @progress: its recent time in user mode, in microseconds
 * @service: the good that its turns have done it, divided by its priority
 * @has_turn: it runs because it was let in, and did not just arrive, wake or break out
 * @overdue: a suspension has ended, and it has had no turn since
 */
struct wsp_job {
	struct wsp_job *next;
	u32 need, growth, kept, priority, useful_ms;
	bool cold, active, exempt;
	bool run;
	enum wsp_job_state state;
	u32 state_ms, loading_ms;
	u64 progress, service;
	bool has_turn, overdue;
};

/**
 * struct wsp_trial - what turns have done since they were last judged
 * @ms: how long that has been
 * @useful: the detector's useful_pct, times @ms
 * @used: added to by the host: prepaged pages that were used
 * @wasted: and that were not
 */
struct wsp_trial {
	u64 ms, useful, used, wasted;
};

/**
 * struct wsp_load - the scheduler of turns; starts as all zeroes
 * @available: set by the host: pages there are
 * @cpus: set by the host: CPUs there are
 * @quota_pct: set by the host: the percent of one CPU that the jobs may use, or 0 for all
 * @max_suspend_ms: set by the host: the longest suspension, loading included
 * @budget: set by the host: pages a second that turns may move, or 0 for any number
 * @moved: added to by the host: pages that they have moved since the last decision
 * @debt: what they have moved beyond the budget, in thousandths of a page
 * @engaged: processes are taking turns
 * @calm_ms: how long everyone has fitted
 * @swap_ms: the recent cost of bringing a process in
 * @turn_ms: the length of a turn at the highest priority
 * @shortfall: work lost lately for want of turns, in percent of a CPU times ms
 * @pass_pct: the detector's useful_pct that turns must reach
 * @trial: how they are doing
 * @rechecks: how long a trial has become, if turns were stopped and proved to be needed
 * @retry_ms: time before turns that did not pay are tried again
 */
struct wsp_load {
	u64 available;
	u32 cpus, quota_pct, max_suspend_ms, budget;
	u64 moved, debt;
	bool engaged;
	u32 calm_ms, swap_ms, turn_ms;
	s64 shortfall;
	u32 pass_pct;
	struct wsp_trial trial;
	struct wsp_backoff rechecks;
	u32 retry_ms;
};

/**
 * wsp_load_decide() - set each job's @run
 * @load: the scheduler
 * @thrash: the detector, up to date
 * @jobs: a list
 * @elapsed_ms: time since the last call; while @load is engaged, some tens
 */
void wsp_load_decide(struct wsp_load *load, const struct wsp_thrash *thrash,
		     struct wsp_job *jobs, u32 elapsed_ms);

/** wsp_takes_turns() - would @load have @job wait for the others? */
bool wsp_takes_turns(const struct wsp_load *load, const struct wsp_job *job);

/** wsp_out_of_turn() - while @load is engaged, does @job run without having been let in? */
bool wsp_out_of_turn(const struct wsp_load *load, const struct wsp_job *job);

/** wsp_job_enter() - note that @job is now in @state; the end of loading times a swap */
void wsp_job_enter(struct wsp_load *load, struct wsp_job *job, enum wsp_job_state state);

/**
 * wsp_job_interrupted() - note that a signal or the time limit has ended a suspension
 * @job: now runs out of turn; if it was loading it keeps its place, and will be suspended to go on
 */
void wsp_job_interrupted(struct wsp_job *job);

/** wsp_job_lacks() - is @job cold, with so many pages @resident? */
static inline bool wsp_job_lacks(const struct wsp_job *job, u32 resident)
{
	return resident < job->need - job->need / 4;
}

/** wsp_job_contends() - does @job want memory now? */
static inline bool wsp_job_contends(const struct wsp_job *job)
{
	return job->active || job->state != WSP_RUNNING;
}

#endif /* WSP_LOAD_H */
