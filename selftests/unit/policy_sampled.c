// SPDX-License-Identifier: GPL-2.0
/* Policies and the miss curve on workloads sampled as the module samples them. */
#include "../../module/policy/replace/sweep.h"
#include "policy_traces.h"

#define FRAMES	4096
#define LOOP	(FRAMES * 5 / 4)

/* A fault takes 100 references; a tick, 200 faults; tau, ten ticks. */
static const struct engine_config module = {
	.frames = FRAMES, .sampled = true, .fault_time = 100, .tick = 20000, .tau = 200000,
};

/* Faults as a percentage of exact LRU's, rounded up. */
static u64 pct_of_lru(const char *policy, struct engine_config config)
{
	u64 lru = faults("lru", FRAMES), pct = (run(policy, config).faults * 100 + lru - 1) / lru;

	printf("# %s: %u%% of LRU's faults\n", policy, (unsigned int)pct);
	return pct;
}

static void add_skewed(void)
{
	for (u32 i = 0; i < 20 * FRAMES; i++)
		touch(skewed(2 * FRAMES));
}

static void add_uniform(void)
{
	for (u32 i = 0; i < 6 * LOOP; i++)
		touch(draw(LOOP));
}

static void add_phases(void)
{
	const u32 window = FRAMES * 3 / 4;

	for (u32 i = 0; i < 32 * window; i++)
		touch(i / (8 * window) * window + draw(window));
}

static void adaptive_keeps_part_of_a_loop(void)
{
	begin(10);
	fill(LOOP);
	loop(LOOP, 6);
	expect(pct_of_lru("adaptive", module) <= 28);
}

static void adaptive_keeps_part_of_a_shuffled_loop(void)
{
	begin(10);
	fill(LOOP);
	for (u32 i = 0; i < 20 * LOOP; i++)
		touch(i % LOOP * 1237 % LOOP);
	expect(pct_of_lru("adaptive", module) <= 30);
}

static void adaptive_keeps_a_hot_set_beside_a_scan(void)
{
	const u32 hot = FRAMES * 5 / 8, scan = 3 * hot;

	begin(10);
	fill(hot + scan);
	for (u32 i = 0, at = 0; i < 20 * hot; i++)
		touch(draw(2) ? draw(hot) : hot + at++ % scan);
	expect(pct_of_lru("adaptive", module) <= 70);
}

static void adaptive_finds_a_loop_among_other_processes(void)
{
	begin(10);
	fill(LOOP);
	for (u32 i = 0; i < 8 * LOOP; i++) {
		pid = 0;
		touch(i % LOOP);
		pid = 1;
		touch(draw(FRAMES / 8));
	}
	expect(pct_of_lru("adaptive", module) <= 45);
}

static void adaptive_matches_lru_without_a_loop_and_after_one(void)
{
	static void (*const patterns[])(void) = { add_skewed, add_uniform, add_phases };

	for (u32 i = 0; i < 2 * ARRAY_SIZE(patterns); i++) {
		begin(10);
		fill(patterns[i / 2] == add_uniform ? LOOP : 3 * FRAMES);
		loop(LOOP, i % 2 * 4);
		warm_up = trace.nr_refs;
		patterns[i / 2]();
		expect(pct_of_lru("adaptive", module) <= 105);
	}
}

static void adaptive_learns_which_pages_are_popular(void)
{
	begin(10);
	fill(2 * FRAMES);
	for (u32 i = 0; i < 4; i++)
		add_skewed();
	warm_up = trace.nr_refs;
	for (u32 i = 0; i < 4; i++)
		add_skewed();
	expect(pct_of_lru("adaptive", module) <= 84);
}

/* LRU is the optimum here, and each leg looks like a loop. */
static void adaptive_gives_up_on_a_scan_that_turns_back(void)
{
	const u32 pages = 2 * FRAMES;

	begin(10);
	fill(pages);
	for (u32 i = 0; i < 20 * pages; i++)
		touch(i / pages % 2 ? i % pages : pages - 1 - i % pages);
	expect(pct_of_lru("adaptive", module) <= 115);
}

