// SPDX-License-Identifier: GPL-2.0
/*
 * Has processes take turns in memory.
 *
 * Each call packs memory afresh, in order of right:
 *
 *  1. those that must run: the exempt, the tiny, those that are loading, and
 *     those whose turn has only just begun;
 *  2. those in the middle of a turn;
 *  3. the rest, least served first.
 *
 * Whoever does not fit is suspended.  A process that sleeps claims nothing, so
 * when the running ones all wait for a suspended one, that one is let in.
 *
 * A swap costs a time s in which one job does no work, so turns of length t
 * waste s / (s + t) of memory's time.  With t = 6s that is a seventh.  Longer
 * turns gain little, but do wear the device less, so a turn also lasts until its
 * swap has been paid for from the budget, if there is one.
 *
 * Turns are shortened to come round within the limit on suspensions, but only to
 * t = 3s.  The host ends a suspension at that limit, or on a signal.  The job then
 * runs for a moment out of turn: it is not loaded, and nobody makes way for it.
 */
#include "../fade.h"
#include "load.h"

#define SWAPS_PER_TURN	6
#define FEWEST_SWAPS	3
#define FIRST_SWAP_MS	200

/* A quick load says little of the writes before it and the minor faults after it. */
#define USUAL_TURN_MS	1000

/* Once every CPU has a job, one more adds no work, so growth is looked so much further ahead. */
#define BUSY_FORESIGHT	8

/*
 * A job that is about to grow by this share of itself is most likely a compile or the
 * like: it will end and free its memory, and has little use for pages fetched back.
 * So its turn may last as long as another can wait.  Its service counts as any other's.
 */
#define GROWING_SHARE	64

/* Long enough to handle a signal, or to show what a job needs. */
#define GRACE_MS	100

/* How long everyone must fit before the next shortage has to prove itself again. */
#define CALM_MS		2000

/* Suspending less than 1 MiB, or 1/256 of memory, makes no room worth having. */
#define TINY_PAGES	256
#define TINY_SHARE	256

/* The work that must be lost before turns begin: all of one CPU's, for 100 ms. */
#define SHORTFALL	(100 * 100)

/* A job's progress is remembered for about this long. */
#define PROGRESS_MS	300

/* Turns are judged by this much of them, and if they lose are given up for four times as long. */
#define TRIAL_MS	4000
#define RETRY_MS	(4 * TRIAL_MS)

/*
 * Time for every job to fault its pages back in, and show what it does without
 * turns.  Each time that they thrash again, the next trial is twice as long.
 */
#define RECHECK_MS	1500
#define MAX_TRIAL_MS	(16 * TRIAL_MS)

#define for_each_job(j, jobs) for ((j) = (jobs); (j); (j) = (j)->next)

/**
 * struct round - one call's packing
 * @room: pages not yet given out; negative if memory is overbooked
 * @growth: pages that the jobs with a place are about to add
 * @slack: how far memory may be overbooked, to give work to a CPU that would idle
 * @overdue: the least service of any overdue job that has no place yet
 * @loading: jobs that are loading, or will be
 * @admitted: jobs that take turns and have a place
 * @top_priority: the highest among the jobs that take turns
 */
struct round {
	s64 room, growth, slack;
	u64 overdue;
	u32 loading, admitted;
	u32 top_priority;
};

bool wsp_takes_turns(const struct wsp_load *load, const struct wsp_job *job)
{
	return wsp_job_contends(job) && !job->exempt &&
	       job->need > max(load->available / TINY_SHARE, (u64)TINY_PAGES);
}

bool wsp_out_of_turn(const struct wsp_load *load, const struct wsp_job *job)
{
	return job->state == WSP_RUNNING && !job->has_turn && wsp_takes_turns(load, job);
}

/* One far larger than memory faults whatever it has, so it gets no turn alone. */
static bool far_too_large(const struct wsp_load *load, const struct wsp_job *job)
{
	return job->need > 2 * load->available;
}

