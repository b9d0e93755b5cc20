// SPDX-License-Identifier: GPL-2.0
/*
 * Suspends a process without a signal.
 *
 * Each thread gets a ticket: task work that it runs on its way back to user
 * mode, where it holds no kernel lock, and that sleeps until it is let go.
 * Parents and terminals see nothing, and no system call is interrupted.
 *
 * A thread may hold a lock in user space, so each wait has a deadline that the
 * thread itself keeps: a stuck daemon cannot leave anyone parked.
 */
#include <linux/delay.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "compat/task.h"
#include "park.h"
#include "signals.h"

/* How often a thread that has put a signal off looks for another. */
#define SIGNAL_POLL DIV_ROUND_UP(HZ, 50)

struct ticket {
	struct callback_head work;
	struct task_struct *task;
	struct mm_struct *mm;
	unsigned long id;
	struct wsm_park *park;
};

static atomic_t tickets_out;

struct wsm_park *wsm_park_create(unsigned int limit_ms, bool deaf)
{
	struct wsm_park *park = kzalloc(sizeof(*park), GFP_NOWAIT | __GFP_NOWARN);

	if (!park)
		return NULL;
	kref_init(&park->ref);
	xa_init(&park->tickets);
	init_waitqueue_head(&park->wait);
	INIT_LIST_HEAD(&park->plan);
	park->reported = &park->plan;
	park->deadline = jiffies + msecs_to_jiffies(limit_ms) - 1;
	park->deaf = deaf;
	return park;
}

static void park_free(struct kref *ref)
{
	struct wsm_park *park = container_of(ref, struct wsm_park, ref);

	wsm_plan_free(&park->plan);
	xa_destroy(&park->tickets);
	kfree(park);
}

static void park_end(struct wsm_park *park)
{
	xa_lock(&park->tickets);
	WRITE_ONCE(park->state, WSM_PARK_OVER);
	xa_unlock(&park->tickets);
	wake_up_all(&park->wait);
}

static void park_interrupt(struct wsm_park *park)
{
	WRITE_ONCE(park->signalled, true);
	park_end(park);
}

static void ticket_free(struct ticket *ticket)
{
	xa_erase(&ticket->park->tickets, ticket->id);
	kref_put(&ticket->park->ref, park_free);
	put_task_struct(ticket->task);
	kfree(ticket);
	atomic_dec(&tickets_out);
}

static bool must_leave(struct wsm_park *park)
{
	if (park->deaf ? wsm_signal_urgent() : signal_pending(current)) {
		WRITE_ONCE(park->signalled, true);
		return true;
	}
	return wsm_park_over(park);
}

static bool take_plan(struct wsm_park *park)
{
	bool ours;

	xa_lock(&park->tickets);
	ours = park->state == WSM_PARK_CALLED;
	if (ours)
		WRITE_ONCE(park->state, WSM_PARK_LOADING);
	xa_unlock(&park->tickets);
	return ours;
}

static void fetch_plan(struct wsm_park *park)
{
	u64 start = ktime_get_ns();
	struct wsm_fetch *fetch;

	list_for_each_entry(fetch, &park->plan, link) {
		if (must_leave(park))
			break;
		WRITE_ONCE(park->fetched, park->fetched + wsm_fetch_start(fetch));
	}
	WRITE_ONCE(park->fetch_ns, ktime_get_ns() - start);
}

/*
 * With a signal pending, a thread cannot sleep interruptibly, and the kernel does
 * not wake it for the next.  Blocking the signals that are put off would avoid
 * polling, but would pass them on to other threads, and fail their system calls.
 */
static void wait_for_turn(struct wsm_park *park)
{
	DEFINE_WAIT(wait);

	for (;;) {
		/* Long timers fire up to an eighth late, so close in by halves. */
		long timeout = max((long)(park->deadline - jiffies) / 2, 1L);
		unsigned int state = TASK_INTERRUPTIBLE;

		if (signal_pending(current)) {
			/* This too adds nothing to the load average, and lets the system sleep. */
			state = TASK_KILLABLE | TASK_NOLOAD | TASK_FREEZABLE;
			timeout = min_t(long, timeout, SIGNAL_POLL);
		}
		prepare_to_wait(&park->wait, &wait, state);
		if (must_leave(park) || READ_ONCE(park->state) == WSM_PARK_CALLED)
			break;
		schedule_timeout(timeout);
	}
	finish_wait(&park->wait, &wait);
}

static void count_waiting(struct wsm_park *park, int change)
{
	xa_lock(&park->tickets);
	WRITE_ONCE(park->waiting, park->waiting + change);
	xa_unlock(&park->tickets);
}

static void ticket_run(struct callback_head *work)
{
	struct ticket *ticket = container_of(work, struct ticket, work);
	struct wsm_park *park = ticket->park;

	/* A thread that exits, or has called exec, is not what we meant to hold. */
	if (!(current->flags & PF_EXITING) && current->mm == ticket->mm) {
		if (wsm_quit_awaited())
			park_interrupt(park);
		count_waiting(park, 1);
		while (!must_leave(park)) {
			if (take_plan(park)) {
				fetch_plan(park);
				break;
			}
			wait_for_turn(park);
		}
		count_waiting(park, -1);
		park_end(park);
	}
	ticket_free(ticket);
}

