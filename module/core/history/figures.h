/* SPDX-License-Identifier: GPL-2.0 */
/* What sweeps found, for each cgroup of a tree with all below it. */
#ifndef WS_FIGURES_H
#define WS_FIGURES_H

#include "tree.h"

/**
 * struct ws_cursor - a place among the sources in and below one cgroup
 * @within: its id; the rest is zero to begin
 * @source: the id of the last address space
 * @branch: after those, of the last cgroup whose cache it was
 */
struct ws_cursor {
	u64 within;
	unsigned long source, branch;
};

/** ws_figures_clear() - begin a tick of @t, in which nothing has been found yet */
void ws_figures_clear(struct ws_tree *t);

/** ws_figures_add_up() - once a sweep has visited all that was due in @t, report the sums */
void ws_figures_add_up(struct ws_tree *t);

/**
 * ws_figures_copy() - copy the next source's figures, without the attachment's lock; may sleep
 * @t: the tree
 * @cursor: moved on
 * @copy: gets only its census, reuse and clock, and whether it is hashed
 *
 * Return: false if there are no more.
 */
bool ws_figures_copy(struct ws_tree *t, struct ws_cursor *cursor, struct wsp_source *copy);

#endif /* WS_FIGURES_H */