static void adaptive_spares_dirty_pages(void)
{
	begin(10);
	fill(LOOP);
	add_uniform();
	expect(run("adaptive", module).writebacks * 100 <= run("lru", module).writebacks * 90);
}

/* Sweeps that come only with evictions leave wide age buckets around LRU's last page. */
static void adaptive_goes_on_sparing_them_when_that_costs_no_faults(void)
{
	const struct engine_config config = {
		.frames = FRAMES, .sampled = true, .tick = FRAMES, .tau = 4 * FRAMES,
	};

	begin(10);
	fill(LOOP);
	add_uniform();
	expect(run("adaptive", config).writebacks * 100 <= run("lru", config).writebacks * 60);
}

/* Is the table still trusted after @misses and @hits of one age, in a single sweep? */
static bool trusted_after(u32 misses, u32 hits, u32 held)
{
	const struct wsp_policy *adaptive = wsp_policy_find("adaptive");
	struct wsp_owner owner = {
		.census = { .known = 6144 + held, .resident = 4096 + held, .evictable = 4096,
			    .refaults = misses, .own_refaults = misses },
		.policy = adaptive,
		.elapsed = 1,
	};

	/* A younger 2,048 stay unused.  The hits are of older pages. */
	owner.census.ages[0][0] = misses + hits;
	owner.census.ages[0][4] = 2048 - misses;
	owner.census.ghosts[4] = misses;
	owner.misses[8] = misses;
	owner.reuses[8] = misses;
	owner.census.ages[0][12] = 2048 - hits;
	owner.census.ghosts[12] = 2048 - misses;
	owner.reuses[12] = hits;
	owner.census.ages[1][16] = held;
	owner.census.held[16] = held;
	adaptive->conclude(&owner);
	return owner.adaptive.trusted;
}

/* In a loop the older pages are used first, and under LRU would push out those that missed. */
static void adaptive_is_charged_only_for_certain_losses(void)
{
	expect(!trusted_after(1024, 0, 0));
	expect(trusted_after(1024, 2048, 0));
}

/* Libraries that are charged to another cgroup may be most of a small process. */
static void adaptive_may_not_borrow_against_pages_that_cannot_go(void)
{
	expect(trusted_after(100, 0, 4096));
	expect(!trusted_after(200, 0, 4096));
}

static void adaptive_does_not_give_lru_the_frames_of_pages_that_cannot_go(void)
{
	expect(trusted_after(1024, 2048, 4096));
}

/* The page-sweeps that the life table takes in from 64 pages, used in each of four sweeps. */
static u32 evidence_from(u8 flags)
{
	const struct wsp_sweep how = { wsp_policy_find("adaptive"), 10, 1,
				       .cpu_ns = WSP_NS_PER_MS };
	struct wsp_source source = { 0 };
	struct wsp_page pages[64] = { 0 };
	u8 seen[ARRAY_SIZE(pages)];
	u32 exposed = 0;

	memset(seen, flags | WSP_RESIDENT | WSP_SEEN_USED, sizeof(seen));
	for (int sweep = 0; sweep < 4; sweep++) {
		wsp_sweep_begin(&how, &source);
		wsp_sweep_span(&how, &source, pages, seen, sizeof(seen));
		wsp_sweep_end(&how, &source);
	}
	for (int kind = 0; kind < WSP_LIFE_KINDS; kind++)
		exposed += source.owner.adaptive.life.cells[kind][0].exposed;
	return exposed;
}

static void adaptive_learns_nothing_from_pages_that_cannot_go(void)
{
	expect(evidence_from(0) >= 64);
	expect(!evidence_from(WSP_HELD));
}

