// SPDX-License-Identifier: GPL-2.0
/*
 * Starts the writes of dirty mapped files, which reclaim_pages() will not.
 * That can block on any lock of the file system, so a worker does it.
 */
#include <linux/file.h>
#include <linux/pagemap.h>
#include <linux/slab.h>

#include "writeback.h"

/* Beyond this a device is not keeping up, and asking again would not help. */
#define MAX_PENDING 1024

struct dirty_range {
	struct list_head link;
	struct work_struct work;
	struct file *file;
	loff_t start, end;
	atomic_t *pending;
};

static struct workqueue_struct *writeback_queue;

void wsm_writeback_note(struct list_head *ranges, struct file *file, struct folio *folio)
{
	struct dirty_range *range = list_first_entry_or_null(ranges, struct dirty_range, link);

	if (!range || range->file != file || range->end != folio_pos(folio)) {
		range = kmalloc(sizeof(*range), GFP_NOWAIT | __GFP_NOWARN);
		if (!range)
			return;
		range->file = get_file(file);
		range->start = folio_pos(folio);
		list_add(&range->link, ranges);
	}
	range->end = folio_pos(folio) + folio_size(folio);
}

static void range_free(struct dirty_range *range)
{
	fput(range->file);
	atomic_dec(range->pending);
	kfree(range);
}

static void range_write(struct work_struct *work)
{
	struct dirty_range *range = container_of(work, struct dirty_range, work);

	/* An error stays recorded in the mapping, for the owner's next fsync(). */
	filemap_fdatawrite_range(range->file->f_mapping, range->start, range->end - 1);
	range_free(range);
}

void wsm_writeback_start(struct list_head *ranges, atomic_t *pending)
{
	struct dirty_range *range, *next;

	list_for_each_entry_safe_reverse(range, next, ranges, link) {
		list_del(&range->link);
		range->pending = pending;
		INIT_WORK(&range->work, range_write);
		if (atomic_inc_return(pending) > MAX_PENDING)
			range_free(range);
		else
			queue_work(writeback_queue, &range->work);
	}
}

void wsm_writeback_flush(void)
{
	flush_workqueue(writeback_queue);
}

int __init wsm_writeback_init(void)
{
	writeback_queue = alloc_workqueue("wsclock-write", WQ_UNBOUND | WQ_FREEZABLE, 4);
	return writeback_queue ? 0 : -ENOMEM;
}

void wsm_writeback_exit(void)
{
	destroy_workqueue(writeback_queue);
}
