// SPDX-License-Identifier: GPL-2.0
/*
 * The cache_pages file: the cache that is in the working set and in memory.  The history
 * has only hashes, so it is the page itself that says which file it belongs to.
 *
 * A table may change size between two reads, so a position is a cgroup's id above the top
 * bits of a key, and not a place in the table.  Position 0 is the header.
 */
#include "file.h"

#define PREFIXES	BIT_ULL(WS_KEY_SPAN_BITS)
#define PREFIX_SHIFT	(32 - WS_KEY_SPAN_BITS)

/* Each step covers about a span. */
static u64 next_position(struct ws_branch *b, u64 pos)
{
	return min(pos + DIV_ROUND_UP(PREFIXES, ws_reads_table(&b->reads)->nr_spans),
		   (b->id + 1) * PREFIXES);
}

static void *settle(struct seq_file *m, loff_t *pos)
{
	const struct wsu_node *node = wsu_node_of(m);
	struct ws_branch *b;
	u64 key = round_down(*pos, PREFIXES);

	if (!*pos)
		return SEQ_START_TOKEN;
	while ((b = ws_tree_span(&node->g->tree, &key)) && !ws_branch_within(b, node->id))
		key = (b->id + 1) * PREFIXES;
	*pos = max_t(u64, *pos, key);
	return b;
}

static void *cache_start(struct seq_file *m, loff_t *pos)
{
	return wsu_lock(wsu_node_of(m)->g) ? ERR_PTR(-EINTR) : settle(m, pos);
}

static void *cache_next(struct seq_file *m, void *item, loff_t *pos)
{
	cond_resched();
	*pos = item == SEQ_START_TOKEN ? 1 : next_position(item, *pos);
	return settle(m, pos);
}

static void show_slot(struct seq_file *m, struct ws_branch *b, struct wsp_slot slot)
{
	const struct wsp_page *page = &slot.span->pages[slot.index];
	const struct wsp_owner *owner = &b->reads.past.owner;
	struct folio *folio;
	u64 file, ino;
	u32 dev;

	if (!(page->flags & WSP_RESIDENT) || wsp_old(owner, page) ||
	    READ_ONCE(slot.span->seen[slot.index]) & WSP_SEEN_GONE)
		return;
	folio = ws_reads_folio(&b->reads, slot, &file);
	if (!folio)
		return;
	wsm_file_name(folio, &dev, &ino);
	/* A large folio has a record for each page. */
	if (folio_pfn(folio) == READ_ONCE(slot.span->frames[slot.index]))
		seq_printf(m, "%llu %u %llu %lu %ld %u\n", b->id, new_encode_dev(dev), ino,
			   folio->index, (long)folio_nr_pages(folio), wsp_age(owner, page));
	folio_put(folio);
}

static void show_keys(struct seq_file *m, struct ws_branch *b, u32 first, u32 last)
{
	struct wsp_table *table = ws_reads_table(&b->reads);
	struct wsp_slot slot = wsp_table_set(table, first);

	for (; slot.span <= wsp_table_set(table, last).span; slot.span++) {
		for (slot.index = 0; slot.index < WSP_TABLE_SPAN; slot.index++) {
			u32 key = READ_ONCE(slot.span->keys[slot.index]);

			if (key >= first && key <= last)
				show_slot(m, b, slot);
		}
	}
}

static int cache_show(struct seq_file *m, void *item)
{
	struct ws_branch *b = item;

	if (item == SEQ_START_TOKEN) {
		seq_puts(m, "cgroup_id dev ino index pages age_ms\n");
		return 0;
	}
	if (!(m->index % PREFIXES))
		seq_printf(m, "%llu clock %u\n", b->id, b->reads.past.clock.now.own_ms);
	show_keys(m, b, (u64)m->index << PREFIX_SHIFT,
		  (next_position(b, m->index) << PREFIX_SHIFT) - 1);
	return 0;
}

static const struct seq_operations cache_ops = {
	.start = cache_start,
	.next = cache_next,
	.stop = wsu_seq_unlock,
	.show = cache_show,
};

const struct wsu_file wsu_cache_files[] = {
	{ "cache_pages", 0400, .for_children = true, .seq_ops = &cache_ops },
	{}
};
