// SPDX-License-Identifier: GPL-2.0
/* How eviction and memory are divided between mapped pages and the cache. */
#include "../../module/policy/replace/balance.h"
#include "tap.h"

#define FRAMES	32768
#define MANY	8192

static unsigned int share(u64 mapped_back, u64 cache_back, bool only_working_sets)
{
	struct wsp_balance b = { .mapped = { MANY, mapped_back }, .cache = { MANY, cache_back } };

	return wsp_cache_share(&b, FRAMES, only_working_sets);
}

static u64 floor_with(u64 written, u64 cache_back)
{
	const struct wsp_balance b = { .cache = { MANY, cache_back }, .written = written };

	return wsp_cache_floor(&b, FRAMES);
}

static void a_stream_pays_for_everything(void)
{
	expect_eq(share(0, MANY / 32, false), WSP_SHARE_ALL);
}

static void no_cache_pushes_out_working_sets_that_fit(void)
{
	expect_eq(share(0, MANY, true), WSP_SHARE_ALL);
}

static void sides_that_come_back_alike_pay_alike(void)
{
	expect_eq(share(MANY / 2, MANY / 2, false), WSP_SHARE_ALL / 2);
}

static void a_cache_in_use_still_pays_a_little(void)
{
	expect_eq(share(0, MANY, false), WSP_SHARE_ALL / 16);
}

static void a_cache_of_output_gives_up_most_of_its_room(void)
{
	expect_eq(floor_with(MANY, 0), wsp_cache_room(FRAMES) / 4);
}

static void a_cache_that_is_also_read_into_keeps_its_room(void)
{
	expect_eq(floor_with(0, 0), wsp_cache_room(FRAMES));
	expect_eq(floor_with(MANY / 2, 0), wsp_cache_room(FRAMES));
}

static void output_that_is_read_back_keeps_its_room(void)
{
	expect_eq(floor_with(MANY, MANY / 4), wsp_cache_room(FRAMES));
}

static void the_room_returns_within_two_turnovers_of_any_amount_of_output(void)
{
	struct wsp_balance b = { .written = 1ULL << 40 };

	for (int i = 0; i < 2 * FRAMES / 64; i++) {
		b.cache.evicted += 64;
		wsp_cache_share(&b, FRAMES, false);
	}
	expect_eq(wsp_cache_floor(&b, FRAMES), wsp_cache_room(FRAMES));
}

/* How often huge pages are split while the cache is read back 32 times over. */
static u32 probes(u64 yield)
{
	struct wsp_probe probe = {};
	u32 count = 0;

	for (int i = 0; i < 32 * FRAMES / 64; i++) {
		if (!wsp_probe_due(&probe, 64, FRAMES))
			continue;
		probe.yield += yield;
		count++;
	}
	return count;
}

static void splits_that_free_nothing_become_rare(void)
{
	expect_eq(probes(wsp_cache_room(FRAMES)), 32 * FRAMES / wsp_cache_room(FRAMES));
	expect_eq(probes(0), 10);
}

int main(void)
{
	tap_run(a_stream_pays_for_everything);
	tap_run(no_cache_pushes_out_working_sets_that_fit);
	tap_run(sides_that_come_back_alike_pay_alike);
	tap_run(a_cache_in_use_still_pays_a_little);
	tap_run(a_cache_of_output_gives_up_most_of_its_room);
	tap_run(a_cache_that_is_also_read_into_keeps_its_room);
	tap_run(output_that_is_read_back_keeps_its_room);
	tap_run(the_room_returns_within_two_turnovers_of_any_amount_of_output);
	tap_run(splits_that_free_nothing_become_rare);
	return tap_done();
}