/* Whatever fails here is tried again by the next wsm_park_gather(). */
static void ticket_issue(struct wsm_park *park, struct task_struct *task)
{
	struct ticket *ticket = kmalloc(sizeof(*ticket), GFP_NOWAIT | __GFP_NOWARN);

	if (!ticket)
		return;
	*ticket = (struct ticket) {
		.mm = READ_ONCE(task->mm),
		.id = task->pid,
		.park = park,
	};
	if (xa_insert(&park->tickets, ticket->id, ticket, GFP_NOWAIT | __GFP_NOWARN)) {
		kfree(ticket);
		return;
	}
	ticket->task = get_task_struct(task);
	kref_get(&park->ref);
	atomic_inc(&tickets_out);
	init_task_work(&ticket->work, ticket_run);
	if (!wsc_work_add(task, &ticket->work))
		ticket_free(ticket);
}

static bool can_park(struct task_struct *task)
{
	return !(task->flags & (WSC_PF_KERNEL_ONLY | PF_EXITING));
}

void wsm_park_gather(struct wsm_park *park, struct pid *pid)
{
	struct task_struct *leader, *task;

	rcu_read_lock();
	leader = pid_task(pid, PIDTYPE_TGID);
	if (leader)
		for_each_thread(leader, task)
			if (can_park(task) && !xa_load(&park->tickets, task->pid))
				ticket_issue(park, task);
	rcu_read_unlock();
}

void wsm_park_heed(struct wsm_park *park, struct pid *pid, unsigned long *heeded)
{
	struct task_struct *leader;
	unsigned long requests;

	rcu_read_lock();
	leader = pid_task(pid, PIDTYPE_TGID);
	requests = leader ? wsm_quit_requests(leader) : 0;
	rcu_read_unlock();
	if (requests & ~*heeded)
		park_interrupt(park);
	*heeded = requests;
}

static void adopt_plan(struct wsm_park *park, struct list_head *plan)
{
	struct wsm_fetch *fetch;

	list_for_each_entry(fetch, plan, link)
		park->planned += bitmap_weight(fetch->pages, PTRS_PER_PTE);
	list_splice_init(plan, &park->plan);
}

const struct wsm_fetch *wsm_park_fetched(struct wsm_park *park)
{
	struct wsm_fetch *fetch = list_entry(park->reported->next, struct wsm_fetch, link);

	/* Pairs with wsm_fetch_start(). */
	if (list_is_last(park->reported, &park->plan) || !smp_load_acquire(&fetch->done))
		return NULL;
	park->reported = &fetch->link;
	return fetch;
}

void wsm_park_call(struct wsm_park *park, struct list_head *plan)
{
	xa_lock(&park->tickets);
	if (park->state == WSM_PARK_HELD) {
		/* If every thread sleeps in a system call, none can fetch, or needs to. */
		bool fetch = park->waiting && !list_empty(plan);

		adopt_plan(park, plan);
		WRITE_ONCE(park->state, fetch ? WSM_PARK_CALLED : WSM_PARK_OVER);
	}
	xa_unlock(&park->tickets);
	wake_up_all(&park->wait);
	wsm_plan_free(plan);
}

/* One that will soon return to user mode, or else any. */
static struct task_struct *busy_thread(struct task_struct *leader)
{
	struct task_struct *task, *any = NULL;

	for_each_thread(leader, task) {
		if (!can_park(task))
			continue;
		if (!(READ_ONCE(task->__state) & TASK_INTERRUPTIBLE))
			return task;
		any = task;
	}
	return any;
}

struct wsm_park *wsm_park_errand(struct pid *pid, struct list_head *plan, unsigned int limit_ms)
{
	struct wsm_park *park = wsm_park_create(limit_ms, false);
	struct task_struct *task;

	if (!park) {
		wsm_plan_free(plan);
		return NULL;
	}
	adopt_plan(park, plan);
	park->state = WSM_PARK_CALLED;

	rcu_read_lock();
	task = pid_task(pid, PIDTYPE_TGID);
	task = task ? busy_thread(task) : NULL;
	if (task)
		ticket_issue(park, task);
	rcu_read_unlock();
	return park;
}

/*
 * A ticket is freed by exactly one of us and its thread, and cancelling decides
 * which.  A thread takes its ticket out of the array before it frees it, so one
 * that we find there is safe to look at under the array's lock.
 */
void wsm_park_destroy(struct wsm_park *park)
{
	unsigned long id = 0;
	struct ticket *ticket;

	park_end(park);
	do {
		bool cancelled;

		xa_lock(&park->tickets);
		ticket = xa_find(&park->tickets, &id, ULONG_MAX, XA_PRESENT);
		cancelled = ticket && wsc_work_cancel(ticket->task, &ticket->work);
		xa_unlock(&park->tickets);
		if (cancelled)
			ticket_free(ticket);
		id++;
	} while (ticket);
	kref_put(&park->ref, park_free);
}

void wsm_park_exit(void)
{
	while (atomic_read(&tickets_out))
		msleep(20);
}