static void wsclock_matches_lru_whatever_tau_is(void)
{
	struct engine_config config = module;

	for (u32 writes = 0; writes <= 100; writes = writes * 10 ?: 10) {
		begin(writes);
		fill(2 * FRAMES);
		add_skewed();
		for (config.tau = module.tau / 16; config.tau <= module.tau * 16; config.tau *= 4)
			expect(pct_of_lru("wsclock", config) <= 105);
	}
}

/* Predicted and true miss ratios, in thousandths, at sizes on either side of FRAMES. */
static void check_curve(void)
{
	struct engine_config config = { wsp_policy_find("lru"), FRAMES, true, .tick = 500 };
	struct wsp_reuse reuse[2] = { 0 };
	struct wsp_curve curve = { 0 };
	struct engine *engine;
	size_t noted = 0;
	u64 sweeps = 0;

	engine_trace_finish(&trace, 1);
	engine = engine_new(&trace, &config);
	for (size_t i = 0; i < trace.nr_refs; i++) {
		engine_step(engine, i);
		if (engine_stats(engine).sweeps == sweeps)
			continue;
		sweeps = engine_stats(engine).sweeps;
		/* A reference takes a millisecond. */
		for (u32 p = 0; p < trace.nr_processes; p++)
			wsp_reuse_note(&reuse[p], engine_owner(engine, p),
				       i < warm_up ? 0 : i - noted, 0, 0);
		noted = i;
	}
	for (u32 p = 0; p < trace.nr_processes; p++)
		wsp_curve_join(&curve, engine_owner(engine, p));
	for (u32 p = 0; p < trace.nr_processes; p++)
		wsp_curve_add(&curve, engine_owner(engine, p), &reuse[p]);
	engine_free(engine);

	expect(wsp_curve_faults(&curve, wsp_curve_rows(&curve) - 2) > 0);
	expect_eq(wsp_curve_faults(&curve, wsp_curve_rows(&curve) - 1), 0);
	for (u32 row = 0; wsp_curve_pages(row) < 2 * FRAMES; row++) {
		u32 size = wsp_curve_pages(row);
		s64 error = wsp_curve_faults(&curve, row);

		if (size % (FRAMES / 2))
			continue;
		error -= faults("lru", size) * 1000 / (trace.nr_refs - warm_up);
		if (!expect(error >= -50 && error <= 50))
			printf("# off by %d thousandths at %u pages\n", (int)error, size);
	}
}

static void miss_curve_matches_lru(void)
{
	begin(0);
	fill(LOOP);
	loop(LOOP, 6);
	check_curve();

	begin(0);
	fill(LOOP);
	add_uniform();
	check_curve();

	begin(0);
	fill(2 * FRAMES);
	add_skewed();
	check_curve();
}

static void miss_curve_adds_up_processes(void)
{
	begin(0);
	for (pid = 0; pid < 2; pid++)
		fill(LOOP / 2);
	for (u32 i = 0; i < 8 * LOOP; i++) {
		pid = i % 2;
		touch(draw(LOOP / 2));
	}
	check_curve();
}

/* The first sweep after attaching finds every page used, the long dead among them. */
static void miss_curve_ignores_what_came_before_watching(void)
{
	struct engine_config config = { wsp_policy_find("lru"), FRAMES, true, .tick = FRAMES };
	struct wsp_reuse reuse = { 0 };
	struct wsp_curve curve = { 0 };
	struct engine *engine;

	begin(0);
	fill(FRAMES);
	for (u32 i = 0; i < 4 * FRAMES; i++)
		touch(draw(FRAMES / 4));
	engine_trace_finish(&trace, 1);
	engine = engine_new(&trace, &config);
	for (size_t i = 0; i < trace.nr_refs; i++) {
		engine_step(engine, i);
		if ((i + 1) % FRAMES == 0)
			wsp_reuse_note(&reuse, engine_owner(engine, 0), 100, 0, 0);
	}
	wsp_curve_join(&curve, engine_owner(engine, 0));
	wsp_curve_add(&curve, engine_owner(engine, 0), &reuse);
	expect_eq(wsp_curve_pages(wsp_curve_rows(&curve) - 1), FRAMES / 4);
	engine_free(engine);
}

