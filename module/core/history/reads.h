/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The source that the unmapped page cache and tmpfs charged to one cgroup is: history by
 * file and offset, whoever reads it.  It is under the attachment's lock, but for what says not.
 */
#ifndef WS_READS_H
#define WS_READS_H

#include "core/base/requests.h"
#include "mm/reads.h"
#include "policy/history/table.h"
#include "sweep.h"

/**
 * struct ws_reads - the history of one cgroup's cache
 * @link: among those that are tracked; this and the next seven are read under RCU
 * @cgroup: whose; also for any below it that have none of their own
 * @table: the records, once there have been any; replaced only by the daemon
 * @daemon: whom to tell when that is crowded
 * @alarm: the count of slots taken at which to do so
 * @strangers: uses, ever, that were probably not the first, of pages that had no record
 * @touched: something has been reported since the last sweep
 * @cramped: the daemon has been told that there is no table, or a crowded one
 * @watching: it holds the callback in place for its attachment; under a lock of its own
 * @history: what its memory counts against
 * @past: what the records add up to
 * @cpu_ns: added to by the host: the cgroup's CPU time since the last sweep
 * @taken: the table's count when it was last fitted
 * @counted: @strangers at the last sweep
 * @next_check: the span whose frames are to be checked next
 */
struct ws_reads {
	struct hlist_node link;
	struct cgroup *cgroup;
	struct wsp_table __rcu *table;
	struct ws_requests *daemon;
	u64 alarm, strangers;
	bool touched, cramped, watching;

	struct ws_history *history;
	struct wsp_source past;
	u64 cpu_ns, taken, counted;
	u32 next_check;
};

/** ws_reads_init() - have @r, all zeroes, hear of @cgroup's cache, for a @history and @daemon */
void ws_reads_init(struct ws_reads *r, struct cgroup *cgroup, struct ws_history *history,
		   struct ws_requests *daemon);

/** ws_reads_destroy() - undo that; @r and all that it was given must last another grace period */
void ws_reads_destroy(struct ws_reads *r);

/** ws_reads_track() - have uses reported if @r is @attached and set to; unlocked; 0 or an errno */
int ws_reads_track(struct ws_reads *r, bool attached);

/** ws_reads_table() - the table of @r, or NULL; for the daemon or the holder of the lock */
static inline struct wsp_table *ws_reads_table(const struct ws_reads *r)
{
	return rcu_dereference_protected(r->table, true);
}

/** ws_reads_find() - has @r a @slot for the page at @index of a @file? */
static inline bool ws_reads_find(struct ws_reads *r, u64 file, pgoff_t index, struct wsp_slot *slot)
{
	return wsp_table_find(ws_reads_table(r), wsm_page_key(file, index), slot);
}

/** ws_reads_folio() - the folio, referenced, and its @file, if the frame in @r's @slot is right */
struct folio *ws_reads_folio(struct ws_reads *r, struct wsp_slot slot, u64 *file);

/** ws_reads_fit() - size @r for so many @pages; by the daemon, unlocked; returns records lost */
u64 ws_reads_fit(struct ws_reads *r, unsigned long pages);

/** ws_reads_sweep() - as ws_sweep_visit(), with a @weight_pct, if that @extent takes in @r */
void ws_reads_sweep(struct ws_reads *r, enum ws_extent extent, u32 weight_pct,
		    struct ws_findings *found);

/** ws_reads_adopt() - give a @folio on a list, under its lock, a record; false if it has none */
bool ws_reads_adopt(struct folio *folio);

/** ws_reads_knows() - has such a @folio a record already? */
bool ws_reads_knows(struct folio *folio);

/** ws_reads_evicted() - note in @r that @folio, of that @file, has been chosen to go */
void ws_reads_evicted(struct ws_reads *r, u64 file, struct folio *folio);

#endif /* WS_READS_H */