/*
 * A job that is growing gets room to grow, or its neighbour would be loaded only
 * to be thrown out again.
 */
static u64 room_to_grow(const struct wsp_load *load, const struct wsp_job *job)
{
	return far_too_large(load, job) ? 0 : min(job->growth, job->need);
}

/* Is a job that could run well getting nowhere, while another does the work? */
static bool someone_starves(const struct wsp_load *load, const struct wsp_job *jobs)
{
	u64 least = U64_MAX, most = 0;
	const struct wsp_job *job;

	for_each_job(job, jobs) {
		if (!wsp_job_contends(job) || job->need <= TINY_PAGES)
			continue;
		most = max(most, job->progress);
		if (job->cold && job->need <= load->available)
			least = min(least, job->progress);
	}
	return least < most / 4;
}

/* The work that so many @cpus could do, in percent of one. */
static u32 capacity_pct(const struct wsp_load *load, u64 cpus)
{
	return min(min(cpus, (u64)load->cpus) * 100, (u64)(load->quota_pct ?: U32_MAX));
}

/* How many jobs can run at once to any purpose. */
static u32 usable_cpus(const struct wsp_load *load)
{
	return (capacity_pct(load, load->cpus) + 99) / 100;
}

/* The work that turns would get done, or 0 if there is nobody to take turns with. */
static u32 promised_pct(const struct wsp_load *load, const struct wsp_job *jobs)
{
	const struct wsp_job *job;
	u64 demand = 0, nr = 0;

	for_each_job(job, jobs) {
		if (wsp_job_contends(job) && job->need > TINY_PAGES) {
			demand += job->need + room_to_grow(load, job);
			nr++;
		}
	}
	return nr < 2 ? 0 : capacity_pct(load, nr * load->available / demand ?: 1);
}

/*
 * Taking turns leaves CPUs idle if few jobs fit, so it must promise a quarter
 * more work than is being done now, thrashing and all.  If some job is getting
 * nowhere while the others do that work, a fifth less is a fair price.
 *
 * Work dips whenever memory first fills or a phase changes, and turns begun in
 * a dip would be judged against it.  So the shortfall has to add up first,
 * which takes a moment in a collapse and much longer in a close call.
 */
static bool worth_engaging(struct wsp_load *load, const struct wsp_thrash *thrash,
			   const struct wsp_job *jobs, u32 elapsed_ms)
{
	bool starving = someone_starves(load, jobs);
	u32 promise = promised_pct(load, jobs);
	s64 gap = (s64)promise * (starving ? 125 : 80) / 100 - thrash->useful_pct;

	if (!promise || (!thrash->on && !thrash->doubt_ms)) {
		load->shortfall = 0;
		return false;
	}
	load->shortfall = clamp(load->shortfall + gap * elapsed_ms, (s64)0, (s64)SHORTFALL);
	if (!thrash->on || load->shortfall < SHORTFALL)
		return false;

	load->shortfall = 0;
	load->pass_pct = thrash->useful_pct * (starving ? 3 : 5) / 4;
	return true;
}

/*
 * CPUs stand idle for the sake of pages that are fetched and not used.  Needs are
 * overstated then, and the phase that thrashed may be over.
 */
static bool needs_in_doubt(const struct wsp_load *load, u64 useful_pct)
{
	return useful_pct < capacity_pct(load, load->cpus) * 3ULL / 4 &&
	       load->trial.wasted > load->trial.used;
}

/* Long enough for a swap and the turn that pays for it, even if the first is still going on. */
static u64 trial_ms(const struct wsp_load *load, const struct wsp_job *jobs)
{
	const struct wsp_job *job;
	u64 swap_ms = load->swap_ms;

	for_each_job(job, jobs)
		swap_ms = max(swap_ms, (u64)job->loading_ms);
	return max(swap_ms * (1 + FEWEST_SWAPS), (u64)(load->rechecks.pause ?: TRIAL_MS));
}