/* Half of the pages are absent, and the resident ones have lost their bits and look older. */
static void miss_curve_trusts_what_the_kernel_has_kept(void)
{
	struct wsp_owner owner = {
		.census = { .known = 8192, .resident = 4096, .refaults = 100 },
	};
	struct wsp_reuse reuse = { .known = 8192, .watched = 1 };
	struct wsp_curve curve = { 0 };
	unsigned int row = 0;

	owner.census.ages[0][0] = 100;
	owner.census.ghosts[8] = 4096;
	owner.census.ages[0][20] = 3996;
	owner.reuses[8] = 100;
	owner.misses[8] = 100;
	wsp_reuse_note(&reuse, &owner, 1000, 0, 120);
	wsp_curve_join(&curve, &owner);
	wsp_curve_add(&curve, &owner, &reuse);
	while (wsp_curve_pages(row) < 4096)
		row++;
	expect_eq(wsp_curve_faults(&curve, row), 120);
	expect_eq(wsp_curve_pages(wsp_curve_rows(&curve) - 1), 8192);
}

/* Swapped out before any sweep saw them, the absent pages are of no known age. */
static void miss_curve_counts_what_was_lost_while_loading(void)
{
	struct wsp_owner owner = { .tau = 1000, .elapsed = 10, .census.known = 8192 };
	struct wsp_reuse reuse = { .known = 1024 };
	struct wsp_curve curve = { 0 };
	const unsigned int unseen = wsp_bucket(owner.tau + 1);

	wsp_reuse_note(&reuse, &owner, 300, 0, 0);
	owner.census.resident = 4096;
	owner.census.refaults = 100;
	owner.census.ages[0][0] = 100;
	owner.census.ages[0][8] = 3996;
	owner.census.ghosts[unseen] = 4096;
	owner.reuses[unseen] = 100;
	owner.misses[unseen] = 100;
	wsp_reuse_note(&reuse, &owner, 1000, 0, 100);
	wsp_curve_join(&curve, &owner);
	wsp_curve_add(&curve, &owner, &reuse);
	expect_eq(wsp_curve_pages(wsp_curve_rows(&curve) - 1), 8192);
}

int main(void)
{
	tap_run(adaptive_keeps_part_of_a_loop);
	tap_run(adaptive_keeps_part_of_a_shuffled_loop);
	tap_run(adaptive_keeps_a_hot_set_beside_a_scan);
	tap_run(adaptive_finds_a_loop_among_other_processes);
	tap_run(adaptive_matches_lru_without_a_loop_and_after_one);
	tap_run(adaptive_learns_which_pages_are_popular);
	tap_run(adaptive_gives_up_on_a_scan_that_turns_back);
	tap_run(adaptive_spares_dirty_pages);
	tap_run(adaptive_goes_on_sparing_them_when_that_costs_no_faults);
	tap_run(adaptive_is_charged_only_for_certain_losses);
	tap_run(adaptive_may_not_borrow_against_pages_that_cannot_go);
	tap_run(adaptive_does_not_give_lru_the_frames_of_pages_that_cannot_go);
	tap_run(adaptive_learns_nothing_from_pages_that_cannot_go);
	tap_run(wsclock_matches_lru_whatever_tau_is);
	tap_run(miss_curve_matches_lru);
	tap_run(miss_curve_adds_up_processes);
	tap_run(miss_curve_ignores_what_came_before_watching);
	tap_run(miss_curve_trusts_what_the_kernel_has_kept);
	tap_run(miss_curve_counts_what_was_lost_while_loading);
	return tap_done();
}
