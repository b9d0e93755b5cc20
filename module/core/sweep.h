/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_SWEEP_H
#define WS_SWEEP_H

#include "group.h"

/**
 * ws_sweep() - bring the history of a group's processes up to date
 * @g: locked by the daemon; the lock is dropped and retaken along the way
 * @everyone: visit even those that have not run
 */
void ws_sweep(struct ws_group *g, bool everyone);

#endif /* WS_SWEEP_H */
