/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_SCAN_H
#define WSM_SCAN_H

#include "evict.h"

#define WSM_READERS 4

/**
 * struct wsm_reader - a place where a file is being read into the cache
 * @mapping: the file; only for comparison, since nothing keeps it
 * @index: its newest page
 * @first: where the reader began
 * @onward: it has moved a little forward since the look before
 */
struct wsm_reader {
	struct address_space *mapping;
	pgoff_t index, first;
	bool onward;
};

/**
 * struct wsm_scans - what the last look at a cgroup's cache found; zero to begin
 * @readers: the places
 * @nr: how many
 * @when: in jiffies
 * @mapping: the file in which a reader last moved on, which nothing keeps either
 * @edge: where the pages behind that reader end, and the hole that we made begins
 * @left: where @edge was before the hole was widened; 0 once the scan has come round again
 * @doubled_back: a reader has gone back to pages that it had only just left
 */
struct wsm_scans {
	struct wsm_reader readers[WSM_READERS];
	unsigned int nr;
	unsigned long when;
	struct address_space *mapping;
	pgoff_t edge, left;
	bool doubled_back;
};

/**
 * wsm_scan_overruns() - look for a sequential read that is longer than the cache
 * @scans: brought up to date
 * @scope: whose cache
 * @cache: its size in pages
 *
 * A reader is followed from one look to the next, so call this whenever some
 * dozens of pages have been read.
 */
bool wsm_scan_overruns(struct wsm_scans *scans, const struct wsm_scope *scope, unsigned long cache);

/**
 * wsm_scan_collect() - take what sequential readers have just left
 * @scans: brought up to date
 * @batch: gets the victims
 * @want: stop when it has this many pages
 * @cache: the size of the cache in pages
 *
 * If those are too few, the rest come from before the hole that a reader last left.
 *
 * Return: pages that readers had just left.
 */
unsigned long wsm_scan_collect(struct wsm_scans *scans, struct wsm_batch *batch,
			       unsigned long want, unsigned long cache);

#endif /* WSM_SCAN_H */
