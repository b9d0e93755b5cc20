/* SPDX-License-Identifier: GPL-2.0 */
/* The working set of a whole cgroup, by kind of memory. */
#ifndef WSCTL_BREAKDOWN_H
#define WSCTL_BREAKDOWN_H

#include "watch.h"

/**
 * breakdown_measure() - find out what a cgroup has used lately
 * @watch: of that cgroup
 * @start: when it was marked, by now_ms(); a sweep came before
 * @window_ms: how lately; rounded up to an age at which the module divides pages
 *
 * Return: an object in the form of `wsctl wss --json`, or NULL.
 */
struct json_object *breakdown_measure(const struct watch *watch, uint64_t start,
				      uint64_t window_ms);

/** breakdown_print() - show such a @result to a person */
void breakdown_print(struct json_object *result);

#endif /* WSCTL_BREAKDOWN_H */
