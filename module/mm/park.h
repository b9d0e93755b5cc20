/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_PARK_H
#define WSM_PARK_H

#include <linux/kref.h>
#include <linux/wait.h>
#include <linux/xarray.h>

#include "prepage.h"

enum wsm_park_state {
	WSM_PARK_HELD,
	WSM_PARK_CALLED,	/* the plan waits for a thread to take it up */
	WSM_PARK_LOADING,
	WSM_PARK_OVER,
};

/**
 * struct wsm_park - one suspension of one process
 * @ref: held by the creator and by each ticket
 * @tickets: by task; its lock also guards changes of @state, and @waiting
 * @wait: where the threads are
 * @state: only ever advances
 * @waiting: threads that have arrived and not left
 * @deadline: in jiffies; the threads leave by then, whatever else happens
 * @deaf: timers and the like do not end it
 * @signalled: a signal ended it
 * @plan: what to fetch before the threads go on
 * @reported: the last link of @plan that wsm_park_fetched() has returned
 * @planned: pages in @plan
 * @fetched: pages of @plan asked for so far
 * @fetch_ns: how long that took, once it is over
 */
struct wsm_park {
	struct kref ref;
	struct xarray tickets;
	wait_queue_head_t wait;
	enum wsm_park_state state;
	unsigned int waiting;
	unsigned long deadline;
	bool deaf, signalled;
	struct list_head plan, *reported;
	unsigned long planned, fetched;
	u64 fetch_ns;
};

/** wsm_park_create() - begin a suspension of at most @limit_ms; NULL without memory */
struct wsm_park *wsm_park_create(unsigned int limit_ms, bool deaf);

/** wsm_park_gather() - send to @park those threads of process @pid that it lacks */
void wsm_park_gather(struct wsm_park *park, struct pid *pid);

/**
 * wsm_park_heed() - end a suspension if the process has been asked to quit
 * @park: the suspension
 * @pid: the process
 * @heeded: the requests that were pending at the last call; start at 0
 *
 * A process that reads its signals from a signalfd keeps them blocked, so they
 * wake no parked thread.  One that never reads them gains a single escape.
 */
void wsm_park_heed(struct wsm_park *park, struct pid *pid, unsigned long *heeded);

/** wsm_park_call() - have one thread fetch @plan, which is emptied, and all go on */
void wsm_park_call(struct wsm_park *park, struct list_head *plan);

/**
 * wsm_park_errand() - have one thread fetch a plan, and hold no other
 * @pid: the process
 * @plan: emptied
 * @limit_ms: when to give up
 *
 * Return: a park for wsm_park_destroy(), or NULL without memory.
 */
struct wsm_park *wsm_park_errand(struct pid *pid, struct list_head *plan, unsigned int limit_ms);

/** wsm_park_fetched() - for its creator, the next part of @park's plan that is done, or NULL */
const struct wsm_fetch *wsm_park_fetched(struct wsm_park *park);

/** wsm_park_expired() - has @park reached its deadline? */
static inline bool wsm_park_expired(struct wsm_park *park)
{
	return time_after_eq(jiffies, park->deadline);
}

/** wsm_park_over() - has @park ended, by any means? */
static inline bool wsm_park_over(struct wsm_park *park)
{
	return READ_ONCE(park->state) == WSM_PARK_OVER || wsm_park_expired(park);
}

/** wsm_park_destroy() - let every thread go at once, and give up @park */
void wsm_park_destroy(struct wsm_park *park);

/** wsm_park_exit() - after the last wsm_park_destroy(), wait for the threads to leave */
void wsm_park_exit(void);

#endif /* WSM_PARK_H */
