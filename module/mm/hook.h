/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_HOOK_H
#define WSM_HOOK_H

#include "compat/memcg.h"

typedef unsigned long (*wsm_reclaim_fn)(const struct wsc_request *req);

/**
 * wsm_hook_install() - send all cgroup reclaim to @reclaim, until the hook is removed
 * @reclaim: may sleep, and may call wsc_kernel_reclaim()
 *
 * Does nothing if the hook is in place.  Callers serialise.
 *
 * Return: 0, or a negative errno; -EBUSY if a live patch owns the function.
 */
int wsm_hook_install(wsm_reclaim_fn reclaim);

/** wsm_hook_remove() - undo that, and wait for calls under way to return */
void wsm_hook_remove(void);

#endif /* WSM_HOOK_H */
