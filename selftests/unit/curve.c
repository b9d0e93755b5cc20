// SPDX-License-Identifier: GPL-2.0
/* The miss curve: of cache that is still being met, of coarse sweeps, and of pages that stay. */
#include "../../module/policy/replace/sweep.h"
#include "tap.h"

#define SWEEP_MS	100
#define PAGES		4000

static struct wsp_owner owner;
static struct wsp_reuse reuse;

/* A sweep of @known pages, that finds @reuses of them used again. */
static void sweep(u32 known, u32 reuses)
{
	owner.census.known = known;
	owner.census.ages[1][0] = reuses;
	owner.census.ages[1][1] = known - reuses;
	owner.reuses[1] = reuses;
	wsp_reuse_note(&reuse, &owner, SWEEP_MS, SWEEP_MS * 1000, 0);
}

static void begin(void)
{
	owner = (struct wsp_owner) { .hashed = true };
	reuse = (struct wsp_reuse) {};
}

static u64 uses_per_s(void)
{
	struct wsp_curve curve = {};

	wsp_curve_join(&curve, &owner);
	wsp_curve_add(&curve, &owner, &reuse);
	return wsp_curve_faults(&curve, 0);
}

static void the_time_of_the_first_reading_does_not_thin_the_curve(void)
{
	begin();
	for (u32 known = 200; known <= PAGES; known += 200)
		sweep(known, 0);
	for (int i = 0; i < 20; i++)
		sweep(PAGES, 200);
	expect(uses_per_s() >= 1800 && uses_per_s() <= 2000);
}

static void cache_that_never_stops_growing_has_a_curve(void)
{
	begin();
	for (u32 known = PAGES; known < 10 * PAGES; known += known / 10)
		sweep(known, 200);
	expect(uses_per_s() >= 1800 && uses_per_s() <= 2200);
}

/*
 * Makes @curve from sweeps that each see so many @uses of PAGES, in a @loop or at random.
 * As many pages again cannot go, and are all @foreign or all locked; only foreign ones are used.
 */
static void watch(struct wsp_curve *curve, u32 uses, bool loop, bool foreign)
{
	static struct wsp_page pages[2 * PAGES];
	static struct wsp_source source;
	static u8 seen[2 * PAGES];
	struct wsp_sweep how = { .tau_ms = 1000, .idle_ms = 30000 };
	uint64_t seed = 1;
	u32 next = 0;

	source = (struct wsp_source) {};
	memset(pages, 0, sizeof(pages));
	for (how.cpu_ns = 1000 * WSP_NS_PER_MS; how.now_ms < 40000; how.now_ms += 1000) {
		memset(seen, WSP_RESIDENT, PAGES);
		memset(seen + PAGES, WSP_RESIDENT | WSP_HELD | foreign * WSP_SEEN_USED, PAGES);
		for (u32 i = 0; i < uses; i++)
			seen[loop ? next++ % PAGES : random_below(&seed, PAGES)] |= WSP_SEEN_USED;
		wsp_sweep_begin(&how, &source);
		wsp_sweep_span(&how, &source, pages, seen, 2 * PAGES);
		source.owner.counting.foreign = foreign * PAGES;
		wsp_sweep_end(&how, &source);
	}
	*curve = (struct wsp_curve) {};
	wsp_curve_join(curve, &source.owner);
	wsp_curve_add(curve, &source.owner, &source.reuse);
}

static u64 faults_at(const struct wsp_curve *curve, u32 pages)
{
	unsigned int row = 0;

	while (wsp_curve_pages(row) < pages)
		row++;
	return wsp_curve_faults(curve, row);
}

static void random_use_is_right_though_a_sweep_sees_two_fifths_of_it(void)
{
	const u32 uses = PAGES / 2, size = 2048, exact = uses * (PAGES - size) / PAGES;
	struct wsp_curve curve;

	watch(&curve, uses, false, true);
	expect(faults_at(&curve, size) > exact - uses * 3 / 100);
	expect(faults_at(&curve, size) < exact + uses * 3 / 100);
}

static void a_loop_is_a_cliff_though_a_sweep_sees_most_of_it(void)
{
	const u32 uses = PAGES / 8 * 5;
	struct wsp_curve curve;

	watch(&curve, uses, true, true);
	expect(faults_at(&curve, 3584) > uses * 97 / 100);
}

