/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What MADV_WILLNEED really reads, which is the same on every supported kernel.
 */
#ifndef WSC_READAHEAD_H
#define WSC_READAHEAD_H

#include <linux/backing-dev.h>
#include <linux/mm.h>

#include "version.h"

/**
 * wsc_will_need_reach() - how much of a mapping one wsc_will_need() reads
 * @vma: under mmap_lock
 * @swaps_in: gets whether it reads from swap.  In a private mapping of a file it
 *	reads the file, even where the process has a copy of its own.
 *
 * Of a file it reads no more than the device's largest request or the file's
 * readahead window, and drops the rest in silence.
 *
 * Return: pages; may be 0.
 */
static inline unsigned long wsc_will_need_reach(struct vm_area_struct *vma, bool *swaps_in)
{
	struct file *file = vma->vm_file;
	struct backing_dev_info *bdi = file ? inode_to_bdi(file->f_mapping->host) : NULL;

	/* Of the file systems without a device, only tmpfs has pages that can be absent. */
	*swaps_in = !bdi || bdi == &noop_backing_dev_info;
	return *swaps_in ? ULONG_MAX : max_t(unsigned long, bdi->io_pages, file->f_ra.ra_pages);
}

#endif /* WSC_READAHEAD_H */
