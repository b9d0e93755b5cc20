/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_UNMAPPED_H
#define WSM_UNMAPPED_H

#include "evict.h"

/* Has a better way to choose among pages, and says whether it takes charge of one; irqs are off. */
typedef bool (*wsm_adopt_fn)(struct folio *folio);

/**
 * wsm_unmapped_collect() - move the hand over pages that are in no page table
 * @batch: gets the victims
 * @want: stop when it has this many pages
 * @anon_steps: how far to move on the lists of swap-backed pages
 * @file_steps: how far on those of files
 * @adopt: has first refusal of every page, or NULL
 *
 * Steps are in pages of the whole scope: as many steps as it has pages make one
 * lap of each list, however short.
 */
void wsm_unmapped_collect(struct wsm_batch *batch, unsigned long want, unsigned long anon_steps,
			  unsigned long file_steps, wsm_adopt_fn adopt);

/** wsm_unmapped_idle() - could @folio join @batch and be freed, but for @ours references? */
bool wsm_unmapped_idle(const struct wsm_batch *batch, struct folio *folio, int ours);

#endif /* WSM_UNMAPPED_H */
