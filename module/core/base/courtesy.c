// SPDX-License-Identifier: GPL-2.0
/*
 * Fits the daemon's work into the time that a CPU spends waiting for the disk.
 *
 * A reclaiming task that waits behind the daemon should not wait behind its own
 * neighbours too, so the daemon's priority is high.  But most of its work under
 * pressure is done ahead of need, and would then keep a task from starting its next
 * read.  For that work it takes a low priority.  It may hold locks that others
 * want, mmap_lock among them, so this lapses within a time slice or two.
 */
#include <linux/ioprio.h>
#include <uapi/linux/sched/types.h>

#include "compat/task.h"
#include "courtesy.h"

#define DAEMON_NICE	(-10)
#define LAPSE_MS	8

static void set_priority(struct ws_courtesy *c, int policy, int nice)
{
	struct sched_attr attr = { .sched_policy = policy, .sched_nice = nice };

	sched_setattr_nocheck(c->daemon, &attr);
}

static void resume(struct ws_courtesy *c)
{
	set_priority(c, SCHED_NORMAL, c->nice);
}

static void lapse(struct work_struct *work)
{
	resume(container_of(work, struct ws_courtesy, lapse.work));
}

void ws_courtesy_init(struct ws_courtesy *c)
{
	c->daemon = current;
	INIT_DELAYED_WORK(&c->lapse, lapse);
	set_user_nice(current, DAEMON_NICE);
	/* Or else its writes, which others will wait for, would have the low priority too. */
	c->able = !set_task_ioprio(current,
				   IOPRIO_PRIO_VALUE(IOPRIO_CLASS_BE, task_nice_ioprio(current)));
}

void ws_give_way(struct ws_courtesy *c)
{
	if (!c->able)
		return;
	c->nice = task_nice(c->daemon);
	queue_delayed_work(system_highpri_wq, &c->lapse, msecs_to_jiffies(LAPSE_MS));
	set_priority(c, WSC_MEEK_POLICY, max(c->nice, WSC_MEEK_NICE));
	/* Were we held up in between, nothing else would end it. */
	if (!delayed_work_pending(&c->lapse))
		resume(c);
}

void ws_stop_giving_way(struct ws_courtesy *c)
{
	if (c->daemon->policy == WSC_MEEK_POLICY)
		resume(c);
	cancel_delayed_work_sync(&c->lapse);
}
