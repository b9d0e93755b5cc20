// SPDX-License-Identifier: GPL-2.0
/* The miss curve of cache, whose records are made as it is first read. */
#include "../../module/policy/history/curve.h"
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

int main(void)
{
	tap_run(the_time_of_the_first_reading_does_not_thin_the_curve);
	tap_run(cache_that_never_stops_growing_has_a_curve);
	return tap_done();
}
