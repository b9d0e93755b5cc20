/* SPDX-License-Identifier: GPL-2.0 */
#ifndef WS_CHUNK_H
#define WS_CHUNK_H

#include <linux/mm.h>
#include <linux/rbtree.h>

#include "policy/history/history.h"

/**
 * struct ws_chunk - the history of the pages that one page table covers
 * @node: in its source's tree, by address
 * @base: the first address
 * @barren: as in &struct wsp_span
 * @layout: as in &struct wsm_sampler, at the last sweep
 * @occupied: that sweep found a page resident
 * @has_files: and one of a file
 * @pages: the records
 */
struct ws_chunk {
	struct rb_node node;
	unsigned long base;
	u64 barren;
	u32 layout;
	bool occupied, has_files;
	struct wsp_page pages[PTRS_PER_PTE];
};

/* An object's share of a 32 KiB slab.  Ten chunks fill one, so a record costs 6.4 bytes. */
#define WS_SLAB_BYTES(size)	(SZ_32K / (SZ_32K / (size)))
#define WS_CHUNK_BYTES		WS_SLAB_BYTES(sizeof(struct ws_chunk))

/** ws_chunk_from() - the first chunk in @tree at or above @address, or NULL */
struct ws_chunk *ws_chunk_from(struct rb_root *tree, unsigned long address);

/** ws_chunk_next() - the chunk after @chunk, or NULL */
static inline struct ws_chunk *ws_chunk_next(struct ws_chunk *chunk)
{
	return rb_entry_safe(rb_next(&chunk->node), struct ws_chunk, node);
}

#define ws_for_each_chunk(chunk, tree) \
	for ((chunk) = ws_chunk_from(tree, 0); (chunk); (chunk) = ws_chunk_next(chunk))

/** ws_chunk_add() - put an empty chunk for @base in @tree; never sleeps; NULL without memory */
struct ws_chunk *ws_chunk_add(struct rb_root *tree, unsigned long base);

/** ws_chunk_remove() - free @chunk, of @tree, and return the one after it */
struct ws_chunk *ws_chunk_remove(struct rb_root *tree, struct ws_chunk *chunk);

/** ws_chunks_init() - set up the allocator; 0 or -ENOMEM */
int ws_chunks_init(void);

/** ws_chunks_exit() - take it down, once every chunk is free */
void ws_chunks_exit(void);

#endif /* WS_CHUNK_H */
