// SPDX-License-Identifier: GPL-2.0
/* The thrash detector, and load control under a host that carries out its verdicts. */
#include "../../module/policy/control/load.h"
#include "tap.h"

#define TICK_MS		20
#define AVAILABLE	20000
#define LIMIT_MS	4000
#define MAX_JOBS	24

static const struct wsp_pressure thrashing = {
	.elapsed_ms = TICK_MS, .demand = 2 * AVAILABLE, .available = AVAILABLE,
	.refaults = 100, .stall_ms = TICK_MS - 1, .useful_ms = 1,
};

/* Returns how long @pressure takes to change the verdict, or 0 if a minute does not. */
static u32 ms_to_change(struct wsp_thrash *thrash, const struct wsp_pressure *pressure)
{
	for (u32 ms = TICK_MS; ms <= 60000; ms += TICK_MS)
		if (wsp_thrash_update(thrash, pressure))
			return ms;
	return 0;
}

static void thrashing_is_reported_within_2_s_and_ends(void)
{
	struct wsp_pressure calm = { .elapsed_ms = TICK_MS, .available = AVAILABLE };
	struct wsp_thrash thrash = {};

	expect(ms_to_change(&thrash, &thrashing) <= 2000 && thrash.on);
	expect_eq(ms_to_change(&thrash, &thrashing), 0);
	expect(ms_to_change(&thrash, &calm) <= 2000 && !thrash.on);
}

static void two_signs_of_three_are_not_thrashing(void)
{
	struct wsp_pressure fits = thrashing, one_pass = thrashing, cheap = thrashing;

	fits.demand = AVAILABLE * 9 / 10;
	one_pass.refaults = 0;
	cheap.stall_ms = 1;
	expect_eq(ms_to_change(&(struct wsp_thrash){}, &fits), 0);
	expect_eq(ms_to_change(&(struct wsp_thrash){}, &one_pass), 0);
	expect_eq(ms_to_change(&(struct wsp_thrash){}, &cheap), 0);
}

static void a_scan_neither_fakes_thrashing_nor_hides_it(void)
{
	struct wsp_pressure scan = thrashing;

	scan.first_reads = 20 * scan.refaults;
	expect_eq(ms_to_change(&(struct wsp_thrash){}, &scan), 0);
	scan.first_reads = 4 * scan.refaults;
	expect(ms_to_change(&(struct wsp_thrash){}, &scan) > 0);
}

/**
 * struct seen - what the host saw of a job
 * @ran_ms: time running
 * @turns_ms: that part of it which was in its turns
 * @away_ms: the length of the present suspension, loading included
 * @longest_ms: of the longest
 */
struct seen {
	u32 ran_ms, turns_ms, away_ms, longest_ms;
};

static struct wsp_job jobs[MAX_JOBS];
static struct seen seen[MAX_JOBS];
static struct wsp_thrash verdict;
static struct wsp_load load;
static u32 nr, swap_ms, overfull_ms, idle_ms, moved;

static void begin(u32 count, u32 need)
{
	load = (struct wsp_load){ .available = AVAILABLE, .cpus = 2, .max_suspend_ms = LIMIT_MS };
	verdict = (struct wsp_thrash){ .on = true };
	swap_ms = 100;
	overfull_ms = 0;
	idle_ms = 0;
	moved = 0;
	for (nr = 0; nr < count; nr++) {
		jobs[nr] = (struct wsp_job){ .need = need, .priority = 100, .active = true };
		jobs[nr].next = nr + 1 < count ? &jobs[nr + 1] : NULL;
		seen[nr] = (struct seen){};
	}
}

static void obey(struct wsp_job *job, u32 away_ms)
{
	if (away_ms + TICK_MS > load.max_suspend_ms) {
		wsp_job_interrupted(job);
		return;
	}
	if (job->state == WSP_SUSPENDED && job->run && !job->loading_ms) {
		load.moved += 2 * job->need;
		moved += 2 * job->need;
	}
	if (job->state == WSP_RUNNING && !job->run)
		wsp_job_enter(&load, job, WSP_SUSPENDED);
	else if (job->state == WSP_SUSPENDED && job->run)
		wsp_job_enter(&load, job, WSP_LOADING);
	else if (job->state == WSP_LOADING && job->loading_ms > swap_ms)
		wsp_job_enter(&load, job, WSP_RUNNING);
}

