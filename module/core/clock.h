/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_CLOCK_H
#define WS_CLOCK_H

#include "settings.h"

/* Marks are 64 ms apart on the first level and 74 hours apart on the last. */
#define WS_CLOCK_LEVELS 23

/**
 * struct ws_mark - one moment, by both clocks
 * @own_ms: the process's time
 * @real_ms: real time
 */
struct ws_mark {
	u32 own_ms, real_ms;
};

/**
 * struct ws_clock - a process's own time, in which its pages age
 * @now: the last reading
 * @spare_ns: what that left over
 * @marks: two past readings on each level, the newer first
 */
struct ws_clock {
	struct ws_mark now;
	u32 spare_ns;
	struct ws_mark marks[WS_CLOCK_LEVELS][2];
};

/** ws_clock_init() - start @clock at the real time @now_ms */
void ws_clock_init(struct ws_clock *clock, u64 now_ms);

/**
 * ws_clock_advance() - bring a clock up to date
 * @clock: which
 * @set: for tau_ms and idle_ms
 * @now_ms: the real time
 * @cpu_ns: the process's CPU time since the last call
 * @suspended: the process is held back, and so is not idle
 *
 * Return: how far it moved, in milliseconds; at least 1 if the process ran.
 */
u32 ws_clock_advance(struct ws_clock *clock, const struct ws_settings *set, u64 now_ms,
		     u64 cpu_ns, bool suspended);

/** ws_clock_real_age() - the real time before @now_ms at which @clock read @age_ms less */
u32 ws_clock_real_age(const struct ws_clock *clock, u64 now_ms, u32 age_ms);

#endif /* WS_CLOCK_H */
