/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_TRIM_H
#define WS_TRIM_H

#include "core/reclaim/reclaimer.h"
#include "meter.h"

/**
 * struct ws_trimmer - the pace of trimming; the daemon's own, and zero to begin
 * @pages: how many the next step may take
 * @backoff: in milliseconds
 * @elapsed_ms: time since the last step
 * @stall_ns: time stalled on memory since then
 * @slab_ms: time that the hands on the kernel's caches have yet to move by
 */
struct ws_trimmer {
	unsigned long pages;
	struct wsp_backoff backoff;
	u64 elapsed_ms, stall_ns, slab_ms;
};

/** ws_relieves_machine() - are @cg's cold pages to go when the machine is short? */
static inline bool ws_relieves_machine(struct ws_cgroup *cg)
{
	return ws_policy(cg) || READ_ONCE(cg->set.load_control);
}

/**
 * ws_trim() - after a tick, evict cold pages if there is cause
 * @t: the pace
 * @rc: unlocked
 * @m: the tick's readings
 * @stall_ns: the time stalled that it came to know of
 *
 * Return: whether any went.
 */
bool ws_trim(struct ws_trimmer *t, struct ws_reclaimer *rc, const struct ws_meter *m, u64 stall_ns);

#endif /* WS_TRIM_H */