static void run_for(u32 ms)
{
	for (; ms; ms -= TICK_MS) {
		u32 used = 0, at_large = 0;

		wsp_load_decide(&load, &verdict, jobs, TICK_MS);
		for (u32 i = 0; i < nr; i++) {
			bool running;

			if ((jobs[i].run || jobs[i].loading_ms) && wsp_job_contends(&jobs[i])) {
				used += jobs[i].need;
				at_large++;
			}
			obey(&jobs[i], seen[i].away_ms);
			running = jobs[i].state == WSP_RUNNING;
			seen[i].ran_ms += running * TICK_MS;
			seen[i].turns_ms += (running && jobs[i].has_turn) * TICK_MS;
			seen[i].away_ms = running ? 0 : seen[i].away_ms + TICK_MS;
			seen[i].longest_ms = max(seen[i].longest_ms, seen[i].away_ms);
		}
		overfull_ms += used > AVAILABLE && at_large > 1 ? TICK_MS : 0;
		idle_ms += at_large ? 0 : TICK_MS;
	}
}

static bool nobody_was_suspended(void)
{
	for (u32 i = 0; i < nr; i++)
		if (seen[i].longest_ms)
			return false;
	return true;
}

static void nobody_is_suspended_without_cause(void)
{
	begin(4, 8000);
	verdict.on = false;
	run_for(10000);
	expect(nobody_was_suspended());

	begin(1, 3 * AVAILABLE);
	run_for(10000);
	expect(nobody_was_suspended());

	begin(4, 4000);
	run_for(10000);
	expect(nobody_was_suspended());

	/* The CPUs are busy in spite of the paging. */
	begin(4, 8000);
	verdict.useful_pct = 190;
	run_for(10000);
	expect(nobody_was_suspended());
}

static void jobs_that_use_up_their_quota_of_cpu_take_no_turns(void)
{
	begin(4, 8000);
	verdict.useful_pct = 45;
	load.quota_pct = 50;
	run_for(10000);
	expect(nobody_was_suspended());
	load.quota_pct = 0;
	run_for(1000);
	expect(!nobody_was_suspended());
}

/* Returns the pages that turns move in a second, over ten minutes. */
static u32 traffic_within(u32 budget)
{
	begin(4, 8000);
	load.budget = budget;
	run_for(600000);
	return moved / 600;
}

static void turns_keep_to_their_budget(void)
{
	u32 unlimited = traffic_within(0);

	for (u32 budget = unlimited / 2; budget > 1000; budget /= 4) {
		u32 traffic = traffic_within(budget);

		expect(traffic <= budget + 6 * AVAILABLE / 600 && traffic > budget / 2);
	}
	expect(unlimited > 20000);
}

static void a_dip_in_work_starts_no_turns(void)
{
	begin(4, 15000);
	for (int i = 0; i < 10; i++) {
		verdict.useful_pct = 140;
		run_for(1000);
		verdict.useful_pct = 50;
		run_for(200);
	}
	expect(nobody_was_suspended());
	run_for(1000);
	expect(!nobody_was_suspended());
}

/* Returns whether turns begin when the jobs are all cold, and work as much as given. */
static bool turns_begin_at(u32 first_ms, u32 others_ms)
{
	begin(4, 15000);
	for (u32 i = 0; i < nr; i++) {
		jobs[i].cold = true;
		jobs[i].useful_ms = i ? others_ms : first_ms;
	}
	verdict.useful_pct = (first_ms + 3 * others_ms) * 100 / TICK_MS;
	run_for(3000);
	return load.engaged;
}

static void work_is_given_up_only_for_a_job_that_starves(void)
{
	expect(!turns_begin_at(5, 5));
	expect(turns_begin_at(17, 1));
}

/* Returns whether turns go on, if they get @after done in place of @before. */
static bool turns_last(u32 before, u32 after)
{
	begin(4, 15000);
	verdict.useful_pct = before;
	for (u32 ms = 0; ms < 5000 && !load.engaged; ms += TICK_MS)
		run_for(TICK_MS);
	expect(load.engaged);
	verdict.useful_pct = after;
	run_for(10000);
	return load.engaged;
}