/* The promise rests on estimates, so it is checked against what is really done. */
static void judge_turns(struct wsp_load *load, const struct wsp_thrash *thrash,
			const struct wsp_job *jobs, u32 elapsed_ms)
{
	struct wsp_trial *trial = &load->trial;

	load->retry_ms -= min(load->retry_ms, elapsed_ms);
	if (load->engaged) {
		/* Overbooking that fails pushes out what was fetched, and would feed on that. */
		if (thrash->stall_pct > max(thrash->useful_pct, 50U))
			trial->wasted = 0;
		trial->ms += elapsed_ms;
		trial->useful += (u64)thrash->useful_pct * elapsed_ms;
		if (trial->ms < trial_ms(load, jobs))
			return;
		if (trial->useful / trial->ms < load->pass_pct) {
			load->retry_ms = RETRY_MS;
		} else if (needs_in_doubt(load, trial->useful / trial->ms)) {
			load->retry_ms = RECHECK_MS;
			wsp_back_off(&load->rechecks, 2 * TRIAL_MS, MAX_TRIAL_MS);
		}
		load->engaged = !load->retry_ms;
	} else if (!thrash->on && !load->retry_ms) {
		load->rechecks.pause = 0;
	}
	*trial = (struct wsp_trial) {};
}

/*
 * Jobs that sleep or exit end turns that have not been paid for.  Once the debt is
 * what it takes to swap all of memory twice, there are no more until it has been.
 */
static void keep_budget(struct wsp_load *load, u32 elapsed_ms)
{
	load->debt = wsp_less(load->debt + load->moved * 1000, (u64)load->budget * elapsed_ms);
	load->moved = 0;
	if (!load->budget)
		load->debt = 0;
	else if (load->debt / 1000 > 4 * load->available)
		load->engaged = false;
}

/* A turn spent faulting is worth little, but it did hold memory that others wanted. */
static u64 served(const struct wsp_job *job, u32 elapsed_ms)
{
	u64 quarters = clamp(job->useful_ms * 4ULL, (u64)elapsed_ms, elapsed_ms * 4ULL);

	return quarters * WSP_WEIGHT_MAX / max(job->priority, 1U);
}

static void keep_time(const struct wsp_load *load, struct wsp_job *jobs, u32 elapsed_ms)
{
	u64 least = U64_MAX;
	struct wsp_job *job;

	for_each_job(job, jobs) {
		job->state_ms += min(elapsed_ms, U32_MAX - job->state_ms);
		if (job->state == WSP_LOADING) {
			job->loading_ms += min(elapsed_ms, U32_MAX - job->loading_ms);
		} else if (job->state == WSP_RUNNING &&
			   (!load->engaged || !wsp_takes_turns(load, job))) {
			job->loading_ms = 0;
			job->has_turn = false;
			job->overdue = false;
		}
		job->progress = wsp_fade(job->progress + job->useful_ms * 1000ULL, elapsed_ms,
					 PROGRESS_MS);
		if (!load->engaged)
			job->service = 0;
		else if (job->state == WSP_RUNNING && job->active)
			job->service += served(job, elapsed_ms);
		if (job->state == WSP_SUSPENDED)
			least = min(least, job->service);
	}

	/* A newcomer or a sleeper joins at the front of the queue, with no credit saved. */
	for_each_job(job, jobs)
		if (least != U64_MAX && (!wsp_job_contends(job) || !job->service) &&
		    job->state == WSP_RUNNING)
			job->service = max(job->service, least);
}

/* The part of a suspension that can be spent waiting, so that loading fits in too. */
static u32 wait_limit_ms(const struct wsp_load *load)
{
	return load->max_suspend_ms - clamp(load->swap_ms * 3 / 2, load->max_suspend_ms / 16,
					    load->max_suspend_ms / 3);
}

