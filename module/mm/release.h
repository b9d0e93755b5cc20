/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_RELEASE_H
#define WSM_RELEASE_H

#include "scope.h"

/**
 * wsm_release() - wsc_reclaim(), counted as the kernel counts its own reclaim
 * @scope: on whose behalf
 * @list: isolated folios; emptied
 *
 * Return: pages freed.
 */
unsigned long wsm_release(const struct wsm_scope *scope, struct list_head *list);

/** wsm_release_spared() - count the referenced @folio as tried for @scope, and found in use */
void wsm_release_spared(const struct wsm_scope *scope, struct folio *folio);

#endif /* WSM_RELEASE_H */
