// SPDX-License-Identifier: GPL-2.0
/*
 * Starts the writes of dirty files, which reclaim_pages() will not.
 * That can block on any lock of the file system, so a worker does it.
 *
 * A request holds nothing, only the frame number of its first page.  A reference
 * to the process's open file would keep its locks and its right to write after it
 * had been closed, and one to the mount would make unmounting fail.
 */
#include <linux/blkdev.h>
#include <linux/pagemap.h>
#include <linux/slab.h>

#include "pool.h"
#include "writeback.h"

/* Beyond this a device is not keeping up, and asking again would not help. */
#define MAX_PENDING 1024

/**
 * struct dirty_range - consecutive pages of a file
 * @link: in a batch's list
 * @work: writes them
 * @first: leads to the file, for as long as it is cached
 * @mapping: the file's, only to be compared
 * @start: the offset of @first
 * @end: past the last
 * @pending: the count that it is in
 */
struct dirty_range {
	struct list_head link;
	struct work_struct work;
	struct wsm_candidate first;
	const void *mapping;
	loff_t start, end;
	atomic_t *pending;
};

static struct workqueue_struct *writeback_queue;

void wsm_writeback_note(struct list_head *ranges, struct folio *folio)
{
	struct dirty_range *range = list_first_entry_or_null(ranges, struct dirty_range, link);
	const void *mapping = READ_ONCE(folio->mapping);

	if (!mapping)
		return;
	if (!range || range->mapping != mapping || range->end != folio_pos(folio)) {
		range = kmalloc(sizeof(*range), GFP_NOWAIT | __GFP_NOWARN);
		if (!range)
			return;
		range->first = wsm_candidate(folio);
		range->mapping = mapping;
		range->start = folio_pos(folio);
		list_add(&range->link, ranges);
	}
	range->end = folio_pos(folio) + folio_size(folio);
}

static void range_free(struct dirty_range *range)
{
	atomic_dec(range->pending);
	kfree(range);
}

/*
 * Holds an inode as the flusher does, so that unmounting waits.  The caller has one
 * of its pages locked, which keeps the inode, its file system and its device so far.
 */
static bool hold_inode(struct inode *inode)
{
	struct super_block *sb = inode->i_sb;

	if (!down_read_trylock(&sb->s_umount))
		return false;
	/* If it is frozen, the last iput() would wait for a thaw, and that for our lock. */
	if (!(sb->s_flags & SB_ACTIVE) || sb->s_writers.frozen != SB_UNFROZEN || !igrab(inode)) {
		up_read(&sb->s_umount);
		return false;
	}
	if (S_ISBLK(inode->i_mode))
		get_device(&I_BDEV(inode)->bd_device);
	return true;
}

static void release_inode(struct inode *inode)
{
	struct super_block *sb = inode->i_sb;

	if (S_ISBLK(inode->i_mode))
		put_device(&I_BDEV(inode)->bd_device);
	iput(inode);
	up_read(&sb->s_umount);
}

/* Returns the range's mapping with its inode held, or NULL to leave it to the flusher. */
static struct address_space *find_mapping(const struct dirty_range *range)
{
	struct folio *folio = wsm_candidate_get(&range->first);
	struct address_space *mapping;

	if (!folio)
		return NULL;
	folio_lock(folio);
	mapping = folio->mapping;
	if (mapping != range->mapping || folio_test_swapbacked(folio) || !hold_inode(mapping->host))
		mapping = NULL;
	folio_unlock(folio);
	folio_put(folio);
	return mapping;
}

static void range_write(struct work_struct *work)
{
	struct dirty_range *range = container_of(work, struct dirty_range, work);
	struct address_space *mapping = find_mapping(range);

	if (mapping) {
		/* An error stays recorded in the mapping, for the owner's next fsync(). */
		filemap_fdatawrite_range(mapping, range->start, range->end - 1);
		release_inode(mapping->host);
	}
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
