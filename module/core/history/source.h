/* SPDX-License-Identifier: GPL-2.0 */
/*
 * History, and the sources that it hangs on.  All of it is under the cgroup's lock.
 * Only the daemon adds or removes sources and chunks, so it may read without that.
 */
#ifndef WS_SOURCE_H
#define WS_SOURCE_H

#include "chunk.h"
#include "core/base/cgroup.h"
#include "mm/sample.h"
#include "policy/replace/sweep.h"

#define WS_MAX_SOURCES WSM_MAX_MAPPERS

/* A place in the history is a source's id above the number of a page table. */
#define WS_KEY_TABLE_BITS 40

/**
 * struct ws_activity - what has been done in an address space; times are in nanoseconds
 * @cpu: CPU time
 * @user: the part of it in user mode
 * @major: major faults
 * @minor: minor faults
 * @read: bytes read from devices, swap included
 * @written: bytes of files dirtied or written
 */
struct ws_activity {
	u64 cpu, user, major, minor, read, written;
};

/**
 * struct ws_visit - one pass over one source, which may take several sweeps
 * @sweep: its circumstances
 * @under_way: it has yet to reach the end of the address space
 * @next: the address to go on from
 * @cursor: the first chunk not yet reached
 * @spent_ns: the time that it has taken, without its pauses
 * @faulted: pages may have arrived since the last pass
 * @batches_out: victims may still be mapped
 * @foreign: resident pages charged elsewhere
 * @foreign_wss: those of @foreign in the working set
 * @dups: resident pages, not foreign, that another source answers for
 * @fresh: pages that had no record, anonymous [0] and file [1]
 * @back: pages that came back, likewise
 */
struct ws_visit {
	struct wsp_sweep sweep;
	bool under_way;
	unsigned long next;
	struct ws_chunk *cursor;
	u64 spent_ns;
	bool faulted, batches_out;
	u32 foreign, foreign_wss, dups;
	u32 fresh[2], back[2];
};

/**
 * struct ws_source - an address space, and the history of its pages
 * @id: its place in the history
 * @mm: pinned, though its memory is not
 * @pid: whose it is, for reports; likewise
 * @branch: the cgroup that it is in; kept up to date by whoever added it, like the next two
 * @did: what has been done in it
 * @on_cpu: it is in use, though @did may not show that yet
 * @chunks: the records
 * @past: what they add up to
 * @visit: the latest pass over them
 * @swept: @did at the last complete one
 * @census_ms: when its census was last known to be true
 * @not_ours: resident pages that are charged elsewhere, or that another answers for
 * @foreign_wss: pages of its working set that are charged elsewhere
 * @resident_once: resident pages that no other source answers for
 * @held: frames charged to the cgroup that it answers for, less those chosen since
 * @early: new anonymous pages which that pass found, beyond the faults in @swept
 * @drained: the address up to which it has been drained since that pass
 * @version: counts the times that a chunk of its records has been swept
 * @stale: the next sweep must visit it, even if it has not been in use
 * @untracked: the last one had no memory for some of its pages
 * @ring: for reclaim to write: its hand, the choice that it is left out of, and the
 *	@version in which the hand found nothing to take
 * @share: for control to write: its frames, and when its process was suspended or 0
 */
struct ws_source {
	u32 id;
	struct mm_struct *mm;
	struct pid *pid;
	struct ws_branch *branch;
	struct ws_activity did;
	bool on_cpu;

	struct rb_root chunks;
	struct wsp_source past;
	struct ws_visit visit;
	struct ws_activity swept;
	u64 census_ms;
	u32 not_ours, foreign_wss, resident_once, held, early;
	unsigned long drained, version;
	bool stale, untracked;

	struct {
		struct wsp_hand hand;
		unsigned long excluded, spent;
	} ring;
	struct {
		u32 grant;
		u64 suspended_ms;
	} share;
};

/**
 * struct ws_history - all the sources of one cgroup
 * @cg: which
 * @sources: by id
 * @bytes: their memory, but for their chunks
 * @nr_chunks: those
 * @round: for round.c to write: the entries of sparse sources that this sweep may still
 *	pass, and whether it has left some such sources for the next
 * @visits: counts those to any source
 * @cached: unmapped pages in memory that had records at the last sweep
 * @splits: for reclaim to write: huge pages in use that the next sweep is to split, anywhere
 * @shared: who answers for the pages that several have
 * @figures_lock: also held to change a source's census, reuse or clock, or to remove
 *	it or a branch.  Any user may read those, and could be kept off the CPU while
 *	holding a lock that sleeps.
 * @batches_out: batches of victims that may not be unmapped yet; needs no lock
 * @resident: pages in memory at the last sweep; read without the lock, like the next two
 * @absent: the other records of the sources that it visited
 * @degraded: some process or page had no record
 * @sampler: the sweep's
 */
struct ws_history {
	struct ws_cgroup *cg;
	struct xarray sources;
	unsigned long bytes, nr_chunks;
	struct {
		unsigned long allowance;
		bool unfinished;
	} round;
	unsigned long visits, cached;
	u32 splits;
	struct wsm_shared shared;
	spinlock_t figures_lock;
	atomic_t batches_out;
	unsigned long resident, absent;
	bool degraded;
	struct wsm_sampler sampler;
};

#define ws_for_each_source(src, id, h) xa_for_each(&(h)->sources, id, src)

/** ws_history_limit() - allow each cgroup @mib MiB of history, or the default for 0 */
void ws_history_limit(unsigned int mib);

/** ws_history_init() - set up @h, which is all zeroes, for @cg */
void ws_history_init(struct ws_history *h, struct ws_cgroup *cg);

/** ws_history_destroy() - undo that, once @h has no sources */
static inline void ws_history_destroy(struct ws_history *h)
{
	wsm_shared_destroy(&h->shared);
}

/** ws_history_bytes() - the memory that @h takes */
unsigned long ws_history_bytes(struct ws_history *h);

/** ws_history_room() - how far that is from its limit */
unsigned long ws_history_room(struct ws_history *h);

/** ws_source_add() - add @src, a record of so many @bytes, to @h; never sleeps; false if full */
bool ws_source_add(struct ws_history *h, struct ws_source *src, size_t bytes);

/** ws_source_remove() - undo that, and free its chunks */
void ws_source_remove(struct ws_history *h, struct ws_source *src, size_t bytes);

/** ws_source_in_scope() - is @src's own cgroup one that @scope takes pages from? */
bool ws_source_in_scope(struct ws_source *src, const struct wsm_scope *scope);

/** ws_source_evicted() - note that @page, of @src, has been chosen to go */
static inline void ws_source_evicted(struct ws_source *src, struct wsp_page *page)
{
	wsp_evicted(&src->past.owner, page);
	src->held -= !!src->held;
}

/** ws_source_wss() - the part of @src's working set that its cgroup must hold for it */
static inline u32 ws_source_wss(const struct ws_source *src)
{
	const struct wsp_census *census = &src->past.owner.census;

	return wsp_less(census->wss - census->wss_dup, src->foreign_wss);
}

#endif /* WS_SOURCE_H */
