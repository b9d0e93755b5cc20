/* SPDX-License-Identifier: GPL-2.0 */
/* How much of the huge pages in a working set is not used. */
#ifndef WSCTL_HUGE_H
#define WSCTL_HUGE_H

#include "watch.h"

/**
 * huge_waste() - split a few of a cgroup's huge pages, watch their parts, and join them again
 * @watch: the cgroup
 * @faults_per_s: how often, in all of them, a part that was taken for unused may be used
 * @most_ms: how long to wait for that to hold
 * @bytes: gets the estimate, which errs low, and is 0 if there is none
 *
 * Return: 0, or -1 if the watch has failed.
 */
int huge_waste(const struct watch *watch, double faults_per_s, uint64_t most_ms, uint64_t *bytes);

#endif /* WSCTL_HUGE_H */
