// SPDX-License-Identifier: GPL-2.0
/* A process's own time. */
#include "../../module/policy/history/owntime.h"
#include "tap.h"

#define DAY_MS 86400000

/* Returns the real time in which an idle process's clock moves by @tau_ms. */
static u64 ms_to_age(u32 tau_ms, u32 idle_ms, u32 step_ms)
{
	struct wsp_time clock;
	u64 now_ms = 0;

	wsp_time_init(&clock, now_ms);
	while (clock.now.own_ms < tau_ms && now_ms < 2ULL * idle_ms) {
		now_ms += step_ms;
		wsp_time_advance(&clock, tau_ms, idle_ms, now_ms, 0, false);
	}
	return now_ms;
}

static void an_idle_process_ages_by_tau_in_idle_ms(void)
{
	static const u32 taus[] = { 1, 7, 100, 1000, 600000 };
	static const u32 idles[] = { 1000, 30000, 600001, 3600000, DAY_MS };

	for (size_t t = 0; t < ARRAY_SIZE(taus); t++) {
		for (size_t i = 0; i < ARRAY_SIZE(idles); i++) {
			u32 step_ms = idles[i] / 1000;
			u64 ms = ms_to_age(taus[t], idles[i], step_ms);

			expect(ms >= idles[i] && ms <= idles[i] + 2 * step_ms);
		}
	}
}

static void the_longest_pause_does_not_overflow(void)
{
	struct wsp_time clock;

	wsp_time_init(&clock, 0);
	expect_eq(wsp_time_advance(&clock, 600000, DAY_MS, 3ULL * DAY_MS, 0, false), 1200000);
}

static void a_suspended_process_does_not_age(void)
{
	struct wsp_time clock;

	wsp_time_init(&clock, 0);
	expect_eq(wsp_time_advance(&clock, 1000, 1000, 5000, 0, true), 0);
}

static void two_seconds_of_prepaging_do_not_empty_a_working_set(void)
{
	struct wsp_time clock;

	wsp_time_init(&clock, 0);
	expect_eq(wsp_time_advance(&clock, 1000, 1000, 2000, 2000 * WSP_NS_PER_MS, true), 1);
	expect_eq(wsp_time_advance(&clock, 1000, 30000, 2010, 3 * WSP_NS_PER_MS, false), 3);
}

int main(void)
{
	tap_run(an_idle_process_ages_by_tau_in_idle_ms);
	tap_run(the_longest_pause_does_not_overflow);
	tap_run(a_suspended_process_does_not_age);
	tap_run(two_seconds_of_prepaging_do_not_empty_a_working_set);
	return tap_done();
}
