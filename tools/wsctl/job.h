/* SPDX-License-Identifier: GPL-2.0 */
/* A cgroup that lasts as long as one command. */
#ifndef WSCTL_JOB_H
#define WSCTL_JOB_H

#include "cgroup.h"
#include "stop.h"

/**
 * struct job - a temporary cgroup
 * @cg: the cgroup
 * @parent: the one above it
 * @home: the one that wsctl itself is in
 * @enabled: the memory controller was turned on below @parent for this job
 * @guard: removes @cg if we cannot
 */
struct job {
	struct cgroup cg, parent, home;
	bool enabled;
	struct guard guard;
};

/**
 * job_create() - make the cgroup
 * @job: filled in
 * @parent: where, as a user names a cgroup.  NULL means in a new scope under
 *	systemd, and otherwise at the top.
 *
 * Return: 0 or -1.
 */
int job_create(struct job *job, const char *parent);

/** job_destroy() - remove it; returns how many processes were left, or -1 */
int job_destroy(struct job *job);

#endif /* WSCTL_JOB_H */