static void turns_that_break_their_promise_are_given_up(void)
{
	expect(turns_last(40, 70));
	expect(!turns_last(65, 70));
}

/* Returns for how long in @ms turns are stopped, if @wasted of every ten fetched pages are. */
static u32 ms_without_turns(u32 useful_pct, u32 wasted, u32 ms)
{
	u32 without = 0;

	begin(4, 15000);
	for (; ms; ms -= TICK_MS) {
		verdict.useful_pct = load.engaged ? useful_pct : 10;
		load.trial.wasted += wasted;
		load.trial.used += 10 - wasted;
		run_for(TICK_MS);
		without += load.engaged ? 0 : TICK_MS;
	}
	return without;
}

static void turns_that_fetch_in_vain_are_put_to_the_test_less_and_less(void)
{
	expect(ms_without_turns(70, 7, 10000) > 1000);
	expect(ms_without_turns(70, 7, 600000) < 600000 / 25);
	expect(ms_without_turns(70, 3, 60000) < 500);
	/* There is little to gain when the CPUs are busy. */
	expect(ms_without_turns(150, 7, 60000) < 500);
}

/* Returns for how long in 3 s memory is overbooked, if @wasted of ten fetched pages are. */
static u32 ms_overbooked(u32 cpus, u32 wasted, u32 stall_pct)
{
	begin(4, 12000);
	load.cpus = cpus;
	run_for(500);
	expect(load.engaged);
	overfull_ms = 0;
	verdict.useful_pct = 70;
	verdict.stall_pct = stall_pct;
	for (u32 ms = 0; ms < 3000; ms += TICK_MS) {
		load.trial.wasted += wasted;
		load.trial.used += 10 - wasted;
		run_for(TICK_MS);
	}
	return overfull_ms;
}

static void needs_that_prove_too_high_let_an_idle_cpu_have_a_job(void)
{
	expect(ms_overbooked(2, 4, 0) > 2000);
	expect_eq(ms_overbooked(2, 1, 0), 0);
	expect_eq(ms_overbooked(1, 4, 0), 0);
	/* The jobs really do not fit. */
	expect_eq(ms_overbooked(2, 4, 100), 0);
}

static void equal_jobs_take_equal_turns_that_fit(void)
{
	for (u32 count = 3; count <= 12; count++) {
		begin(count, 8000);
		run_for(120000);
		expect(overfull_ms <= 120000 / 20);
		/* Two fit, and swaps may cost a quarter. */
		for (u32 i = 0; i < nr; i++)
			expect(seen[i].ran_ms >= 120000 * 2 / count * 3 / 4);
	}
}

static void a_growing_job_is_given_room_to_grow(void)
{
	begin(4, 8000);
	for (u32 i = 0; i < nr; i++)
		jobs[i].growth = 4000;
	run_for(20000);
	expect(seen[0].ran_ms + seen[1].ran_ms + seen[2].ran_ms + seen[3].ran_ms < 22000);
	for (u32 i = 0; i < nr; i++)
		expect(seen[i].ran_ms > 2000);
}

/* Three of them fit as they are, and with the growth that they have shown. */
static u32 running_while_growing(u32 cpus)
{
	u32 ran_ms = 0;

	begin(6, 4000);
	load.cpus = cpus;
	for (u32 i = 0; i < nr; i++)
		jobs[i].growth = 2000;
	run_for(20000);
	for (u32 i = 0; i < nr; i++)
		ran_ms += seen[i].turns_ms;
	return (ran_ms + 10000) / 20000;
}

static void growing_jobs_share_memory_only_to_fill_the_cpus(void)
{
	for (u32 cpus = 1; cpus <= 3; cpus++)
		expect_eq(running_while_growing(cpus), cpus);
}

static void growth_cuts_no_turn_short(void)
{
	begin(3, 8000);
	run_for(500);
	for (u32 i = 0; i < nr; i++)
		jobs[i].growth = 4000;
	run_for(400);
	expect_eq(jobs[0].has_turn + jobs[1].has_turn + jobs[2].has_turn, 2);
}

