/* SPDX-License-Identifier: GPL-2.0 */
/* A process's own time. */
#ifndef WSP_OWNTIME_H
#define WSP_OWNTIME_H

#include "history.h"

/* Marks are 64 ms apart on the first level and 74 hours apart on the last. */
#define WSP_TIME_LEVELS 23

/**
 * struct wsp_mark - one moment, by both clocks
 * @own_ms: the process's time
 * @real_ms: real time
 */
struct wsp_mark {
	u32 own_ms, real_ms;
};

/**
 * struct wsp_time - a process's own time, in which its pages age
 * @now: the last reading
 * @spare_ns: what that left over
 * @marks: two past readings on each level, the newer first
 */
struct wsp_time {
	struct wsp_mark now;
	u32 spare_ns;
	struct wsp_mark marks[WSP_TIME_LEVELS][2];
};

/** wsp_time_init() - start @clock at the real time @now_ms */
void wsp_time_init(struct wsp_time *clock, u64 now_ms);

/**
 * wsp_time_advance() - bring a clock up to date
 * @clock: which
 * @tau_ms: the window, in the process's time
 * @idle_ms: the real time that is worth as much; not 0
 * @now_ms: the real time
 * @cpu_ns: the process's CPU time since the last call
 * @suspended: the process is held back, and so is neither idle nor at work
 *
 * Return: how far it moved, in milliseconds; at least 1 if the process ran.
 */
u32 wsp_time_advance(struct wsp_time *clock, u32 tau_ms, u32 idle_ms, u64 now_ms,
		     u64 cpu_ns, bool suspended);

/** wsp_time_real_age() - the real time before @now_ms at which @clock read @age_ms less */
u32 wsp_time_real_age(const struct wsp_time *clock, u64 now_ms, u32 age_ms);

#endif /* WSP_OWNTIME_H */
