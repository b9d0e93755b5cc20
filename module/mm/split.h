/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_SPLIT_H
#define WSM_SPLIT_H

#include "scope.h"
#include "table.h"

/**
 * wsm_split_folio() - turn a large anonymous folio into small ones
 * @folio: referenced by the caller, who holds no page-table lock and is left
 *	with a reference to its first page
 *
 * May sleep.
 *
 * Return: whether it was split.
 */
bool wsm_split_folio(struct folio *folio);

/**
 * wsm_split_huge() - turn a process's own anonymous huge page into small ones
 * @mm: locked by the caller, who holds no page-table lock
 * @address: where it is mapped
 *
 * May sleep.  One that the process asked for with MADV_HUGEPAGE is left whole.
 *
 * Return: whether it was split.
 */
bool wsm_split_huge(struct mm_struct *mm, unsigned long address);

/**
 * wsm_split_remnants() - split a few huge pages that are partly unmapped; may sleep
 * @scope: whose
 *
 * The unmapped parts stay charged until then, and no page table or list shows them.
 */
void wsm_split_remnants(const struct wsm_scope *scope);

#endif /* WSM_SPLIT_H */
