// SPDX-License-Identifier: GPL-2.0
/*
 * Tells the signals that a suspended process can wait for from those it cannot.
 */
#include <linux/ptrace.h>
#include <linux/sched/signal.h>
#include <linux/sched/task_stack.h>
#include <asm/syscall.h>

#include "compat/arch.h"
#include "signals.h"

#define QUIT_SIGNALS (sigmask(SIGHUP) | sigmask(SIGINT) | sigmask(SIGQUIT) | sigmask(SIGTERM))

/*
 * These recur in the ordinary course of running: timers, Go's preemption, news of
 * I/O, children and windows, and the stopping and continuing of a CPU limiter.
 */
#define ROUTINE_SIGNALS								\
	(sigmask(SIGALRM) | sigmask(SIGVTALRM) | sigmask(SIGPROF) | sigmask(SIGURG) |	\
	 sigmask(SIGIO) | sigmask(SIGCHLD) | sigmask(SIGWINCH) | sigmask(SIGSTOP) |	\
	 sigmask(SIGCONT))

static_assert(_NSIG_WORDS == 1);

/* A POSIX timer may send any signal.  One that has no entry in the queue came from none. */
static unsigned long not_from_timers(struct sigpending *pending, unsigned long among)
{
	unsigned long signals = pending->signal.sig[0] & among, timers = 0;
	struct sigqueue *entry;

	if (!signals)
		return 0;
	list_for_each_entry(entry, &pending->list, list) {
		unsigned long signal = sigmask(entry->info.si_signo) & signals;

		if (signal && entry->info.si_code != SI_TIMER)
			return signal;
		timers |= signal;
	}
	/* A second one of these would have been merged with the timer's. */
	return signals & (~timers | QUIT_SIGNALS);
}

bool wsm_signal_urgent(void)
{
	/* A debugger attaches with SIGSTOP. */
	unsigned long routine = ROUTINE_SIGNALS & ~(current->ptrace ? sigmask(SIGSTOP) : 0);
	unsigned long among = ~(routine | current->blocked.sig[0]);
	struct sighand_struct *sighand = rcu_dereference_protected(current->sighand, true);
	bool urgent;

	if (!task_sigpending(current))
		return false;
	spin_lock_irq(&sighand->siglock);
	urgent = current->jobctl & (JOBCTL_PENDING_MASK | JOBCTL_TRAP_FREEZE) ||
		 not_from_timers(&current->pending, among) ||
		 not_from_timers(&current->signal->shared_pending, among);
	spin_unlock_irq(&sighand->siglock);
	return urgent;
}

unsigned long wsm_quit_requests(struct task_struct *task)
{
	return READ_ONCE(task->signal->shared_pending.signal.sig[0]) & QUIT_SIGNALS;
}

bool wsm_quit_awaited(void)
{
	struct pt_regs *regs = current_pt_regs();
	long signal = syscall_get_return_value(current, regs);

	return wsc_last_syscall(regs) == __NR_rt_sigtimedwait && signal > 0 &&
	       signal <= _NSIG && sigmask(signal) & QUIT_SIGNALS;
}
