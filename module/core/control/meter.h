/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_METER_H
#define WS_METER_H

#include "job.h"
#include "recount.h"

/**
 * struct ws_meter - the readings of one cgroup; the daemon's own
 * @cg: which
 * @tick_ms: when they were last taken
 * @elapsed_ms: the time from those before; the next two are for that time
 * @machine_refaults: pages that came back anywhere on the machine
 * @written: pages of files dirtied by processes that are paging
 * @all_refaults: the machine's count then
 * @writing: some process, paging or not, has dirtied a file since those before
 * @gauges: the kernel's counters
 * @recount: when those are flushed
 */
struct ws_meter {
	struct ws_cgroup *cg;
	u64 tick_ms, elapsed_ms;
	unsigned long machine_refaults, written, all_refaults;
	bool writing;
	struct wsm_gauges gauges;
	struct ws_recount recount;
};

/** ws_meter_init() - set up @m, which is all zeroes, for @cg */
void ws_meter_init(struct ws_meter *m, struct ws_cgroup *cg);

/** ws_meter_read() - begin a tick of @m at @now_ms; may wait, so comes before the lock */
void ws_meter_read(struct ws_meter *m, u64 now_ms);

/** ws_meter_weigh() - put that, and what a sweep found, to the policies of @jobs; locked */
void ws_meter_weigh(struct ws_meter *m, struct ws_jobs *jobs);

#endif /* WS_METER_H */
