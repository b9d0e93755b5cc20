/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_BUFFERS_H
#define WSM_BUFFERS_H

#include <linux/mm_types.h>

/**
 * wsm_buffers_spare() - is a folio mapped and clean, with buffer heads left over?
 * @folio: locked by the caller; or kept by its LRU's lock, and then this is a hint
 */
bool wsm_buffers_spare(struct folio *folio);

/** wsm_buffers_shed() - free them, if @folio has one reference of ours and is not busy */
void wsm_buffers_shed(struct folio *folio);

#endif /* WSM_BUFFERS_H */