static void size_turn(struct wsp_load *load, const struct wsp_job *jobs, struct round *round)
{
	u64 turn = max((u64)load->swap_ms * SWAPS_PER_TURN, (u64)USUAL_TURN_MS);
	u64 running = 0, waiting = 0;
	const struct wsp_job *job;

	for_each_job(job, jobs) {
		if (!wsp_takes_turns(load, job))
			continue;
		round->top_priority = max(round->top_priority, job->priority);
		if (job->has_turn || job->loading_ms)
			running++;
		else
			waiting++;
	}

	/* Where all that run can be replaced at once, turns fall into step. */
	if (running && waiting > running)
		waiting += running - 1 - (waiting - 1) % running;

	/* Each waits for waiting / running turns, and for the swap before each. */
	if (waiting) {
		u64 slot = wait_limit_ms(load) * max(running, (u64)1) / waiting;

		turn = clamp(wsp_less(slot, load->swap_ms), (u64)load->swap_ms * FEWEST_SWAPS,
			     turn);
	}
	load->turn_ms = max(turn, (u64)GRACE_MS);
}

static bool must_run(const struct wsp_load *load, const struct wsp_job *job)
{
	return !wsp_takes_turns(load, job) || job->loading_ms ||
	       (job->has_turn && job->state_ms < GRACE_MS);
}

/* A cold job would spend its turn faulting, so it goes out to be loaded like the rest. */
static bool needs_loading(const struct wsp_load *load, const struct wsp_job *job)
{
	if (job->state != WSP_RUNNING || job->loading_ms)
		return true;
	return wsp_out_of_turn(load, job) && job->cold && job->need <= load->available;
}

static bool mid_turn(const struct wsp_load *load, const struct wsp_job *job,
		     const struct round *round)
{
	u64 turn = load->turn_ms;

	if (room_to_grow(load, job) > job->need / GROWING_SHARE)
		turn = max(turn, (u64)wait_limit_ms(load));
	return job->has_turn &&
	       (load->debt || job->state_ms < turn * job->priority / round->top_priority);
}

static bool goes_before(const struct wsp_load *load, const struct wsp_job *a,
			const struct wsp_job *b, const struct round *round)
{
	if (mid_turn(load, a, round) != mid_turn(load, b, round))
		return mid_turn(load, a, round);
	if (a->service != b->service)
		return a->service < b->service;
	return a->priority > b->priority;
}

/* The room that it takes to let a job run. */
static u64 footprint(const struct wsp_load *load, const struct wsp_job *job)
{
	u64 pages = far_too_large(load, job) ? load->available / 8 : job->need;

	return pages - min(pages, (u64)job->kept);
}

static void admit(const struct wsp_load *load, struct wsp_job *job, struct round *round)
{
	job->run = true;
	if (wsp_job_contends(job)) {
		round->room -= footprint(load, job);
		round->growth += room_to_grow(load, job);
	}
	round->admitted += wsp_takes_turns(load, job);
	round->loading += needs_loading(load, job);
}

static bool can_admit(const struct wsp_load *load, const struct wsp_job *job,
		      const struct round *round)
{
	bool busy = round->admitted >= usable_cpus(load);
	s64 room = round->room + (busy ? 0 : round->slack);

	/* Growth is a guess: good enough to put off a turn, but not to cut one short. */
	if (!mid_turn(load, job, round))
		room -= (round->growth + room_to_grow(load, job)) * (busy ? BUSY_FORESIGHT : 1);
	/* Small jobs whose turns overlap would never leave room for a large one. */
	if ((job->state == WSP_SUSPENDED || job->overdue) && job->service > round->overdue)
		return false;
	/* Loads share one device, and one job should compute while another loads. */
	if (needs_loading(load, job) && round->loading >= max(usable_cpus(load) / 2, 1U))
		return false;
	/* A job too big for memory runs alone. */
	return (s64)footprint(load, job) <= room || !round->admitted;
}

