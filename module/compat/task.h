/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Tasks, with one meaning on every supported kernel.
 */
#ifndef WSC_TASK_H
#define WSC_TASK_H

#include <linux/sched/signal.h>
#include <linux/sched/task.h>

#include "symbols.h"

/* Threads that run only in the kernel, whether or not they share a user's mm. */
#ifdef PF_USER_WORKER
#define WSC_PF_KERNEL_ONLY (PF_KTHREAD | PF_IO_WORKER | PF_USER_WORKER)
#else
#define WSC_PF_KERNEL_ONLY (PF_KTHREAD | PF_IO_WORKER)
#endif

/*
 * The lowest priority that a task can leave with little to pay; a policy, and a least nice
 * value.  EEVDF scales a task's lag to its new weight.  CFS keeps its virtual time, in which a
 * tick of 4 ms is 1.4 s under SCHED_IDLE, and 37 ms at this value.
 */
#ifdef WSC_HAS_EEVDF
#define WSC_MEEK_POLICY	SCHED_IDLE
#define WSC_MEEK_NICE	MIN_NICE
#else
#define WSC_MEEK_POLICY	SCHED_BATCH
#define WSC_MEEK_NICE	10
#endif

/**
 * wsc_resched() - cond_resched(), by which a task of the lowest priority does give way
 *
 * Under lazy preemption that call does nothing, and a task that wakes must wait for the tick.
 */
static inline void wsc_resched(void)
{
	cond_resched();
#ifdef CONFIG_ARCH_HAS_PREEMPT_LAZY
	if (current->policy == WSC_MEEK_POLICY && test_thread_flag(TIF_NEED_RESCHED_LAZY))
		schedule();
#endif
}

/** wsc_cpu_ns() - the caller's CPU time, up to date; takes its runqueue's lock */
static inline u64 wsc_cpu_ns(void)
{
	return static_call(wsc_task_sched_runtime)(current);
}

/**
 * wsc_add_io_bytes() - add up a task's or a process's traffic, if the kernel counts it
 * @io: whose
 * @read: gains what was read from devices
 * @written: gains what was dirtied or written in files
 */
static inline void wsc_add_io_bytes(const struct task_io_accounting *io, u64 *read, u64 *written)
{
#ifdef CONFIG_TASK_IO_ACCOUNTING
	*read += READ_ONCE(io->read_bytes);
	*written += READ_ONCE(io->write_bytes);
#endif
}

/** wsc_add_nodes() - add to @nodes those whose memory @task's cpuset allows it */
static inline void wsc_add_nodes(nodemask_t *nodes, struct task_struct *task)
{
#ifdef CONFIG_CPUSETS
	nodes_or(*nodes, *nodes, task->mems_allowed);
#endif
}

/**
 * wsc_work_add() - have a task run a function on its way to user mode
 * @task: pinned by the caller
 * @work: must last until it has run or been cancelled
 *
 * Kicks a running task, but neither wakes one nor interrupts its system call.
 * An exiting task runs what is queued, with PF_EXITING set.
 *
 * Return: false if the task has already done that.
 */
static inline bool wsc_work_add(struct task_struct *task, struct callback_head *work)
{
	return !static_call(wsc_task_work_add)(task, work, TWA_RESUME);
}

static inline bool wsc_work_is(struct callback_head *work, void *wanted)
{
	return work == wanted;
}

/**
 * wsc_work_cancel() - take back queued work
 * @task: pinned by the caller
 * @work: as given to wsc_work_add()
 *
 * Never sleeps.  task_work_cancel() changed its prototype within 6.1.y; the
 * function beneath it did not.
 *
 * Return: false if the task has taken the work, and runs it or soon will.
 */
static inline bool wsc_work_cancel(struct task_struct *task, struct callback_head *work)
{
	return static_call(wsc_task_work_cancel_match)(task, wsc_work_is, work);
}

/**
 * wsc_lasting_waitqueue() - a queue for poll() that outlives the module
 *
 * procfs lets a module unload while one of its files is being polled, and the
 * poller stays on its queue until it chooses to leave.  The idle task's signalfd
 * queue is static, is meant for poll(), and has no other use.
 */
static inline wait_queue_head_t *wsc_lasting_waitqueue(void)
{
	return &rcu_dereference_protected(init_task.sighand, true)->signalfd_wqh;
}

#endif /* WSC_TASK_H */
