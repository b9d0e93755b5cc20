/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_COURTESY_H
#define WS_COURTESY_H

#include <linux/sched.h>
#include <linux/workqueue.h>

/**
 * struct ws_courtesy - the priority of a daemon, which alone may call the functions here
 * @daemon: which
 * @able: it may give way
 * @nice: what it has when it does not
 * @lapse: ends its giving way, if it has not done so itself in time
 */
struct ws_courtesy {
	struct task_struct *daemon;
	bool able;
	int nice;
	struct delayed_work lapse;
};

/** ws_courtesy_init() - give the current thread a daemon's priority, and set up @c for it */
void ws_courtesy_init(struct ws_courtesy *c);

/** ws_give_way() - for a short while, have @c's daemon give its CPU to any task that wakes */
void ws_give_way(struct ws_courtesy *c);

/** ws_stop_giving_way() - end that, if it has not lapsed; @c is then idle */
void ws_stop_giving_way(struct ws_courtesy *c);

#endif /* WS_COURTESY_H */