/* Needs are too high by the share of prepaged pages that goes unused, up to a half. */
static u64 overstatement(const struct wsp_load *load)
{
	const struct wsp_trial *trial = &load->trial;

	return min(load->available * trial->wasted / (trial->wasted + trial->used + 1),
		   load->available / 2);
}

static struct wsp_job *next_to_admit(const struct wsp_load *load, struct wsp_job *jobs,
				     struct round *round)
{
	struct wsp_job *job, *best = NULL;

	round->overdue = U64_MAX;
	for_each_job(job, jobs)
		if (!job->run && job->overdue)
			round->overdue = min(round->overdue, job->service);
	for_each_job(job, jobs)
		if (!job->run && can_admit(load, job, round) &&
		    (!best || goes_before(load, job, best, round)))
			best = job;
	return best;
}

/* Returns whether everyone got in. */
static bool pack(struct wsp_load *load, struct wsp_job *jobs)
{
	struct round round = {
		.room = load->available - load->available / 32,
		.slack = overstatement(load),
		.top_priority = 1,
	};
	bool everyone = true;
	struct wsp_job *job;

	size_turn(load, jobs, &round);
	for_each_job(job, jobs) {
		job->run = false;
		if (wsp_job_contends(job))
			round.room -= job->kept;
		if (must_run(load, job))
			admit(load, job, &round);
	}

	/* Room only shrinks and no job here is tiny, so this goes round few times. */
	while ((job = next_to_admit(load, jobs, &round)))
		admit(load, job, &round);

	for_each_job(job, jobs)
		everyone &= job->run;
	return everyone;
}

/* A job that runs out of turn has its moment, and then waits or begins a turn like any other. */
static void call_to_order(struct wsp_load *load, struct wsp_job *jobs)
{
	struct wsp_job *job;

	for_each_job(job, jobs) {
		if (!wsp_out_of_turn(load, job))
			continue;
		if (job->run && !needs_loading(load, job))
			wsp_job_enter(load, job, WSP_RUNNING);
		else
			job->run = job->state_ms < GRACE_MS;
	}
}

void wsp_load_decide(struct wsp_load *load, const struct wsp_thrash *thrash,
		     struct wsp_job *jobs, u32 elapsed_ms)
{
	struct wsp_job *job;
	bool starting;

	judge_turns(load, thrash, jobs, elapsed_ms);
	keep_budget(load, elapsed_ms);
	keep_time(load, jobs, elapsed_ms);
	starting = !load->engaged && !load->retry_ms && !load->debt &&
		   worth_engaging(load, thrash, jobs, elapsed_ms);
	if (!load->engaged && !starting) {
		for_each_job(job, jobs)
			job->run = true;
		return;
	}

	load->swap_ms = load->swap_ms ?: FIRST_SWAP_MS;
	load->calm_ms = pack(load, jobs) && !starting ? load->calm_ms + elapsed_ms : 0;
	load->engaged = load->calm_ms < CALM_MS;
	call_to_order(load, jobs);
}

void wsp_job_enter(struct wsp_load *load, struct wsp_job *job, enum wsp_job_state state)
{
	if (job->state == WSP_LOADING && state == WSP_RUNNING)
		load->swap_ms = wsp_average(load->swap_ms, job->loading_ms, 1, 1);
	if (state != WSP_SUSPENDED) {
		job->loading_ms = state == WSP_LOADING ? max(job->loading_ms, 1U) : 0;
		job->overdue = false;
	}
	job->state = state;
	job->state_ms = 0;
	job->has_turn = state == WSP_RUNNING;
}

void wsp_job_interrupted(struct wsp_job *job)
{
	if (job->state != WSP_LOADING)
		job->loading_ms = 0;
	job->state = WSP_RUNNING;
	job->state_ms = 0;
	job->overdue = true;
}