/* Pages moved for three jobs that fit one at a time, and exit after 3 s of work. */
static u32 moved_for_short_jobs(u32 growth)
{
	begin(3, 12000);
	for (u32 ms = 0; ms < 12000; ms += TICK_MS) {
		for (u32 i = 0; i < nr; i++) {
			jobs[i].active = seen[i].ran_ms < 3000;
			jobs[i].growth = jobs[i].active ? growth : 0;
		}
		run_for(TICK_MS);
	}
	for (u32 i = 0; i < nr; i++)
		expect(!jobs[i].active);
	return moved;
}

static void short_jobs_that_grow_finish_in_one_turn(void)
{
	expect_eq(moved_for_short_jobs(400), 2 * 2 * 12000);
	expect(moved_for_short_jobs(0) > 4 * 2 * 12000);
}

static void growing_for_ever_gains_no_time(void)
{
	begin(3, 12000);
	jobs[0].growth = 400;
	run_for(120000);
	for (u32 i = 1; i < nr; i++)
		expect(seen[0].turns_ms <= seen[i].turns_ms + LIMIT_MS);
}

static void quick_loads_make_no_flurry_of_turns(void)
{
	begin(2, 15000);
	swap_ms = TICK_MS;
	run_for(60000);
	expect(moved / (2 * 15000) <= 60 && moved / (2 * 15000) > 40);
}

static void slow_loads_get_turns_that_pay_for_them(void)
{
	for (u32 load_ms = LIMIT_MS / 2; load_ms <= 8 * LIMIT_MS; load_ms *= 2) {
		u32 ms = 200 * load_ms;

		begin(4, 8000);
		swap_ms = load_ms;
		run_for(ms);
		for (u32 i = 0; i < nr; i++) {
			expect(seen[i].turns_ms >= ms / 2 * 2 / 3);
			expect(seen[i].longest_ms <= LIMIT_MS);
		}
	}
}

static void turns_are_not_judged_before_the_first_load_has_paid(void)
{
	begin(2, 15000);
	swap_ms = 5 * LIMIT_MS;
	jobs[0].cold = true;
	jobs[1].cold = true;
	verdict.useful_pct = 20;
	run_for(1000);
	verdict.useful_pct = 0;
	for (u32 ms = 0; ms < swap_ms; ms += TICK_MS) {
		run_for(TICK_MS);
		expect(load.engaged);
	}
}

static void nobody_makes_way_for_a_job_out_of_turn(void)
{
	u32 in;

	begin(2, 15000);
	run_for(500);
	in = jobs[1].state == WSP_RUNNING;
	wsp_job_interrupted(&jobs[!in]);
	run_for(2 * TICK_MS);
	expect_eq(jobs[!in].state, WSP_RUNNING);
	run_for(200);
	expect_eq(jobs[!in].state, WSP_SUSPENDED);
	expect_eq(seen[in].longest_ms, 0);
}

static void priority_weights_the_turns(void)
{
	begin(2, 15000);
	jobs[1].priority = 300;
	run_for(120000);
	expect(seen[1].ran_ms > seen[0].ran_ms * 5 / 2 && seen[1].ran_ms < seen[0].ran_ms * 7 / 2);
}

static void the_exempt_the_tiny_and_sleepers_are_never_suspended(void)
{
	begin(6, 8000);
	jobs[0].exempt = true;
	jobs[1].need = 100;
	jobs[2].active = false;
	run_for(30000);
	expect(!seen[0].longest_ms && !seen[1].longest_ms && !seen[2].longest_ms);
	expect(seen[3].longest_ms && seen[4].longest_ms && seen[5].longest_ms);
}

static void a_job_is_let_in_when_the_running_one_waits(void)
{
	u32 in;

	begin(2, 15000);
	run_for(500);
	in = jobs[1].state == WSP_RUNNING;
	expect_eq(jobs[!in].state, WSP_SUSPENDED);
	jobs[in].active = false;
	run_for(TICK_MS);
	expect_eq(jobs[!in].state, WSP_LOADING);
}

static void signals_do_not_buy_more_time(void)
{
	begin(3, 15000);
	for (int i = 0; i < 120; i++) {
		run_for(1000);
		if (jobs[0].state == WSP_SUSPENDED)
			wsp_job_interrupted(&jobs[0]);
	}
	expect(seen[0].ran_ms < seen[1].ran_ms * 5 / 4);
}

