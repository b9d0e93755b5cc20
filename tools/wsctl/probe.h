/* SPDX-License-Identifier: GPL-2.0 */
/* Which pages one process uses between two moments. */
#ifndef WSCTL_PROBE_H
#define WSCTL_PROBE_H

#include "watch.h"

/**
 * struct probe - a measurement of one process
 * @pid: the process
 * @fallback: the module cannot see it, so clear_refs and smaps are used
 * @watch: its cgroup, unless @fallback
 * @clock: its time at probe_mark()
 * @marked_ms: real time then
 */
struct probe {
	pid_t pid;
	bool fallback;
	struct watch watch;
	uint32_t clock;
	uint64_t marked_ms;
};

/** probe_begin() - get ready to measure the process of the thread @tid */
int probe_begin(struct probe *probe, pid_t tid);

/** probe_mark() - start a window */
int probe_mark(struct probe *probe);

/**
 * probe_read() - wait, and count what was used since probe_mark()
 * @probe: the measurement
 * @window_ms: the least time since then
 *
 * Return: an object in the form of `wsctl wss --json --maps`, or NULL.
 */
struct json_object *probe_read(struct probe *probe, uint64_t window_ms);

/** probe_end() - leave things as probe_begin() found them */
void probe_end(struct probe *probe);

#endif /* WSCTL_PROBE_H */