static void pages_that_another_cgroup_pays_for_take_no_room(void)
{
	struct wsp_curve curve;

	watch(&curve, PAGES / 10, true, true);
	expect_eq(faults_at(&curve, PAGES + PAGES / 8), 0);
}

static void locked_pages_take_room_though_they_are_not_used(void)
{
	struct wsp_curve curve;

	watch(&curve, PAGES / 10, true, false);
	expect(faults_at(&curve, 2 * PAGES - PAGES / 4) > PAGES / 11);
	expect_eq(faults_at(&curve, 2 * PAGES + PAGES / 4), 0);
}

/* Of the pages in use the kernel keeps a third, and a third has not been seen; nor have @dead. */
static void watch_refaults(u32 dead)
{
	struct wsp_curve curve = {};

	owner = (struct wsp_owner) { .tau = 1000, .elapsed = SWEEP_MS };
	reuse = (struct wsp_reuse) {};
	owner.census = (struct wsp_census) {
		.known = 3 * 1024 + dead, .resident = 1024, .refaults = 200,
		.ages[0][0] = 200, .ages[0][1] = 824,
	};
	owner.census.ghosts[2] = 1024;
	owner.census.ghosts[wsp_bucket(1001)] = 1024 + dead;
	owner.reuses[2] = 100;
	owner.reuses[wsp_bucket(1001)] = 100;
	memcpy(owner.misses, owner.reuses, sizeof(owner.misses));
	for (int i = 0; i < 4; i++)
		wsp_reuse_note(&reuse, &owner, SWEEP_MS, SWEEP_MS * 1000, 200);
	wsp_curve_join(&curve, &owner);
	wsp_curve_add(&curve, &owner, &reuse);
	expect(faults_at(&curve, 2560) > 400 && faults_at(&curve, 2560) < 600);
	expect_eq(faults_at(&curve, 3328), 0);
}

static void pages_swapped_out_before_the_watch_count_as_far_as_they_come_back(void)
{
	watch_refaults(0);
	watch_refaults(100000);
}

/* Of a process that has grown by steps from @first pages, and uses its oldest absent ones. */
static u64 far_faults_after_growth(u32 first)
{
	struct wsp_curve curve = {};

	owner = (struct wsp_owner) { .tau = 100 * SWEEP_MS, .elapsed = SWEEP_MS };
	reuse = (struct wsp_reuse) {};
	for (u32 known = first; known < PAGES; known += PAGES / 20) {
		owner.census.known = known;
		wsp_reuse_note(&reuse, &owner, SWEEP_MS, SWEEP_MS * 1000, 0);
	}
	owner.census = (struct wsp_census) { .known = PAGES, .resident = PAGES, .ages[0][0] = 200 };
	owner.census.ages[0][wsp_bucket(owner.tau)] = PAGES - 200;
	owner.reuses[wsp_bucket(owner.tau)] = 200;
	for (int i = 0; i < 4; i++)
		wsp_reuse_note(&reuse, &owner, SWEEP_MS, SWEEP_MS * 1000, 0);
	wsp_curve_join(&curve, &owner);
	wsp_curve_add(&curve, &owner, &reuse);
	return faults_at(&curve, PAGES / 4);
}

static void a_process_that_has_doubled_by_small_steps_need_not_wait_for_tau(void)
{
	expect(far_faults_after_growth(PAGES / 2) > 1000);
	expect_eq(far_faults_after_growth(PAGES / 10 * 9), 0);
}

int main(void)
{
	tap_run(random_use_is_right_though_a_sweep_sees_two_fifths_of_it);
	tap_run(a_loop_is_a_cliff_though_a_sweep_sees_most_of_it);
	tap_run(pages_that_another_cgroup_pays_for_take_no_room);
	tap_run(locked_pages_take_room_though_they_are_not_used);
	tap_run(pages_swapped_out_before_the_watch_count_as_far_as_they_come_back);
	tap_run(a_process_that_has_doubled_by_small_steps_need_not_wait_for_tau);
	tap_run(the_time_of_the_first_reading_does_not_thin_the_curve);
	tap_run(cache_that_never_stops_growing_has_a_curve);
	return tap_done();
}
