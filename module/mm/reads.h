/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_READS_H
#define WSM_READS_H

#include <linux/fs.h>
#include <linux/hash.h>

#include "compat/folio.h"
#include "compat/ftrace.h"
#include "misses.h"

/*
 * Defines a reader that calls @report(folio, memcg): often, under RCU and any of mm's locks.
 * The cgroup may be NULL.  An indirect call would add a tenth to the cost.  Mapped pages are
 * dismissed first, as every exit on the machine comes here for each page of its program.
 */
#define WSM_DEFINE_READER(name, report)								\
static void notrace name(unsigned long ip, unsigned long parent_ip, struct ftrace_ops *ops,	\
			 struct ftrace_regs *fregs)						\
{												\
	struct folio *folio = (void *)wsc_argument(fregs, 0);					\
												\
	if (!wsc_plainly_mapped(folio)) {							\
		rcu_read_lock();								\
		report(folio, wsc_folio_memcg(folio));						\
		rcu_read_unlock();								\
	}											\
}

/**
 * wsm_reads_watch() - report every use of a folio that the kernel makes on a task's behalf
 * @reader: from WSM_DEFINE_READER(); the same in every call
 * @is_lookup: for wsm_misses_watch(), which lasts as long; likewise
 *
 * Return: 0, or a negative errno.
 */
int wsm_reads_watch(ftrace_func_t reader, wsm_lookup_fn is_lookup);

/** wsm_reads_unwatch() - undo one such call; reports stop a while after the last */
void wsm_reads_unwatch(void);

/** wsm_reads_exit() - after the last, wait for them to stop */
void wsm_reads_exit(void);

/**
 * wsm_inode_key() - a hash of a file, never 0
 * @inode: which
 *
 * It pins nothing, is the same when the inode has been dropped and read again, and
 * differs for a later file of that number.
 */
static __always_inline u64 wsm_inode_key(const struct inode *inode)
{
	return (((u64)inode->i_sb->s_dev << 32 | inode->i_generation) * GOLDEN_RATIO_64 ^
		inode->i_ino) * GOLDEN_RATIO_64 | 1;
}

/**
 * wsm_file_key() - the same for the file that a folio is in, or 0 if it is in none
 * @folio: any; the answer is only a hint unless it is referenced
 *
 * Needs RCU, by which inodes are freed.
 */
static __always_inline u64 wsm_file_key(struct folio *folio)
{
	struct address_space *mapping = wsc_folio_file(folio);
	struct inode *inode = mapping ? mapping->host : NULL;

	return inode ? wsm_inode_key(inode) : 0;
}

/** wsm_file_name() - set the @dev and @ino of the file that @folio is in, or zeroes */
static inline void wsm_file_name(struct folio *folio, u32 *dev, u64 *ino)
{
	struct address_space *mapping;

	rcu_read_lock();
	mapping = wsc_folio_file(folio);
	*dev = mapping ? mapping->host->i_sb->s_dev : 0;
	*ino = mapping ? mapping->host->i_ino : 0;
	rcu_read_unlock();
}

/** wsm_file_mapped() - does anyone map any part of the file that @folio is in?  Needs RCU */
static inline bool wsm_file_mapped(struct folio *folio)
{
	struct address_space *mapping = wsc_folio_file(folio);

	return mapping && mapping_mapped(mapping);
}

/** wsm_page_key() - a hash, never 0, of the page at @index of a @file */
static __always_inline u32 wsm_page_key(u64 file, pgoff_t index)
{
	return hash_64(file + index, 32) ?: 1;
}

/** wsm_used_before() - has the kernel, under either LRU, noted an earlier use of @folio? */
static inline bool wsm_used_before(struct folio *folio)
{
	return folio_test_referenced(folio) || folio_test_active(folio) ||
	       folio_test_workingset(folio);
}

/** wsm_frame_get() - the folio, referenced, and its @file, if @pfn holds page @key unmapped */
struct folio *wsm_frame_get(unsigned long pfn, u32 key, u64 *file);

#endif /* WSM_READS_H */
