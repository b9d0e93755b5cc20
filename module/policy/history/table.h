/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Records for pages that are known by a key and not by an address.
 *
 * Each record has beside it what a page table would hold: the page's frame, and an
 * observation.  Any number of CPUs may report uses at once, with no lock, and those
 * write only that part.  A race can lose a use or a record, or leave the wrong frame,
 * so a frame must be checked before anything is done to it.  Everything else here
 * needs the host's lock.
 */
#ifndef WSP_TABLE_H
#define WSP_TABLE_H

#include "history.h"

#define WSP_TABLE_SPAN	512U
#define WSP_TABLE_WAYS	16U	/* a key may be in one line of the CPU's cache */

/* In a table, an observation also says that its record is out of date for any other reason. */
#define WSP_SEEN_STALE	WSP_DUP
#define WSP_TABLE_NEWS	(WSP_SEEN_USED | WSP_SEEN_GONE | WSP_SEEN_RUN | WSP_SEEN_STALE)

/**
 * struct wsp_table_span - some of a table; all zeroes is empty
 * @keys: hashes that are spread evenly, or 0 for a free slot
 * @frames: where each page was last seen
 * @seen: as for a sweep; WSP_SEEN_GONE says that the record is still another page's
 * @pages: the records
 */
struct wsp_table_span {
	u32 keys[WSP_TABLE_SPAN];
	u32 frames[WSP_TABLE_SPAN];
	u8 seen[WSP_TABLE_SPAN];
	struct wsp_page pages[WSP_TABLE_SPAN];
};

/**
 * struct wsp_table - the whole
 * @nr_spans: its size, which is fixed
 * @taken: slots that are not free; may be a little low
 * @lost: pages in the working set that got no slot, or had to give theirs up
 * @spans: the slots
 */
struct wsp_table {
	u32 nr_spans;
	u64 taken, lost;
	struct wsp_table_span spans[] __aligned(64);
};

/**
 * struct wsp_slot - a place in a table
 * @span: which
 * @index: in it
 */
struct wsp_slot {
	struct wsp_table_span *span;
	unsigned int index;
};

/** wsp_table_set() - the first slot that @key may have; greater keys never come earlier */
static __always_inline struct wsp_slot wsp_table_set(struct wsp_table *table, u32 key)
{
	const u32 sets = WSP_TABLE_SPAN / WSP_TABLE_WAYS;
	u32 set = (u64)key * (table->nr_spans * sets) >> 32;

	return (struct wsp_slot) { &table->spans[set / sets], set % sets * WSP_TABLE_WAYS };
}

/** wsp_table_find() - is @key in @table?  If so, @slot gets its place */
static __always_inline bool wsp_table_find(struct wsp_table *table, u32 key, struct wsp_slot *slot)
{
	const u32 *keys;
	unsigned int way;

	*slot = wsp_table_set(table, key);
	keys = &slot->span->keys[slot->index];
	/* Every cached read comes this way. */
#pragma GCC unroll 16
	for (way = 0; way < WSP_TABLE_WAYS; way++) {
		if (READ_ONCE(keys[way]) == key) {
			slot->index += way;
			return true;
		}
	}
	return false;
}

/** wsp_table_claim() - give @key a free slot, or @owner's oldest absent page's; else no span */
struct wsp_slot wsp_table_claim(struct wsp_table *table, u32 key, const struct wsp_owner *owner);

enum wsp_news { WSP_NO_NEWS, WSP_NEWS, WSP_NEW_PAGE };

/**
 * wsp_table_report() - note that a page is in memory
 * @table: where
 * @key: the page; not 0
 * @frame: its frame
 * @seen: what else is known of it; added to what has been since the last sweep,
 *	except that only a page that has been used once since then is in a run
 * @owner: whose records they are
 *
 * Return: whether that was news, and of a page that had no record.
 */
static __always_inline enum wsp_news wsp_table_report(struct wsp_table *table, u32 key, u32 frame,
						      u8 seen, const struct wsp_owner *owner)
{
	enum wsp_news news = WSP_NEWS;
	struct wsp_slot slot;
	u8 before;

	if (!wsp_table_find(table, key, &slot)) {
		news = WSP_NEW_PAGE;
		slot = wsp_table_claim(table, key, owner);
		if (!slot.span)
			return news;
	}
	before = READ_ONCE(slot.span->seen[slot.index]);
	if (before & seen & WSP_SEEN_USED)
		seen = (before | seen | WSP_RESIDENT) & ~WSP_SEEN_RUN;
	else
		seen |= before | WSP_RESIDENT;
	if (before == seen && READ_ONCE(slot.span->frames[slot.index]) == frame)
		return WSP_NO_NEWS;
	WRITE_ONCE(slot.span->frames[slot.index], frame);
	WRITE_ONCE(slot.span->seen[slot.index], seen);
	return news;
}

/** wsp_table_stale() - have the next sweep look at the record at @index of @span */
static inline void wsp_table_stale(struct wsp_table_span *span, unsigned int index)
{
	WRITE_ONCE(span->seen[index], READ_ONCE(span->seen[index]) | WSP_SEEN_STALE);
}

/** wsp_table_absent() - note that the page at @index of @span has left memory */
static inline void wsp_table_absent(struct wsp_table_span *span, unsigned int index)
{
	WRITE_ONCE(span->seen[index],
		   (READ_ONCE(span->seen[index]) & ~WSP_RESIDENT) | WSP_SEEN_STALE);
}

/** wsp_table_sample() - return the observation at @index of @span, and begin a new one */
static inline u8 wsp_table_sample(struct wsp_table_span *span, unsigned int index)
{
	u8 byte = READ_ONCE(span->seen[index]);

	if (byte & WSP_TABLE_NEWS)
		WRITE_ONCE(span->seen[index], byte & ~WSP_TABLE_NEWS);
	if (byte & WSP_SEEN_GONE)
		span->pages[index] = (struct wsp_page) {};
	return byte & WSP_RESIDENT ? byte & ~(WSP_SEEN_GONE | WSP_SEEN_STALE) : 0;
}

/** wsp_table_copy() - put the records of @span in @table, which nobody else can reach yet */
void wsp_table_copy(struct wsp_table *table, const struct wsp_table_span *span,
		    const struct wsp_owner *owner);

/**
 * wsp_table_fit() - how many spans a table should have
 * @table: the present one
 * @fresh: slots that have been taken since the last call
 * @resident: pages that there are to keep records of
 * @wss: records that should not be given up to make it smaller
 */
u32 wsp_table_fit(const struct wsp_table *table, u64 fresh, u64 resident, u64 wss);

/** wsp_table_crowded() - the count of slots taken at which @table should grow */
static inline u64 wsp_table_crowded(const struct wsp_table *table)
{
	return (u64)table->nr_spans * WSP_TABLE_SPAN / 8 * 7;
}

#endif /* WSP_TABLE_H */
