/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_WRITEBACK_H
#define WSM_WRITEBACK_H

#include <linux/fs.h>

/**
 * wsm_writeback_note() - remember that part of a file needs writing
 * @ranges: a list to pass to wsm_writeback_start()
 * @folio: the part; isolated, and to be back on its list by then
 *
 * Without memory it does nothing, and the write is left to the flusher.
 */
void wsm_writeback_note(struct list_head *ranges, struct folio *folio);

/**
 * wsm_writeback_start() - have a worker start the writes; never sleeps
 * @ranges: emptied
 * @pending: counts the ranges that the worker has yet to pass on, and must
 *	last until wsm_writeback_flush()
 */
void wsm_writeback_start(struct list_head *ranges, atomic_t *pending);

/** wsm_writeback_flush() - wait for the worker to pass on every range so far */
void wsm_writeback_flush(void);

/** wsm_writeback_init() - set up the worker; 0 or -ENOMEM */
int wsm_writeback_init(void);

/** wsm_writeback_exit() - wait for the worker, and take it down */
void wsm_writeback_exit(void);

#endif /* WSM_WRITEBACK_H */
