/* SPDX-License-Identifier: GPL-2.0 */
/* Observing a cgroup for a while, whether it is attached or not. */
#ifndef WSCTL_WATCH_H
#define WSCTL_WATCH_H

#include "../lib/recording.h"
#include "module.h"
#include "stop.h"

/**
 * struct watch - an observation under way
 * @cg: the attached cgroup, or one below it
 * @borrowed: it was attached for this watch, and will be detached
 * @usual: if so, its settings just after that
 * @guard: detaches it if we cannot
 * @lock: held shared by everyone who watches @cg
 */
struct watch {
	struct cgroup cg;
	bool borrowed;
	struct json_object *usual;
	struct guard guard;
	FILE *lock;
};

/**
 * typedef run_fn - takes one run of pages from watch_runs()
 * @run: the run; each process opens with one that has no pages
 * @clock: that process's time at its last sweep, in milliseconds
 * @arg: the caller's
 */
typedef void run_fn(const struct rec_run *run, uint32_t clock, void *arg);

/** run_used_since() - was @run used after @clock read @then? */
static inline bool run_used_since(const struct rec_run *run, uint32_t clock,
				  uint32_t then)
{
	return run->age_ms < clock - then;
}

/**
 * watch_begin() - make sure that a cgroup is observed
 * @watch: filled in
 * @cg: the cgroup; if one above it is attached, that one is watched
 *
 * Calls stop_catch().
 *
 * Return: 0 or -1; errno is EBUSY if a cgroup below @cg is attached.
 */
int watch_begin(struct watch *watch, const struct cgroup *cg);

/** watch_named() - watch_begin() for exactly the cgroup that a user named */
int watch_named(struct watch *watch, const char *name);

/** watch_end() - leave things as watch_begin() found them */
void watch_end(struct watch *watch);

/** watch_count() - set @sweeps to the number that there have been; 0 or -1 */
int watch_count(const struct watch *watch, uint64_t *sweeps);

/**
 * watch_next() - wait for a sweep, but not for ever
 * @watch: the watch
 * @from: when to start waiting, by now_ms()
 * @until: when to give up
 *
 * Return: 1 after a sweep, 0 at @until, or -1.
 */
int watch_next(const struct watch *watch, uint64_t from, uint64_t until);

/** watch_sweep() - wait until now_ms() is @deadline, then for a sweep */
int watch_sweep(const struct watch *watch, uint64_t deadline);

/** watch_runs() - call @take with each run of pages in the history */
int watch_runs(const struct watch *watch, run_fn *take, void *arg);

/** typedef read_fn - takes a @read from watch_reads(), of the cgroup @id, as a run_fn does */
typedef void read_fn(uint64_t id, const struct rec_read *read, uint32_t clock, void *arg);

/** watch_reads() - call @take with each folio of cache in the working set that is in memory */
int watch_reads(const struct watch *watch, read_fn *take, void *arg);

#endif /* WSCTL_WATCH_H */
