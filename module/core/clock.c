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
#include <linux/time64.h>

#include "clock.h"

#define FIRST_LEVEL_MS 64U

void ws_clock_init(struct ws_clock *clock, u64 now_ms)
{
	int level;

	clock->now = (struct ws_mark) { .real_ms = now_ms };
	for (level = 0; level < WS_CLOCK_LEVELS; level++) {
		clock->marks[level][0] = clock->now;
		clock->marks[level][1] = clock->now;
	}
}

u32 ws_clock_advance(struct ws_clock *clock, const struct ws_settings *set, u64 now_ms,
		     u64 cpu_ns, bool suspended)
{
	u32 real_ms = (u32)now_ms - clock->now.real_ms;
	u64 idle_ns = min(real_ms, set->idle_ms * 2) * (set->tau_ms * NSEC_PER_MSEC / set->idle_ms);
	u64 ns = max(cpu_ns, suspended ? 0 : idle_ns) + clock->spare_ns;
	u32 moved = clamp_t(u64, ns / NSEC_PER_MSEC, !!cpu_ns, WSP_AGE_MAX / 2);
	int level;

	clock->spare_ns = ns < moved * NSEC_PER_MSEC ? 0 : ns % NSEC_PER_MSEC;
	clock->now = (struct ws_mark) { clock->now.own_ms + moved, now_ms };

	for (level = 0; level < WS_CLOCK_LEVELS; level++) {
		struct ws_mark *pair = clock->marks[level];

		if (clock->now.real_ms - pair[0].real_ms >= FIRST_LEVEL_MS << level) {
			pair[1] = pair[0];
			pair[0] = clock->now;
		}
	}
	return moved;
}

u32 ws_clock_real_age(const struct ws_clock *clock, u64 now_ms, u32 age_ms)
{
	/* The marks on either side of the age, themselves as ages. */
	struct ws_mark younger = {}, older = { U32_MAX, U32_MAX };
	u32 since_sweep = (u32)now_ms - clock->now.real_ms;
	int i;

	for (i = 0; i < WS_CLOCK_LEVELS * 2; i++) {
		const struct ws_mark *mark = &clock->marks[i / 2][i % 2];
		struct ws_mark age = {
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