static void turns_end_when_everyone_fits(void)
{
	begin(4, 8000);
	run_for(5000);
	expect(load.engaged);
	verdict.on = false;
	for (u32 i = 0; i < nr; i++)
		jobs[i].need = 4000;
	run_for(5000);
	expect(!load.engaged);
	for (u32 i = 0; i < nr; i++)
		expect_eq(jobs[i].state, WSP_RUNNING);
}

static void always_someone_runs_and_nobody_waits_past_the_limit(void)
{
	uint64_t seed = 1;

	for (int round = 0; round < 300; round++) {
		begin(2 + random_below(&seed, MAX_JOBS - 1), 0);
		load.cpus = 1 + random_below(&seed, 8);
		load.max_suspend_ms = 1000 + random_below(&seed, 8000);
		swap_ms = random_below(&seed, 200);
		for (int change = 0; change < 4; change++) {
			for (u32 i = 0; i < nr; i++) {
				jobs[i].need = random_below(&seed, AVAILABLE * 3 / 2) >> i % 4;
				jobs[i].priority = 1 + random_below(&seed, 1000);
				jobs[i].active = !i || random_below(&seed, 8);
			}
			run_for(10000);
		}
		expect_eq(idle_ms, 0);
		/* This host ends neither the wait nor the loading between ticks. */
		for (u32 i = 0; i < nr; i++)
			expect(seen[i].longest_ms <= load.max_suspend_ms + 2 * TICK_MS);
	}
}

static void small_jobs_keep_no_large_one_from_its_turns(void)
{
	uint64_t seed = 1;

	for (int round = 0; round < 100; round++) {
		begin(3 + random_below(&seed, 6), 0);
		load.cpus = 1 + random_below(&seed, 4);
		swap_ms = random_below(&seed, 3000) >> round % 4;
		for (u32 i = 0; i < nr; i++)
			jobs[i].need = i ? 3000 + random_below(&seed, 6000) : AVAILABLE * 9 / 10;
		run_for(600000);
		for (u32 i = 0; i < nr; i++)
			expect(seen[i].turns_ms >= 600000 / nr / 2);
	}
}

int main(void)
{
	tap_run(thrashing_is_reported_within_2_s_and_ends);
	tap_run(two_signs_of_three_are_not_thrashing);
	tap_run(a_scan_neither_fakes_thrashing_nor_hides_it);
	tap_run(nobody_is_suspended_without_cause);
	tap_run(jobs_that_use_up_their_quota_of_cpu_take_no_turns);
	tap_run(turns_keep_to_their_budget);
	tap_run(a_dip_in_work_starts_no_turns);
	tap_run(work_is_given_up_only_for_a_job_that_starves);
	tap_run(turns_that_break_their_promise_are_given_up);
	tap_run(turns_that_fetch_in_vain_are_put_to_the_test_less_and_less);
	tap_run(needs_that_prove_too_high_let_an_idle_cpu_have_a_job);
	tap_run(equal_jobs_take_equal_turns_that_fit);
	tap_run(a_growing_job_is_given_room_to_grow);
	tap_run(growing_jobs_share_memory_only_to_fill_the_cpus);
	tap_run(growth_cuts_no_turn_short);
	tap_run(short_jobs_that_grow_finish_in_one_turn);
	tap_run(growing_for_ever_gains_no_time);
	tap_run(quick_loads_make_no_flurry_of_turns);
	tap_run(slow_loads_get_turns_that_pay_for_them);
	tap_run(turns_are_not_judged_before_the_first_load_has_paid);
	tap_run(nobody_makes_way_for_a_job_out_of_turn);
	tap_run(priority_weights_the_turns);
	tap_run(the_exempt_the_tiny_and_sleepers_are_never_suspended);
	tap_run(a_job_is_let_in_when_the_running_one_waits);
	tap_run(signals_do_not_buy_more_time);
	tap_run(turns_end_when_everyone_fits);
	tap_run(always_someone_runs_and_nobody_waits_past_the_limit);
	tap_run(small_jobs_keep_no_large_one_from_its_turns);
	return tap_done();
}
