// SPDX-License-Identifier: GPL-2.0
/*
 * Carries out load control: parks the processes that the policy suspends, swaps
 * them out as far as others need the room, and prepages them when they resume.
 */
#include "core/base/trace.h"
#include "core/reclaim/evict.h"
#include "fetch.h"
#include "turns.h"

/*
 * A signal ends a suspension, so a process with a timer would never wait its
 * turn.  After this many escapes in a row, one suspension puts off timers
 * and the like.
 */
#define MAX_ESCAPES 3

/* Time for a thread that is not asleep to reach its park: half the shortest suspension. */
#define ARRIVAL_MS 50

/* Swapped out between two looks at the clock: 4 MiB. */
#define ROOM_STEP 1024UL

static void suspend(struct ws_jobs *jobs, struct ws_job *job, u64 now_ms)
{
	struct ws_source *src = &job->proc.source;
	struct ws_cgroup *cg = jobs->cg;

	job->turn.park = wsm_park_create(cg->set.max_suspend_ms, job->turn.escapes >= MAX_ESCAPES);
	if (!job->turn.park)
		return;

	/* What an unfinished load has fetched is still to be used. */
	if (!job->figures.job.loading_ms)
		ws_fetch_stop(jobs, job);
	wsp_job_enter(&jobs->control->load, &job->figures.job, WSP_SUSPENDED);
	job->turn.since_ms = now_ms;
	src->share.suspended_ms = now_ms;
	ws_count(cg, WS_SUSPENDED, 1);
	ws_branch_count_up(src->branch, WS_SUSPENSIONS, 1);
	ws_announce(cg);
	trace_wsclock_suspend(cg->id, pid_nr(src->pid), src->past.owner.census.wss);
	/* Pages that it used since its last sweep cannot go until the next. */
	ws_request(jobs->daemon, WS_SWEEP_SOON);
}

static void stop_waiting(struct ws_cgroup *cg, struct ws_job *job)
{
	if (job->figures.job.state != WSP_SUSPENDED)
		return;
	job->proc.source.share.suspended_ms = 0;
	ws_count(cg, WS_SUSPENDED, -1);
	ws_announce(cg);
}

/* A process that was suspended only in order to be loaded must first get there. */
static bool ready_to_load(const struct ws_job *job, u64 now_ms)
{
	return READ_ONCE(job->turn.park->waiting) || now_ms - job->turn.since_ms >= ARRIVAL_MS;
}

static void start_loading(struct ws_jobs *jobs, struct ws_job *job)
{
	LIST_HEAD(plan);

	if (jobs->cg->set.prepage)
		ws_fetch_working_set(jobs, job, &plan);
	stop_waiting(jobs->cg, job);
	wsp_job_enter(&jobs->control->load, &job->figures.job, WSP_LOADING);
	wsm_park_call(job->turn.park, &plan);
}

static void note_moved(struct ws_jobs *jobs, unsigned long pages)
{
	jobs->control->load.moved += pages;
	ws_count(jobs->cg, WS_TURN_MOVED, pages);
}

static void release(struct ws_jobs *jobs, struct ws_job *job, u64 now_ms)
{
	struct wsp_load *load = &jobs->control->load;
	struct ws_turn *turn = &job->turn;
	bool signalled = READ_ONCE(turn->park->signalled);

	stop_waiting(jobs->cg, job);
	if (signalled)
		turn->escapes++;
	else
		turn->escapes = turn->park->deaf ? MAX_ESCAPES - 1 : 0;

	/* Only a load that fetched something says what a swap costs, or is worth going on with. */
	if (!READ_ONCE(turn->park->fetched))
		wsp_job_enter(load, &job->figures.job, WSP_SUSPENDED);
	if (signalled || wsm_park_expired(turn->park))
		wsp_job_interrupted(&job->figures.job);
	else
		wsp_job_enter(load, &job->figures.job, WSP_RUNNING);
	/* It could not be busy while it was held. */
	job->busy_ms = now_ms;

	note_moved(jobs, READ_ONCE(turn->park->fetched));
	ws_fetch_finish(jobs, job, turn->park);
	turn->park = NULL;
	trace_wsclock_resume(jobs->cg->id, pid_nr(job->proc.source.pid), now_ms - turn->since_ms);
}

void ws_turns_leave(struct ws_jobs *jobs, struct ws_job *job)
{
	if (job->turn.park)
		release(jobs, job, ws_now_ms());
	ws_fetch_stop(jobs, job);
}

void ws_turns_collect(struct ws_jobs *jobs, struct ws_reclaimer *rc, u64 now_ms)
{
	struct ws_job *job;

	note_moved(jobs, rc->swapped_out);
	rc->swapped_out = 0;
	ws_for_each_job(job, jobs) {
		if (!job->turn.park)
			continue;
		wsm_park_heed(job->turn.park, job->proc.source.pid, &job->turn.heeded);
		if (wsm_park_over(job->turn.park) || !jobs->cg->set.load_control)
			release(jobs, job, now_ms);
	}
}

unsigned long ws_turns_obey(struct ws_jobs *jobs, u64 now_ms)
{
	unsigned long lacking = 0;
	struct ws_job *job;

	ws_for_each_job(job, jobs) {
		const struct wsp_job *j = &job->figures.job;

		if (!j->run && j->state == WSP_RUNNING)
			suspend(jobs, job, now_ms);
		else if (j->run && j->state == WSP_SUSPENDED && ready_to_load(job, now_ms))
			start_loading(jobs, job);

		/* Again and again, for threads that have been born since. */
		if (j->state == WSP_SUSPENDED)
			wsm_park_gather(job->turn.park, job->proc.source.pid);
		else if (j->state == WSP_LOADING)
			lacking += wsp_less(job->turn.park->planned,
					    READ_ONCE(job->turn.park->fetched));
	}
	return lacking;
}

/*
 * The loading process could make its own room, a charge at a time.  Doing it
 * here overlaps the writes with its reads, and also works when the shortage is
 * the machine's, or replacement is the kernel's, and no call would reach us.
 */
void ws_turns_make_room(struct ws_reclaimer *rc, unsigned long pages)
{
	struct wsm_scope scope = ws_scope(rc->cg, rc->cg->memcg);
	unsigned long want = min_t(u64, wsp_less(pages, wsm_headroom(rc->cg->memcg)), ROOM_STEP);
	enum ws_reason reason;

	if (!want)
		return;
	ws_free_pages(rc, &scope, want, WS_TAKE_SUSPENDED, &reason);
	/* The process uses the room as it appears, so only another tick can say what is left. */
	if (!reason)
		ws_request(rc->daemon, WS_TICK);
}
