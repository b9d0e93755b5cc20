/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Replacement: which page goes.
 *
 * A policy moves a hand round a ring of spans that its host provides, and
 * names victims to the host.  The ring holds one process's pages (local
 * replacement) or several processes' (global).
 */
#ifndef WSP_REPLACE_H
#define WSP_REPLACE_H

#include "../history/history.h"

/**
 * struct wsp_span - neighbouring records of one owner
 * @pages: the records, resident or not
 * @nr: how many
 * @owner: whose
 * @key: its place in the ring; keys rise round the ring and may have gaps
 * @barren: optional; a bit for each of its first 64 groups of WSP_GROUP records that has
 *	no evictable page
 */
struct wsp_span {
	struct wsp_page *pages;
	unsigned int nr;
	struct wsp_owner *owner;
	u64 key, barren;
};

#define WSP_GROUP 8U

/* How much a policy wants a page gone: the highest score goes first. */
typedef u64 (*wsp_score_fn)(const struct wsp_owner *owner,
			    const struct wsp_page *page);

/**
 * struct wsp_hand - what a ring keeps between calls; starts as all zeroes
 * @key: the span it stopped in
 * @index: the record it looks at next
 * @laps: how often it has been round
 * @steps: records it has passed
 * @overcommits: laps that found every page in a working set
 * @writes: writes started in this lap
 * @random: the state of its random numbers; any value will do as a seed
 * @score: what the last survey measured
 * @cut: the least score that it found worth evicting
 * @quota: victims to take before the next survey
 * @population: about how many evictable pages it found
 */
struct wsp_hand {
	u64 key;
	unsigned int index;
	u64 laps, steps, overcommits;

	u32 writes;
	u64 random;
	wsp_score_fn score;
	u64 cut;
	u32 quota, population;
};

/**
 * struct wsp_tuning - expert settings
 * @writes_per_lap: how many writes wsclock may start in one lap
 * @nth: passes that nth-chance gives an unused page
 */
struct wsp_tuning {
	u32 writes_per_lap;
	u32 nth;
};

/**
 * struct wsp_ring - the host's side of one call to a policy
 * @span: find the first span whose key is at least @key; false if none is
 * @evict: take a page, writing it first if it is dirty.  On true the host has
 *	called wsp_evicted().  On false it has set WSP_HELD: the page turned
 *	out to be in use, or cannot go.
 * @clean: start writing a dirty page; false as for @evict.  The page may leave
 *	the ring at once (the module's laundry takes it) or turn clean later.
 * @hand: where the hand is
 * @tuning: expert settings
 * @writing: writes that have been started and have not finished
 * @stop: set by the host, in any callback, to end the call early
 * @files_only: no other pages can go, so the hand passes them by
 * @exact: the host sees every reference and wants the textbook's victim, even
 *	at the cost of a lap for each
 * @sorted: the host keeps the ring in the policy's &enum wsp_order, and has
 *	put the hand at its start
 */
struct wsp_ring {
	bool (*span)(struct wsp_ring *ring, u64 key, struct wsp_span *span);
	bool (*evict)(struct wsp_ring *ring, const struct wsp_span *span,
		      unsigned int index);
	bool (*clean)(struct wsp_ring *ring, const struct wsp_span *span,
		      unsigned int index);
	struct wsp_hand *hand;
	const struct wsp_tuning *tuning;
	unsigned int writing;
	bool stop, files_only, exact, sorted;
};

/**
 * enum wsp_order - an order of the ring that puts a policy's victim first
 * @WSP_UNORDERED: there is none
 * @WSP_FIRST_LOADED: longest resident first
 * @WSP_LEAST_RECENT: least recently used first
 * @WSP_MOST_RECENT: most recently used first
 *
 * Only a host that sees every reference can keep one, and none has to.
 */
enum wsp_order {
	WSP_UNORDERED,
	WSP_FIRST_LOADED,
	WSP_LEAST_RECENT,
	WSP_MOST_RECENT,
};

/**
 * struct wsp_policy - a replacement policy
 * @name: what users call it
 * @alias: another name, or NULL
 * @select: evict up to @want pages and return how many.  Fewer means that the
 *	host should wait for a write if there is one, and that otherwise the
 *	ring has nothing more to give.
 * @price: optional; the score by which it selects, if that means the same for cache as for
 *	mapped pages
 * @tick: optional; a period has ended for these records
 * @observe: optional; sees observations before the records take them in
 * @conclude: optional; a sweep of this owner is complete
 * @order: see &enum wsp_order
 * @sampled: it learns from whole sweeps, so it has no exact form
 * @skims: it can learn from a sample of the records that have no news; see skim.c
 * @fetches_ahead: the host should fetch the pages that ahead.h foresees
 *
 * Any value of a record's word is valid under any policy, so policies can be
 * switched at any time.
 */
struct wsp_policy {
	const char *name, *alias;
	unsigned int (*select)(struct wsp_ring *ring, unsigned int want);
	wsp_score_fn price;
	void (*tick)(struct wsp_page *pages, unsigned int nr);
	void (*observe)(struct wsp_owner *owner, struct wsp_page *pages,
			const u8 *seen, unsigned int nr);
	void (*conclude)(struct wsp_owner *owner);
	enum wsp_order order;
	bool sampled, skims, fetches_ahead;
};

/** wsp_evictable() - may a hand offer @page to its host? */
static inline bool wsp_evictable(const struct wsp_page *page)
{
	const struct wsp_page asked = { .flags = WSP_RESIDENT | WSP_HELD | WSP_DUP };
	const struct wsp_page wanted = { .flags = WSP_RESIDENT };

	return (page->state & asked.state) == wanted.state;
}

/** wsp_acceptable() - and is @page of a type that the host of @ring can take? */
static inline bool wsp_acceptable(const struct wsp_ring *ring, const struct wsp_page *page)
{
	return !ring->files_only || page->flags & WSP_FILE;
}

/** wsp_barren() - &wsp_span.barren, from what a sweep has @seen of @nr records */
static inline u64 wsp_barren(const u8 *seen, unsigned int nr)
{
	u64 barren = 0, bytes;
	unsigned int group;

	for (group = 0; group < min(nr / WSP_GROUP, 64U); group++) {
		memcpy(&bytes, &seen[group * WSP_GROUP], sizeof(bytes));
		if (!(bytes & ~(bytes / WSP_HELD | bytes / WSP_DUP) & WSP_EACH_BYTE(WSP_RESIDENT)))
			barren |= 1ULL << group;
	}
	return barren;
}

#endif /* WSP_REPLACE_H */
