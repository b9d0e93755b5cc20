/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Secondary MMUs: the tables by which KVM maps a guest's memory.  All of this is for
 * an address space of which mm_has_notifiers() is true.
 */
#ifndef WSC_GUEST_H
#define WSC_GUEST_H

#include "symbols.h"

/**
 * wsc_guest_young() - test and clear a guest's accessed bits, without a flush
 * @mm: its monitor's
 * @start: first address
 * @end: past the last
 *
 * The kernel calls this under page-table locks too.
 */
static inline bool wsc_guest_young(struct mm_struct *mm, unsigned long start,
				   unsigned long end)
{
#ifdef CONFIG_MMU_NOTIFIER
	return static_call(wsc___mmu_notifier_clear_young)(mm, start, end);
#else
	return false;
#endif
}

/**
 * wsc_guest_flush() - flush a guest's TLBs
 * @mm: its monitor's, with mmap_lock held and no page-table lock
 * @address: of a page that the guest has mapped, or a part of
 * @size: of the page
 *
 * No notifier asks for just that: clear_flush_young() flushes once for every call,
 * and on 7.3 for x86 never.  So we say that one page's entry is changing, as
 * reclaim does when it tries a page.  KVM drops its own entry and flushes, and the
 * guest faults on the page.  A notifier that would have to sleep declines, and
 * then no end is due.
 */
static inline void wsc_guest_flush(struct mm_struct *mm, unsigned long address, unsigned long size)
{
#ifdef CONFIG_MMU_NOTIFIER
	struct mmu_notifier_range range = {
		.mm = mm, .start = address, .end = address + size, .event = MMU_NOTIFY_CLEAR,
	};

	if (static_call(wsc___mmu_notifier_invalidate_range_start)(&range))
		return;
#if WSC_SERIES(6, 1)
	static_call(wsc___mmu_notifier_invalidate_range_end)(&range, false);
#else
	static_call(wsc___mmu_notifier_invalidate_range_end)(&range);
#endif
#endif
}

#endif /* WSC_GUEST_H */
