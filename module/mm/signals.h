/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_SIGNALS_H
#define WSM_SIGNALS_H

#include <linux/sched.h>

/** wsm_signal_urgent() - has the caller something pending that must not be put off? */
bool wsm_signal_urgent(void);

/** wsm_quit_requests() - mask of the signals pending for @task's process that ask it to end */
unsigned long wsm_quit_requests(struct task_struct *task);

/** wsm_quit_awaited() - is the caller returning from sigwait() with such a signal? */
bool wsm_quit_awaited(void);

#endif /* WSM_SIGNALS_H */
