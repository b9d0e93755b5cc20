/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_MISSES_H
#define WSM_MISSES_H

#include <linux/fs.h>

/* Is the current task's miss, of so many @pages at @index of @inode, a look-up?  Under RCU. */
typedef bool (*wsm_lookup_fn)(const struct inode *inode, pgoff_t index, unsigned long pages);

/**
 * wsm_misses_watch() - have the kernel read no more than was asked for on a look-up
 * @is_lookup: asked about each miss that does not follow its descriptor's last read,
 *	and is more than its own length into the file
 *
 * Does nothing if a live patch owns the function.  Callers serialise.
 */
void wsm_misses_watch(wsm_lookup_fn is_lookup);

/** wsm_misses_unwatch() - undo that, and wait for questions under way */
void wsm_misses_unwatch(void);

/** wsm_misses_exit() - free what is left after the last of those */
void wsm_misses_exit(void);

#endif /* WSM_MISSES_H */
