/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WSM_SAMPLE_H
#define WSM_SAMPLE_H

#include "shared.h"
#include "table.h"

/* What a sample says of a page. */
#define WSM_RESIDENT	0x01
#define WSM_DIRTY	0x02
#define WSM_HELD	0x04	/* locked, or WSM_FOREIGN */
#define WSM_FILE	0x08	/* needs no swap */
#define WSM_DUP		0x10	/* see wsm_shared_claim() */
#define WSM_USED	0x20
#define WSM_GONE	0x40	/* there is no page, in memory or out of it */
#define WSM_FOREIGN	0x80	/* charged to some other cgroup */
#define WSM_IN_SWAP	0x02	/* as the whole byte */
#define WSM_FREED	0x08	/* likewise: given up with MADV_FREE, and not written since */

/**
 * struct wsm_sampler - a pass over one address space
 * @mm: whose
 * @memcg: pages charged outside this cgroup are foreign
 * @shared: the table of shared pages
 * @mapper: the process's id there
 * @next: the address to go on from; start at 0
 * @nr_used: entries found with the accessed bit set; start at 0
 * @guest_page: one that a guest was found to have used since the last pause, or 0
 * @guest_size: of that page
 * @base: the first address of the table last sampled
 * @huge: it is one huge page
 * @any: all of its observations, ORed together; WSM_FREED counts as WSM_RESIDENT
 * @layout: a hash of the file mappings in its range; 0 if there are none
 * @seen: an observation for each of its pages
 */
struct wsm_sampler {
	struct mm_struct *mm;
	struct mem_cgroup *memcg;
	struct wsm_shared *shared;
	u16 mapper;
	unsigned long next;
	unsigned long nr_used;
	unsigned long guest_page;
	unsigned long guest_size;

	unsigned long base;
	bool huge;
	u8 any;
	u32 layout;
	u8 seen[PTRS_PER_PTE];
};

/**
 * wsm_sample_next() - sample the next page table, and clear its accessed bits
 * @s: the pass, whose mm the caller has locked; it may pause between calls
 *
 * Return: false if there are no more tables.
 */
bool wsm_sample_next(struct wsm_sampler *s);

/** wsm_sample_pause() - unlock the mm of @s, after any number of tables */
void wsm_sample_pause(struct wsm_sampler *s);

/** wsm_sample_finish() - end the pass @s, complete or not; needs no lock; returns bits cleared */
unsigned long wsm_sample_finish(struct wsm_sampler *s);

#endif /* WSM_SAMPLE_H */
