/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_TURNS_H
#define WS_TURNS_H

#include "proc.h"

/** ws_turns_decide() - suspend and resume the processes of @g, which the daemon has locked */
void ws_turns_decide(struct ws_group *g, u64 now_ms);

/** ws_turns_make_room() - swap out some of the suspended, without the lock; true if more is due */
bool ws_turns_make_room(struct ws_group *g);

/** ws_turns_swept() - after a sweep of @proc, count what became of its prepaged pages */
void ws_turns_swept(struct ws_group *g, struct ws_proc *proc);

/** ws_turns_leave() - let @proc go, as it is about to be forgotten */
void ws_turns_leave(struct ws_group *g, struct ws_proc *proc);

#endif /* WS_TURNS_H */
