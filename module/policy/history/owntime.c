// SPDX-License-Identifier: GPL-2.0
/*
 * A page leaves the working set after tau of its owner's CPU time, or after
 * idle_ms of real time.  One stamp serves both: between sweeps the owner's clock
 * moves by its CPU time or by tau / idle_ms of the real time, whichever is more.
 * A page that waits out part of each limit thus leaves a little early, though
 * never before it has waited out half of one of them.
 *
 * For reports in real time the clock keeps past readings, further apart the
 * older they are, and interpolates between them.
 */
#include "owntime.h"

#define FIRST_LEVEL_MS	64U

void wsp_time_init(struct wsp_time *clock, u64 now_ms)
{
	int level;

	*clock = (struct wsp_time) { .now.real_ms = now_ms };
	for (level = 0; level < WSP_TIME_LEVELS; level++) {
		clock->marks[level][0] = clock->now;
		clock->marks[level][1] = clock->now;
	}
}

u32 wsp_time_advance(struct wsp_time *clock, u32 tau_ms, u32 idle_ms, u64 now_ms,
		     u64 cpu_ns, bool suspended)
{
	u32 real_ms = (u32)now_ms - clock->now.real_ms;
	u64 idle = (u64)min(real_ms, idle_ms * 2) * tau_ms;
	/* In two parts, because the whole product may not fit. */
	u64 idle_ns = idle / idle_ms * WSP_NS_PER_MS + idle % idle_ms * WSP_NS_PER_MS / idle_ms;
	/* Its CPU time in a suspension goes on fetching its pages, which must not age them. */
	u64 ns = (suspended ? 0 : max(cpu_ns, idle_ns)) + clock->spare_ns;
	u32 moved = clamp(ns / WSP_NS_PER_MS, (u64)!!cpu_ns, (u64)WSP_AGE_MAX / 2);
	int level;

	clock->spare_ns = ns < moved * WSP_NS_PER_MS ? 0 : ns % WSP_NS_PER_MS;
	clock->now = (struct wsp_mark) { clock->now.own_ms + moved, now_ms };

	for (level = 0; level < WSP_TIME_LEVELS; level++) {
		struct wsp_mark *pair = clock->marks[level];

		if (clock->now.real_ms - pair[0].real_ms >= FIRST_LEVEL_MS << level) {
			pair[1] = pair[0];
			pair[0] = clock->now;
		}
	}
	return moved;
}

u32 wsp_time_real_age(const struct wsp_time *clock, u64 now_ms, u32 age_ms)
{
	/* The marks on either side of the age, themselves as ages. */
	struct wsp_mark younger = {}, older = { U32_MAX, U32_MAX };
	u32 since_sweep = (u32)now_ms - clock->now.real_ms;
	int i;

	for (i = 0; i < WSP_TIME_LEVELS * 2; i++) {
		const struct wsp_mark *mark = &clock->marks[i / 2][i % 2];
		struct wsp_mark age = {
			clock->now.own_ms - mark->own_ms,
			clock->now.real_ms - mark->real_ms,
		};

		if (age.own_ms <= age_ms && age.real_ms > younger.real_ms)
			younger = age;
		if (age.own_ms > age_ms && age.real_ms < older.real_ms)
			older = age;
	}

	if (older.own_ms == U32_MAX)
		return since_sweep + younger.real_ms;
	return since_sweep + younger.real_ms +
	       (u64)(older.real_ms - younger.real_ms) * (age_ms - younger.own_ms) /
	       (older.own_ms - younger.own_ms);
}
