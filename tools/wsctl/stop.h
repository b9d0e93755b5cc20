/* SPDX-License-Identifier: GPL-2.0 */
/* Waiting, being told to stop, and cleaning up however the end comes. */
#ifndef WSCTL_STOP_H
#define WSCTL_STOP_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/** now_ms() - the monotonic clock */
uint64_t now_ms(void);

/** stop_catch() - turn Ctrl-C, SIGTERM, SIGHUP and SIGPIPE into a request */
void stop_catch(void);

/** stop_requested() - has one of them come? */
bool stop_requested(void);

/** stop_reraise() - if one has, die of it, so that the parent knows */
void stop_reraise(void);

/** die_of() - end this process with @signal, and without a core dump */
void die_of(int signal);

/** sleep_until() - wait until now_ms() is @deadline; -1 if told to stop */
int sleep_until(uint64_t deadline);

/**
 * struct guard - a process that cleans up if this one does not
 * @pid: the process
 * @fd: our end of the pipe that it waits on
 */
struct guard {
	pid_t pid;
	int fd;
};

/**
 * guard_start() - have @clean(@arg) called once this process has ended
 * @guard: filled in
 * @clean: runs in another process, even after SIGKILL
 * @arg: as it is now
 *
 * Return: 0 or -1.
 */
int guard_start(struct guard *guard, void (*clean)(void *arg), void *arg);

/** guard_dismiss() - end the guard without its cleaning up */
void guard_dismiss(struct guard *guard);

#endif /* WSCTL_STOP_H */
