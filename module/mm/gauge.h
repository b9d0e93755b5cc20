/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_GAUGE_H
#define WSM_GAUGE_H

#include "compat/memcg.h"

/**
 * struct wsm_gauges - the kernel's view of a cgroup; sizes are in pages
 * @usage: all that is charged to it
 * @available: what its processes' pages could grow to, under the tightest of
 *	its own limit, its ancestors' and the machine's
 * @tightest: the cgroup whose limit that is, or NULL for the machine
 * @cache: page cache and tmpfs that no process maps
 * @file_cache: a lower bound on the part of @cache that is not tmpfs
 * @file_mapped: mapped page cache and tmpfs
 * @dirty: pages of files that have yet to be written
 * @locked: pages that cannot be evicted
 * @anon: those, and the ones that need swap
 * @slab: kernel caches that reclaim can shrink
 * @file_refaults: file pages read back after eviction, ever
 */
struct wsm_gauges {
	unsigned long usage, available;
	struct mem_cgroup *tightest;
	unsigned long cache, file_cache, file_mapped, dirty, locked, anon, slab;
	unsigned long file_refaults;
};

/**
 * struct wsm_stall_clock - reads time stalled from a cgroup's PSI counters
 * @last: each CPU's raw counters at the last reading
 */
struct wsm_stall_clock {
	struct wsm_stall_times __percpu *last;
};

/** wsm_less() - @a - @b, or 0: counters that are read apart can disagree */
static inline unsigned long wsm_less(unsigned long a, unsigned long b)
{
	return a > b ? a - b : 0;
}

/**
 * wsm_gauges_read() - read a cgroup's counters as they were last flushed
 * @gauges: gets them
 * @memcg: whose
 * @stale: that was a while ago, so count the cache's growth since from its lists
 */
void wsm_gauges_read(struct wsm_gauges *gauges, struct mem_cgroup *memcg, bool stale);

/** wsm_gauges_confine() - correct @gauges for processes that may use only these @nodes */
void wsm_gauges_confine(struct wsm_gauges *gauges, const nodemask_t *nodes);

/** wsm_cache_pages() - @memcg's unmapped page cache and tmpfs, as last flushed */
static inline unsigned long wsm_cache_pages(struct mem_cgroup *memcg)
{
	return wsm_less(wsc_stat(memcg, NR_FILE_PAGES), wsc_stat(memcg, NR_FILE_MAPPED));
}

/** wsm_throttles_writers() - would @memcg's counters, as last flushed, hold up a write()? */
bool wsm_throttles_writers(struct mem_cgroup *memcg);

/** wsm_writing() - are any of @memcg's pages being written at this moment?  May sleep. */
bool wsm_writing(struct mem_cgroup *memcg);

/** wsm_usage() - pages charged to @memcg; for the root, all that are in use */
unsigned long wsm_usage(struct mem_cgroup *memcg);

/** wsm_protection() - the pages that @memcg's own memory.min or memory.low asks to keep */
static inline unsigned long wsm_protection(struct mem_cgroup *memcg)
{
	return max(READ_ONCE(memcg->memory.min), READ_ONCE(memcg->memory.low));
}

/** wsm_headroom() - pages that @memcg can gain before anything reclaims */
unsigned long wsm_headroom(struct mem_cgroup *memcg);

/** wsm_machine_refaults() - pages read back after eviction anywhere, ever */
unsigned long wsm_machine_refaults(void);

/** wsm_machine_deficit() - pages to free for kswapd to stay well asleep, after so many @refaults */
unsigned long wsm_machine_deficit(unsigned long refaults);

/** wsm_stall_init() - start @clock for @cgroup; 0 or -ENOMEM */
int wsm_stall_init(struct wsm_stall_clock *clock, struct cgroup *cgroup);

/** wsm_stall_destroy() - free @clock, which may be all zeroes */
void wsm_stall_destroy(struct wsm_stall_clock *clock);

/**
 * wsm_stall_read() - time stalled since the last reading, summed over CPUs
 * @clock: to be read at least every four seconds, after which it wraps
 * @cgroup: as given to wsm_stall_init()
 * @memory_ns: gets the time stalled on memory
 * @io_ns: gets the time stalled on I/O, which takes in the faults that the
 *	kernel does not recognise as refaults
 */
void wsm_stall_read(struct wsm_stall_clock *clock, struct cgroup *cgroup,
		    u64 *memory_ns, u64 *io_ns);

#endif /* WSM_GAUGE_H */
